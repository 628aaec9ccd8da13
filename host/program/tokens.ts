// Cuts a trigger program into words, and reads its numbers.

import { InputError } from "../base/errors.js";

interface Token {
  /** In lower case. */
  readonly text: string;
  readonly written: string;
  readonly line: number;
}

/** A decimal comma needs digits on both sides, which no comma of a pattern has. */
const TOKEN = /\d+(?:[.,]\d+)?|\.\d+|\p{L}[\p{L}\p{M}\p{N}_-]*|[<>]=|\S/gu;
const SPELLINGS = new Map([
  ["≤", "<="],
  ["≥", ">="],
  ["beat", "beats"],
  ["sec", "s"],
  ["second", "s"],
  ["seconds", "s"],
  ["minute", "min"],
  ["minutes", "min"],
  ["hour", "h"],
  ["hours", "h"],
]);
const MILLIS_PER_UNIT = { ms: 1, s: 1000, min: 60_000, h: 3_600_000 } as const;
export const CLAUSES = ["event", "let", "when", "while", "capture"];

/** The word that `text` is most likely a slip for: one letter or one swap away. */
function nearest(text: string, words: readonly string[]): string | undefined {
  const slips = (word: string): string[] => [
    word,
    ...[...word].map((_, at) => word.slice(0, at) + word.slice(at + 1)),
  ];
  const own = new Set(slips(text.slice(0, 40)));
  return words.find((word) => word.length > 2 && slips(word).some((slip) => own.has(slip)));
}

export class Tokens {
  private readonly tokens: Token[];
  private at = 0;

  constructor(
    text: string,
    private readonly file: string,
  ) {
    this.tokens = text.split(/\r\n?|\n/).flatMap((line, at) =>
      (line.replace(/#.*/s, "").match(TOKEN) ?? []).map((written) => {
        const text = written.toLowerCase();
        return { text: SPELLINGS.get(text) ?? text, written, line: at + 1 };
      }),
    );
  }

  /** The next word, or "" at the end. */
  get next(): string {
    return this.tokens[this.at]?.text ?? "";
  }

  /** The line of the word that was taken last. */
  get line(): number {
    return this.tokens[this.at - 1]?.line ?? 1;
  }

  take(): string {
    return this.tokens[this.at++].written;
  }

  accept(word: string): boolean {
    const isNext = this.next === word;
    if (isNext) this.at++;
    return isNext;
  }

  expect(word: string): void {
    if (!this.accept(word)) this.expected(`"${word}"`);
  }

  fail(cause: string, line = this.line): never {
    throw new InputError(this.file, cause, line);
  }

  /** `words` are those that could have come next, of which one may have been meant. */
  expected(what: string, words: readonly string[] = []): never {
    const token = this.tokens[this.at];
    if (!token) this.fail(`expected ${what}, but the program ends`);
    const guess = nearest(token.text, words);
    const found = `expected ${what}, but found "${token.written.slice(0, 40)}"`;
    // What is missing before a new clause is missing from the line before.
    const isNewClause = CLAUSES.includes(token.text) && this.at > 0 && !guess;
    this.fail(guess ? `${found}; is it "${guess}"?` : found, isNewClause ? this.line : token.line);
  }

  number(what: string): number {
    if (!/^\.?\d/.test(this.next)) this.expected(what);
    const text = this.take();
    if (/^[1-9]\d*,\d{3}$/.test(text))
      this.fail(
        `${text} could be ${text.replace(",", "")} or ${text.replace(",", ".")}: write one`,
      );
    return Number(text.replace(",", "."));
  }

  /** A time with its unit, in milliseconds. */
  time(): number {
    return this.inMillis(this.number("a time such as 2 s or 600 ms"));
  }

  /** Takes the unit of time that follows `value`. */
  inMillis(value: number, units = "s or ms"): number {
    const unit = Object.entries(MILLIS_PER_UNIT).find(([word]) => this.accept(word));
    if (!unit) this.fail(`${value} needs a unit: ${units}`);
    return Math.round(value * unit[1]);
  }

  within(value: number, least: number, greatest: number, what: string, unit = ""): number {
    if (Number.isInteger(value) && value >= least && value <= greatest) return value;
    const range = `${least} to ${greatest} ${unit}`.trim();
    this.fail(`${what} must be a whole number from ${range}, not ${value}`);
  }
}
