// Finds the rules in a trigger table. A card may hold any bytes there.

import {
  PROGRAM_VERSION,
  SHAPE_BYTES,
  SHAPE_COUNT_AT,
  SHAPES_AT,
} from "../../assembly/contract/program.js";
import { NAME_PATTERN } from "./program.js";

export interface RuleBytes {
  readonly name: string;
  readonly spacingSeconds: number;
  readonly when: Uint8Array;
  readonly while: Uint8Array;
}

/** The rules that are whole, in order. One whose name is unfit for a file goes by its number. */
export function splitRules(table: Uint8Array): RuleBytes[] {
  if (table[0] !== PROGRAM_VERSION) return [];
  let at = SHAPES_AT + table[SHAPE_COUNT_AT] * SHAPE_BYTES;
  const take = (count: number): Uint8Array => {
    at += count;
    return table.subarray(at - count, at);
  };
  const field = (): Uint8Array => take(table[at++]);
  const rules: RuleBytes[] = [];
  while (at < table.length) {
    const text = new TextDecoder().decode(field());
    const name = NAME_PATTERN.test(text) ? text : `rule-${rules.length + 1}`;
    const [_reach, low, high] = take(3);
    const rule = { name, spacingSeconds: low | (high << 8), when: field(), while: field() };
    if (at <= table.length) rules.push(rule);
  }
  return rules;
}

/** The names of a trigger table's rules, by index. A card without a table has none. */
export function ruleNamesOf(table: Uint8Array | undefined): string[] {
  return table ? splitRules(table).map((rule) => rule.name) : [];
}
