// What a rule can speak of, and the plain data that a rules file is read into.

/** An element has one of these bits. */
export const Kind = {
  p: 1,
  t: 2,
  atrialPulse: 4,
  ventricularPulse: 8,
  secondPulse: 16,
  strayPulse: 32,
  conductedQrs: 64,
  ectopicQrs: 128,
  atrialPacedQrs: 256,
  pacedQrs: 512,
  fusionQrs: 1024,
} as const;

const OWN_QRS = Kind.conductedQrs | Kind.ectopicQrs | Kind.atrialPacedQrs;

/** The elements by the names that rules call them. */
export const ELEMENTS: ReadonlyMap<string, number> = new Map([
  ["p", Kind.p],
  ["t", Kind.t],
  ["qrs", OWN_QRS | Kind.pacedQrs | Kind.fusionQrs],
  ["own-qrs", OWN_QRS],
  ["conducted-qrs", Kind.conductedQrs],
  ["ectopic-qrs", Kind.ectopicQrs],
  ["atrial-paced-qrs", Kind.atrialPacedQrs],
  ["paced-qrs", Kind.pacedQrs],
  ["fusion-qrs", Kind.fusionQrs],
  ["pulse", Kind.atrialPulse | Kind.ventricularPulse | Kind.secondPulse | Kind.strayPulse],
  ["atrial-pulse", Kind.atrialPulse],
  ["ventricular-pulse", Kind.ventricularPulse],
  ["second-pulse", Kind.secondPulse],
  ["stray-pulse", Kind.strayPulse],
]);

/** The running state. docs/rules.md defines each. */
export const VARIABLES = [
  "meanRrMs",
  "medianRrMs",
  "recentPacedMs",
  "noiseMv",
  "lowerMs",
  "longestMs",
  "upperMs",
  "trackingMs",
  "escapeMs",
  "afterSenseMs",
  "avMs",
  "conductionMs",
  "evokedMs",
  "sensedEarlyMs",
] as const;
export type State = Record<(typeof VARIABLES)[number], number>;

/** Inside a search: how far it went. */
export const STEP_VARIABLE = "stepMs";
export type Variable = keyof State | typeof STEP_VARIABLE;

/** What may be asked of the pacemaker. */
export const TRAITS = [
  "paces-atrium",
  "paces-ventricle",
  "senses-atrium",
  "senses-ventricle",
  "tracks",
  "pulses-dependable",
] as const;
export type Trait = (typeof TRAITS)[number];

export const CHAMBERS = ["atrial", "ventricular", "left-ventricular"] as const;

/** A sum of terms, each a number or a number times a variable. */
export type Quantity = readonly { readonly factor: number; readonly variable?: Variable }[];

export interface Search {
  readonly test: "some" | "previous" | "next";
  readonly kinds: number;
  /** For `some` these are signed offsets, and for the others distances. */
  readonly min?: Quantity;
  readonly max?: Quantity;
  readonly where: readonly Condition[];
}

export type Condition =
  | { readonly test: "all" | "any" | "not"; readonly of: readonly Condition[] }
  | { readonly test: "is"; readonly kinds: number }
  | { readonly test: "use"; readonly rule: string }
  | { readonly test: "pacemaker"; readonly traits: readonly Trait[] }
  | { readonly test: "mode"; readonly modes: readonly string[] }
  | {
      readonly test: "value";
      readonly of: Quantity;
      readonly min?: Quantity;
      readonly max?: Quantity;
    }
  | Search;

export interface Finding {
  /** The event's type. */
  readonly type: string;
  readonly chamber?: (typeof CHAMBERS)[number];
  /** The elements that it is tried on. */
  readonly kinds: number;
  readonly condition: Condition;
  /** The event starts this long after the element, and ends after `length` or at the next of `until`. */
  readonly start?: Quantity;
  readonly length?: Quantity;
  readonly until?: number;
  /** Elements for which it holds, at most `within` apart, make one event if there are `repeats`. */
  readonly within?: Quantity;
  readonly repeats: number;
  /** The rule that must also hold for the first of them. */
  readonly opens?: string;
  /** The rule that must not be false for the last. */
  readonly closes?: string;
}

export interface RuleSet {
  readonly rules: ReadonlyMap<string, Condition>;
  readonly findings: readonly Finding[];
}
