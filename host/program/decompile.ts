// Turns a trigger table back into text, so that the desk can show what a card ran with.

import { SAME_SHAPE_DISTANCE } from "../../assembly/contract/beats.js";
import {
  type Measure,
  NEVER_CAPTURE,
  Op,
  SHAPE_BYTES,
  SHAPES_AT,
  Trait,
} from "../../assembly/contract/program.js";
import { viewOf } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { compileProgram } from "./compile.js";
import { type RuleBytes, splitRules } from "./names.js";
import { FIBRILLATION, MEASURES, RELATIONS, TRAITS } from "./program.js";
import { shapeText } from "./shape-code.js";

/** How tightly a phrase holds together. */
enum Binding {
  Or,
  And,
  Count,
  Term,
}

interface Phrase {
  readonly text: string;
  readonly binding: Binding;
}

/** What stands for a part that makes no sense. It does not compile. */
const UNKNOWN = "?";

function wordFor(words: ReadonlyMap<string, number>, value: number): string {
  return [...words].find((entry) => entry[1] === value)?.[0] ?? UNKNOWN;
}

function timeText(millis: number): string {
  if (millis % 60_000 === 0) return `${millis / 60_000} min`;
  return millis < 1000 ? `${millis} ms` : `${millis / 1000} s`;
}

function comparisonText(measure: Measure, relation: number, limit: number): string {
  const { word, unit } = MEASURES[measure] ?? { word: UNKNOWN };
  const amount = unit === "ms" ? timeText(limit) : `${limit}${unit === "%" ? unit : ""}`;
  return `${word} ${wordFor(RELATIONS, relation)} ${amount}`;
}

function traitText(trait: number, table: Uint8Array): string {
  if (trait < Trait.FirstShape) return wordFor(TRAITS, trait);
  const at = SHAPES_AT + (trait - Trait.FirstShape) * SHAPE_BYTES;
  if (at + SHAPE_BYTES > table.length) return UNKNOWN;
  const tolerance = table[at + SHAPE_BYTES - 1];
  const within = tolerance === SAME_SHAPE_DISTANCE ? "" : ` within ${tolerance}`;
  return `shape ${shapeText(viewOf(table).getUint32(at, true))}${within}`;
}

function codeText(code: Uint8Array, table: Uint8Array): string {
  const stack: Phrase[] = [];
  let at = 0;
  const byte = (): number => code[at++] ?? 0;
  const pair = (): number => byte() | (byte() << 8);
  const push = (text: string, binding = Binding.Term): number => stack.push({ text, binding });
  const pop = (least: Binding): string => {
    const { text, binding } = stack.pop() ?? { text: UNKNOWN, binding: least };
    return binding < least ? `(${text})` : text;
  };
  while (at < code.length) {
    const op = byte();
    if (op === Op.Not || op === Op.Unless) push(`not ${pop(Binding.Term)}`);
    else if (op === Op.After) push(`after ${pop(Binding.Term)}`);
    else if (op === Op.And || op === Op.Both || op === Op.Or) {
      const [word, binding] = op === Op.Or ? ["or", Binding.Or] : ["and", Binding.And];
      const right = pop(stack.at(-1)?.binding === Binding.Count ? Binding.Term : binding + 1);
      push(`${pop(binding)} ${word} ${right}`, binding);
    } else if (op === Op.Compare) push(comparisonText(byte(), byte(), pair()));
    else if (op === Op.Count) {
      const [least, beats] = [byte(), byte()];
      const count = least === beats ? "for" : `in ${least} of`;
      push(`${pop(Binding.Term)} ${count} ${beats} beats`, Binding.Count);
    } else if (op === Op.Pattern) {
      const [length, before, after] = [byte(), byte(), byte()];
      if (length === 1) continue;
      const tests = Array.from({ length }, () => pop(Binding.Or))
        .reverse()
        .map((test, place) => (place < before || place >= length - after ? `[${test}]` : test));
      push(`pattern (${tests.join(", ")})`);
    } else if (op === Op.MeanRate) {
      const beats = byte();
      push(`mean rate ${wordFor(RELATIONS, byte())} ${pair()} over ${beats} beats`);
    } else if (op === Op.Pause) push(`pause > ${timeText(pair())}`);
    else if (op === Op.Fibrillation) {
      const millis = pair();
      push(millis === 0 ? FIBRILLATION : `${FIBRILLATION} > ${timeText(millis)}`);
    } else push(traitText(op - Op.FirstTrait, table));
  }
  return pop(Binding.Or);
}

function ruleText(rule: RuleBytes, table: Uint8Array): string {
  const lines = [`event ${rule.name}`, `when ${codeText(rule.when, table)}`];
  if (rule.while.length > 0) lines.push(`while ${codeText(rule.while, table)}`);
  if (rule.spacingSeconds === NEVER_CAPTURE) lines.push("capture never");
  else if (rule.spacingSeconds > 0)
    lines.push(`capture every ${timeText(rule.spacingSeconds * 1000)}`);
  return `${lines.join("\n  ")}\n`;
}

/**
 * A program that compiles to this very table, without its comments and `let` names, or `undefined`
 * if there is no table or no such program.
 */
export function describeProgram(table: Uint8Array | undefined): string | undefined {
  if (!table) return undefined;
  const text = splitRules(table)
    .map((rule) => ruleText(rule, table))
    .join("\n");
  try {
    return compileProgram(text, "").join() === table.join() ? text : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
