// Works out conditions on a window of elements.
//
// The logic is Kleene's: what lies beyond the window, or beyond the usable signal, is unknown rather
// than absent, and so is a comparison with a variable that the record does not give.

import {
  type Condition,
  type Quantity,
  type RuleSet,
  type Search,
  STEP_VARIABLE,
  type State,
  type Trait,
} from "./language.js";

export const WINDOW_ELEMENTS = 27;

/** In this order "and" is the lesser, "or" the greater, and "not" the difference from `TRUE`. */
export const FALSE = 0;
const UNKNOWN = 1;
export const TRUE = 2;

/** P waves, beats, T waves and pulses, in order. */
export interface Elements {
  readonly seconds: Float64Array;
  /** Bits of `Kind`. */
  readonly kinds: Uint16Array;
}

export interface Situation {
  readonly mode: string | undefined;
  readonly traits: ReadonlySet<Trait>;
  /** Called with times in order. */
  stateAt(seconds: number): State;
}

export type Test = (at: number, stepMs: number) => number;
export type Amount = (stepMs: number) => number;

/** The part of the record that the conditions see at present. */
export class View {
  judged = 0;
  first = 0;
  last = 0;
  /** All elements between these times are in the window. */
  knownFrom = 0;
  knownTo = 0;
  state = {} as State;
}

export class Compiler {
  private readonly compiled = new Map<string, Test>();

  constructor(
    private readonly ruleSet: RuleSet,
    private readonly elements: Elements,
    private readonly situation: Situation,
    private readonly view: View,
  ) {}

  amount(quantity: Quantity | undefined, otherwise: number): Amount {
    if (!quantity) return () => otherwise;
    const { view } = this;
    return (stepMs) => {
      let sum = 0;
      for (const { factor, variable } of quantity) {
        if (!variable) sum += factor;
        else sum += factor * (variable === STEP_VARIABLE ? stepMs : view.state[variable]);
      }
      return sum;
    };
  }

  /** A rule is worked out once for each element of a window, however many use it. */
  rule(name: string): Test {
    let test = this.compiled.get(name);
    if (test) return test;
    const { view } = this;
    const body = this.test(this.ruleSet.rules.get(name) as Condition);
    const windows = new Int32Array(WINDOW_ELEMENTS).fill(-1);
    const truths = new Uint8Array(WINDOW_ELEMENTS);
    test = (at) => {
      const slot = at - view.first;
      if (windows[slot] !== view.judged) truths[slot] = body(at, Number.NaN);
      windows[slot] = view.judged;
      return truths[slot];
    };
    this.compiled.set(name, test);
    return test;
  }

  test(condition: Condition): Test {
    const { kinds } = this.elements;
    const { mode, traits } = this.situation;
    const constant =
      (holds: boolean): Test =>
      () =>
        holds ? TRUE : FALSE;
    switch (condition.test) {
      case "all":
        return this.all(condition.of);
      case "not": {
        const all = this.all(condition.of);
        return (at, stepMs) => TRUE - all(at, stepMs);
      }
      case "any": {
        const tests = condition.of.map((part) => this.test(part));
        return (at, stepMs) => {
          let truth = FALSE;
          for (let part = 0; part < tests.length && truth !== TRUE; part++)
            truth = Math.max(truth, tests[part](at, stepMs));
          return truth;
        };
      }
      case "is":
        return (at) => (kinds[at] & condition.kinds ? TRUE : FALSE);
      case "use":
        return this.rule(condition.rule);
      case "pacemaker":
        return constant(condition.traits.every((trait) => traits.has(trait)));
      case "mode":
        return constant(condition.modes.some((name) => name === mode));
      case "value": {
        const value = this.amount(condition.of, 0);
        const min = this.amount(condition.min, -Infinity);
        const max = this.amount(condition.max, Infinity);
        return (_, stepMs) => isBetween(value(stepMs), min(stepMs), max(stepMs));
      }
      case "some":
        return this.some(condition);
      default:
        return this.nearest(condition);
    }
  }

  private all(conditions: readonly Condition[]): Test {
    const tests = conditions.map((part) => this.test(part));
    return (at, stepMs) => {
      let truth = TRUE;
      for (let part = 0; part < tests.length && truth !== FALSE; part++)
        truth = Math.min(truth, tests[part](at, stepMs));
      return truth;
    };
  }

  private some(search: Search): Test {
    const { view } = this;
    const { seconds, kinds } = this.elements;
    const [min, max] = [this.amount(search.min, 0), this.amount(search.max, 0)];
    const where = this.all(search.where);
    return (at, stepMs) => {
      const from = seconds[at] + min(stepMs) / 1000;
      const to = seconds[at] + max(stepMs) / 1000;
      let truth = from >= view.knownFrom && to <= view.knownTo ? FALSE : UNKNOWN;
      for (let other = view.first; other <= view.last && seconds[other] <= to; other++) {
        if (other === at || !(kinds[other] & search.kinds && seconds[other] >= from)) continue;
        truth = Math.max(truth, where(other, 1000 * Math.abs(seconds[other] - seconds[at])));
        if (truth === TRUE) break;
      }
      return truth;
    };
  }

  private nearest(search: Search): Test {
    const { view } = this;
    const { seconds, kinds } = this.elements;
    const [min, max] = [this.amount(search.min, 0), this.amount(search.max, Infinity)];
    const where = this.all(search.where);
    const direction = search.test === "next" ? 1 : -1;
    return (at, stepMs) => {
      for (
        let other = at + direction;
        other >= view.first && other <= view.last;
        other += direction
      ) {
        if (!(kinds[other] & search.kinds)) continue;
        const distanceMs = 1000 * Math.abs(seconds[other] - seconds[at]);
        const truth = isBetween(distanceMs, min(stepMs), max(stepMs));
        return truth === FALSE ? FALSE : Math.min(truth, where(other, distanceMs));
      }
      const seenMs = 1000 * Math.abs((direction > 0 ? view.knownTo : view.knownFrom) - seconds[at]);
      return seenMs > max(stepMs) ? FALSE : UNKNOWN;
    };
  }
}

function isBetween(value: number, min: number, max: number): number {
  if (value < min || value > max) return FALSE;
  return value >= min && value <= max ? TRUE : UNKNOWN;
}
