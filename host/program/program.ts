// A trigger program as a tree, and the words by which its parts go in text.

import { BeatLabel, BeatPacing } from "../../assembly/contract/beats.js";
import { Measure, Relation, Trait } from "../../assembly/contract/program.js";

export interface Shape {
  readonly code: number;
  readonly tolerance: number;
}

export interface Comparison {
  /** Bits of `Relation`. */
  readonly relation: number;
  readonly limit: number;
}

/** A test of each beat, or a condition of the rhythm. */
export type Expression =
  | { readonly kind: "trait"; readonly trait: number }
  | ({ readonly kind: "shape" } & Shape)
  | ({ readonly kind: "compare"; readonly measure: Measure } & Comparison)
  | { readonly kind: "not" | "after"; readonly of: Expression }
  | { readonly kind: "and" | "or"; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: "count";
      readonly of: Expression;
      readonly least: number;
      readonly beats: number;
    }
  | {
      readonly kind: "pattern";
      readonly tests: readonly Expression[];
      /** How many of the first and of the last tests are only context. */
      readonly before: number;
      readonly after: number;
    }
  | ({ readonly kind: "mean-rate"; readonly beats: number } & Comparison)
  | { readonly kind: "pause" | "fibrillation"; readonly millis: number };

export interface Rule {
  readonly name: string;
  readonly when: Expression;
  readonly while?: Expression;
  /** The least time between two of its captures, or `NEVER_CAPTURE`. */
  readonly spacingSeconds: number;
  /** Where it begins in the text. */
  readonly line?: number;
}

export const TRAITS = new Map<string, number>([
  ["N", BeatLabel.Normal],
  ["S", BeatLabel.Supraventricular],
  ["V", BeatLabel.Ventricular],
  ["F", BeatLabel.Fusion],
  ["Q", BeatLabel.Unknown],
  ["paced", Trait.Paced],
  ["intrinsic", Trait.FirstPacing + BeatPacing.Intrinsic],
  ["atrial-paced", Trait.FirstPacing + BeatPacing.Atrial],
  ["ventricular-paced", Trait.FirstPacing + BeatPacing.Ventricular],
  ["dual-paced", Trait.FirstPacing + BeatPacing.Dual],
  ["paced-fusion", Trait.FirstPacing + BeatPacing.Fusion],
]);

/** It is no reserved word, so a program may have a `let` or an event of this name. */
export const FIBRILLATION = "ventricular-fibrillation";

export const RELATIONS = new Map<string, number>([
  ["<", Relation.Less],
  ["<=", Relation.Less | Relation.Equal],
  ["=", Relation.Equal],
  [">=", Relation.Greater | Relation.Equal],
  [">", Relation.Greater],
]);

/** Each measure's word, the unit in which the table holds its limit, and the limit's range. */
export const MEASURES = {
  [Measure.IntervalMillis]: { word: "rr", unit: "ms", least: 100, greatest: 60_000 },
  [Measure.IntervalPercent]: { word: "rr", unit: "%", least: 1, greatest: 1000 },
  [Measure.ChangePercent]: { word: "change", unit: "%", least: 1, greatest: 1000 },
  [Measure.RateBpm]: { word: "rate", unit: "bpm", least: 1, greatest: 400 },
  [Measure.WidthMillis]: { word: "width", unit: "ms", least: 20, greatest: 400 },
  [Measure.Pulses]: { word: "pulses", unit: "", least: 0, greatest: 30 },
} as const;

/** A name must do as an event's type in a file. */
export const NAME_PATTERN = /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u;

export function partsOf(expression: Expression): readonly Expression[] {
  if ("of" in expression) return [expression.of];
  if ("left" in expression) return [expression.left, expression.right];
  return "tests" in expression ? expression.tests : [];
}

export function contains(expression: Expression, ...kinds: Expression["kind"][]): boolean {
  return (
    kinds.includes(expression.kind) || partsOf(expression).some((of) => contains(of, ...kinds))
  );
}

/** Whether it is about one beat, as opposed to the rhythm. */
export function isTest(expression: Expression): boolean {
  return !contains(expression, "count", "pattern", "mean-rate", "pause", "fibrillation");
}

/** How many beats it looks at. */
export function reachOf(expression: Expression): number {
  const reaches = partsOf(expression).map(reachOf);
  if (expression.kind === "pattern")
    return Math.max(...reaches.map((reach, at) => reach + reaches.length - 1 - at));
  const own = expression.kind === "after" ? 2 : "beats" in expression ? expression.beats : 1;
  return own - 1 + Math.max(1, ...reaches);
}
