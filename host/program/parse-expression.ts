// Parses the tests and conditions of a trigger program.
//
//   expression  conjunction { "or" conjunction }
//   conjunction counted { "and" counted }
//   counted     term [ "for" N "beats" | "in" K "of" N "beats" ]
//   term        "not" term | "after" term | "(" expression ")" | a test | a condition | a name

import { MAX_SHAPE_DISTANCE, SAME_SHAPE_DISTANCE } from "../../assembly/contract/beats.js";
import { BODY_BYTES } from "../../assembly/contract/card.js";
import { MAX_REACH, Measure, MIN_PAUSE_MILLIS } from "../../assembly/contract/program.js";
import {
  type Comparison,
  contains,
  type Expression,
  FIBRILLATION,
  isTest,
  MEASURES,
  partsOf,
  RELATIONS,
  TRAITS,
} from "./program.js";
import { parseShape } from "./shape-code.js";
import type { Tokens } from "./tokens.js";

export const TERM_WORDS = [
  ...["not", "after", "pattern", "pause", "mean", "shape"],
  ...Object.values(MEASURES).map(({ word }) => word),
  ...[...TRAITS.keys()].map((word) => word.toLowerCase()),
];

function sizeOf(expression: Expression): number {
  return partsOf(expression).reduce((sum, part) => sum + sizeOf(part), 1);
}

export class ExpressionParser {
  /** What `let` has defined. */
  readonly names = new Map<string, Expression>();
  private size = 0;

  constructor(private readonly tokens: Tokens) {}

  parse(): Expression {
    this.size = 0;
    return this.expression();
  }

  /** Each part takes a byte of the table at least, which bounds both nesting and expansion. */
  private grow(parts: number): void {
    this.size += parts;
    if (this.size > BODY_BYTES) this.tokens.fail("this is too long for the recorder");
  }

  private expression(): Expression {
    return this.joined("or", () => this.joined("and", () => this.counted()));
  }

  private joined(kind: "and" | "or", operand: () => Expression): Expression {
    let left = operand();
    while (this.tokens.accept(kind)) {
      const isBracketed = this.tokens.next === "(";
      const right = operand();
      if (isTest(left) && right.kind === "count" && !isBracketed) {
        this.tokens.fail(
          `it is not clear what is counted: write (A ${kind} B) for 3 beats, or A ${kind} (B for 3 beats)`,
        );
      }
      left = { kind, left, right };
    }
    return left;
  }

  private test(expression: Expression, place: string): Expression {
    if (isTest(expression)) return expression;
    this.tokens.fail(`${place} takes a test of one beat, such as V or rr < 80%`);
  }

  private beats(): number {
    const { tokens } = this;
    const beats = tokens.within(tokens.number("a number of beats"), 1, MAX_REACH, "the beats");
    tokens.expect("beats");
    return beats;
  }

  private counted(): Expression {
    const { tokens } = this;
    const of = this.term();
    if (tokens.accept("for")) {
      const beats = this.beats();
      return { kind: "count", of: this.test(of, '"for"'), least: beats, beats };
    }
    if (!tokens.accept("in")) return of;
    const least = tokens.number("a count, as in 6 of 8 beats");
    tokens.expect("of");
    const beats = this.beats();
    tokens.within(least, 1, beats, "the count");
    return { kind: "count", of: this.test(of, '"in"'), least, beats };
  }

  private term(): Expression {
    const tokens: Tokens = this.tokens;
    this.grow(1);
    if (tokens.accept("(")) {
      const inner = this.expression();
      tokens.expect(")");
      return inner;
    }
    if (tokens.accept("not")) {
      const of = this.term();
      if (contains(of, "pause"))
        tokens.fail('"not" cannot take a pause; for a short interval write, say, rr < 2 s');
      if (contains(of, "fibrillation"))
        tokens.fail('"not" cannot take fibrillation; no other condition is asked during it');
      return { kind: "not", of };
    }
    if (tokens.accept("after")) return { kind: "after", of: this.test(this.term(), '"after"') };
    if (tokens.accept("pattern")) return this.pattern();
    if (tokens.accept("pause")) return this.pause();
    if (tokens.accept("mean")) return this.meanRate();
    if (tokens.accept("shape")) return this.shape();
    for (const [word, trait] of TRAITS)
      if (tokens.accept(word.toLowerCase())) return { kind: "trait", trait };
    for (const [measure, { word }] of Object.entries(MEASURES))
      if (tokens.accept(word)) return { kind: "compare", ...this.comparison(Number(measure)) };
    const named = this.names.get(tokens.next);
    if (!named) {
      if (tokens.accept(FIBRILLATION)) return this.fibrillation();
      const words = [...TERM_WORDS, FIBRILLATION, ...this.names.keys()];
      tokens.expected('a test such as V or rate > 120, or a name from an earlier "let"', words);
    }
    tokens.take();
    this.grow(sizeOf(named) - 1);
    return named;
  }

  private comparison(named: Measure): Comparison & { measure: Measure } {
    const tokens: Tokens = this.tokens;
    const relation = RELATIONS.get(tokens.next);
    if (!relation) tokens.expected("<, <=, =, >= or >");
    tokens.take();
    let limit = tokens.number("a limit");
    const isInterval = named === Measure.IntervalMillis;
    const measure = isInterval && tokens.next === "%" ? Measure.IntervalPercent : named;
    const { word, unit, least, greatest } = MEASURES[measure];
    if (unit === "ms") limit = tokens.inMillis(limit, isInterval ? "s, ms or %" : "ms");
    else if (unit === "%") tokens.expect(unit);
    else if (unit === "bpm") tokens.accept(unit);
    return { measure, relation, limit: tokens.within(limit, least, greatest, word, unit) };
  }

  private pattern(): Expression {
    const { tokens } = this;
    const tests: Expression[] = [];
    let [before, after] = [0, 0];
    tokens.expect("(");
    do {
      const isContext = tokens.accept("[");
      tests.push(this.test(this.expression(), "each place of a pattern"));
      if (isContext) tokens.expect("]");
      if (isContext && before === tests.length - 1) before++;
      else if (isContext) after++;
      else if (after > 0) tokens.fail("square brackets belong at a pattern's start or end");
    } while (tokens.accept(","));
    if (!tokens.accept(")")) tokens.expected('"," or ")"');
    if (before === tests.length) tokens.fail("a pattern needs a beat outside square brackets");
    return tests.length === 1 ? tests[0] : { kind: "pattern", tests, before, after };
  }

  private pause(): Expression {
    const { tokens } = this;
    const isInclusive = tokens.accept(">=");
    if (!isInclusive) tokens.expect(">");
    const { greatest } = MEASURES[Measure.IntervalMillis];
    const millis = tokens.within(tokens.time(), MIN_PAUSE_MILLIS, greatest, "a pause", "ms");
    return { kind: "pause", millis: Math.max(millis - Number(isInclusive), MIN_PAUSE_MILLIS) };
  }

  private fibrillation(): Expression {
    const { tokens } = this;
    if (!tokens.accept(">=") && !tokens.accept(">")) return { kind: "fibrillation", millis: 0 };
    const { greatest } = MEASURES[Measure.IntervalMillis];
    const millis = tokens.within(tokens.time(), 0, greatest, "its length", "ms");
    return { kind: "fibrillation", millis };
  }

  private meanRate(): Expression {
    this.tokens.expect("rate");
    const { relation, limit } = this.comparison(Measure.RateBpm);
    this.tokens.expect("over");
    return { kind: "mean-rate", relation, limit, beats: this.beats() };
  }

  private shape(): Expression {
    const tokens: Tokens = this.tokens;
    const code = parseShape(tokens.next);
    if (!code) tokens.expected("a code such as HUFBFIG, from the shape column of beats.csv");
    tokens.take();
    const tolerance = tokens.accept("within") ? tokens.number("a distance") : SAME_SHAPE_DISTANCE;
    tokens.within(tolerance, 0, MAX_SHAPE_DISTANCE - 1, "the distance");
    return { kind: "shape", code, tolerance };
  }
}
