// Runs a rule of the trigger program again, on the desk's beats. docs/triggers.md has the language.

import { MAX_REACH, Measure, Relation, Trait } from "../../../../assembly/contract/program.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { type Expression, partsOf, type Rule, reachOf, TRAITS } from "../../../program/program.js";
import type { Tachogram } from "../tachogram.js";

/** The first and the last beat that show a condition, if it holds at beat `at`. */
type Match = (at: number) => readonly [number, number] | undefined;

/** The program's words for a beat's pacing are the desk's, but for this one. */
const pacingWord = ({ pacing }: Beat): string => (pacing === "fusion" ? "paced-fusion" : pacing);

function leavesOf(expression: Expression): Expression[] {
  const parts = partsOf(expression);
  return parts.length > 0 ? parts.flatMap(leavesOf) : [expression];
}

const isOfInterval = (leaf: Expression): boolean =>
  leaf.kind === "compare" && leaf.measure < Measure.WidthMillis;

/** Whether it counts or matches beats by their labels and intervals alone. */
export function canReplay({ when, while: lasts = when }: Rule): boolean {
  return [when, lasts].every(
    (condition) =>
      (condition.kind === "count" || condition.kind === "pattern") &&
      leavesOf(condition).every((leaf) => leaf.kind === "trait" || isOfInterval(leaf)),
  );
}

export class Replay {
  /** How many intervals in a row end at each beat. Nothing is judged across a break. */
  private readonly known: Uint8Array;
  private readonly rrSeconds: Float32Array;
  /** The rules ask the same tests many times over. */
  private readonly passed = new Map<string, Uint8Array>();

  constructor(
    private readonly beats: readonly Beat[],
    private readonly tachogram: Tachogram,
  ) {
    this.rrSeconds = tachogram.rrSeconds;
    this.known = new Uint8Array(beats.length);
    for (let at = 1; at < beats.length; at++)
      if (this.rrSeconds[at] > 0) this.known[at] = Math.min(this.known[at - 1] + 1, MAX_REACH);
  }

  /** The rule must pass `canReplay`. Matches that overlap are one episode. */
  episodesOf(rule: Rule): Span[] {
    const { beats, known } = this;
    const opens = this.matcher(rule.when);
    const lasts = rule.while && this.matcher(rule.while);
    const reach = Math.max(reachOf(rule.when), reachOf(rule.while ?? rule.when));
    const lead = Number(leavesOf(rule.when).every(isOfInterval));
    const episodes: { first: number; last: number }[] = [];
    let open: (typeof episodes)[number] | undefined;
    for (let at = 0; at < beats.length; at++) {
      if (known[at] === 0) open = undefined;
      const match = opens(at);
      if (match && !(open && match[0] - lead <= open.last)) {
        open = { first: Math.max(match[0] - lead, episodes.at(-1)?.last ?? 0), last: match[1] };
        episodes.push(open);
      }
      if (!open) continue;
      const last = Math.max(match?.[1] ?? -1, lasts?.(at)?.[1] ?? -1);
      if (last >= 0) open.last = Math.max(open.last, last);
      else if (at - reach >= open.last) open = undefined;
    }
    return episodes.map(({ first, last }) => ({
      startSeconds: beats[first].seconds,
      endSeconds: beats[last].seconds,
    }));
  }

  private matcher(condition: Expression): Match {
    const { known } = this;
    const tests = partsOf(condition).map((test) => this.passing(test));
    if (condition.kind === "pattern") {
      const length = tests.length - 1;
      return (at) => {
        if (known[at] < length) return undefined;
        for (let step = 0; step <= length; step++)
          if (!tests[step][at - length + step]) return undefined;
        return [at - length + condition.before, at - condition.after];
      };
    }
    if (condition.kind !== "count") return () => undefined;
    const [passes] = tests;
    const before = new Uint32Array(passes.length + 1);
    for (let at = 0; at < passes.length; at++) before[at + 1] = before[at] + passes[at];
    return (at) => {
      const from = at - Math.min(condition.beats - 1, known[at]);
      if (before[at + 1] - before[from] < condition.least) return undefined;
      return [passes.indexOf(1, from), passes.lastIndexOf(1, at)];
    };
  }

  /** 1 for each beat that passes a test. */
  private passing(test: Expression): Uint8Array {
    const key = JSON.stringify(test);
    const passes = this.passed.get(key) ?? this.judge(test);
    this.passed.set(key, passes);
    return passes;
  }

  private judge(test: Expression): Uint8Array {
    const { beats, known } = this;
    const [first, second] = partsOf(test).map((part) => this.passing(part));
    const each = (passes: (at: number) => boolean | number): Uint8Array => {
      const result = new Uint8Array(beats.length);
      for (let at = 0; at < result.length; at++) if (passes(at)) result[at] = 1;
      return result;
    };
    switch (test.kind) {
      case "not":
        return each((at) => !first[at]);
      case "after":
        return each((at) => known[at] && first[at - 1]);
      case "and":
        return each((at) => first[at] && second[at]);
      case "or":
        return each((at) => first[at] || second[at]);
      case "compare":
        return each((at) => test.relation & relationOf(this.measure(test.measure, at), test.limit));
      case "trait": {
        if (test.trait === Trait.Paced) return each((at) => beats[at].pacing !== "intrinsic");
        const word = [...TRAITS].find(([, trait]) => trait === test.trait)?.[0];
        return each((at) => beats[at].label === word || pacingWord(beats[at]) === word);
      }
      default:
        return each(() => false);
    }
  }

  private measure(measure: Measure, at: number): number {
    const { rrSeconds, known } = this;
    if (measure === Measure.RateBpm) return 60 / rrSeconds[at];
    if (measure === Measure.IntervalMillis) return 1000 * rrSeconds[at];
    const { seconds } = this.tachogram;
    const mean = (seconds[at] - seconds[at - known[at]]) / known[at];
    const from = measure === Measure.ChangePercent ? rrSeconds[at - 1] : 0;
    return (100 * Math.abs(rrSeconds[at] - from)) / mean;
  }
}

/** The desk moves each R peak a little, so a value this near a limit is taken to be at it. */
const EQUAL_SHARE = 0.004;

function relationOf(value: number, limit: number): number {
  if (Number.isNaN(value)) return 0;
  if (Math.abs(value - limit) <= EQUAL_SHARE * limit) return Relation.Equal;
  return value < limit ? Relation.Less : Relation.Greater;
}
