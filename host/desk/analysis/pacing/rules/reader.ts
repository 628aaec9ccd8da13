// Turns tags into conditions and findings, noting each thing that is wrong with them.

import { MODES } from "../programming.js";
import {
  CHAMBERS,
  type Condition,
  ELEMENTS,
  type Finding,
  type Quantity,
  STEP_VARIABLE,
  TRAITS,
  VARIABLES,
} from "./language.js";
import type { Problem, Tag } from "./xml.js";

/** Each tag's attributes. Those that end in `?` may be left out. */
const ATTRIBUTES: ReadonlyMap<string, readonly string[]> = new Map([
  ["rules", []],
  ["rule", ["name"]],
  [
    "finding",
    [
      "name",
      "on",
      "start?",
      "length?",
      "until?",
      "within?",
      "repeats?",
      "opens?",
      "closes?",
      "chamber?",
    ],
  ],
  ["all", []],
  ["any", []],
  ["not", []],
  ["is", ["element"]],
  ["use", ["rule"]],
  ["pacemaker", ["that"]],
  ["mode", ["is"]],
  ["value", ["of", "min?", "max?"]],
  ["some", ["element", "min", "max"]],
  ["previous", ["element", "min?", "max?"]],
  ["next", ["element", "min?", "max?"]],
]);
const CONDITIONS = [...ATTRIBUTES.keys()].slice(3);
const LEAVES = ["is", "use", "pacemaker", "mode", "value"];
/** Each `some` may try every element in the window, so their nesting multiplies the work. */
const MAX_NESTED_SOME = 3;
const NAME = /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/;
const TERM = /^([+-]?)(?:(\d+(?:\.\d+)?)(?:\*([A-Za-z]\w*))?|([A-Za-z]\w*)(?:\*(\d+(?:\.\d+)?))?)$/;

/** A mention of a rule. */
export interface Use {
  readonly rule: string;
  readonly line: number;
}

export class RuleReader {
  readonly problems: Problem[] = [];
  /** Those of the definition being read. */
  uses: Use[] = [];

  complain({ line }: Pick<Tag, "line">, message: string): void {
    this.problems.push({ line, message });
  }

  checkAttributes(tag: Tag): void {
    const known = ATTRIBUTES.get(tag.name) ?? [];
    const names = known.map((name) => name.replace("?", ""));
    for (const name of Object.keys(tag.attributes)) {
      if (names.includes(name)) continue;
      const others = names.length > 0 ? `it takes ${names.join(", ")}` : "it takes none";
      this.complain(tag, `<${tag.name}> has no attribute "${name}"; ${others}`);
    }
    for (const name of known)
      if (!name.endsWith("?") && !(name in tag.attributes))
        this.complain(tag, `<${tag.name}> needs the attribute "${name}"`);
  }

  name(tag: Tag): string {
    const { name = "" } = tag.attributes;
    if ("name" in tag.attributes && !NAME.test(name))
      this.complain(tag, `the name "${name}" must be in kebab-case, such as late-beat`);
    return name;
  }

  /** All of a definition's children. */
  body(tag: Tag): Condition {
    if (tag.children.length === 0) this.complain(tag, `<${tag.name}> has no condition in it`);
    return { test: "all", of: this.conditions(tag, []) };
  }

  finding(tag: Tag): Finding {
    const { repeats = "1", opens, closes, until, within, length } = tag.attributes;
    if (!/^[1-9]\d{0,5}$/.test(repeats))
      this.complain(tag, "repeats must be a whole number from 1");
    if (within === undefined && (repeats !== "1" || opens !== undefined || closes !== undefined))
      this.complain(
        tag,
        'repeats, opens and closes need "within", the longest time between repeats',
      );
    if (until !== undefined && length !== undefined)
      this.complain(tag, "give length or until, not both");
    for (const rule of [opens, closes])
      if (rule !== undefined) this.uses.push({ rule, line: tag.line });
    const [chamber, ...others] = this.words(tag, "chamber", "chamber", CHAMBERS);
    if (others.length > 0) this.complain(tag, "a finding has one chamber");
    return {
      type: this.name(tag),
      chamber,
      kinds: this.kinds(tag, "on"),
      condition: this.body(tag),
      start: this.quantity(tag, "start", []),
      length: this.quantity(tag, "length", []),
      until: until === undefined ? undefined : this.kinds(tag, "until"),
      within: this.quantity(tag, "within", []),
      repeats: Number(repeats),
      opens,
      closes,
    };
  }

  private words<T extends string>(
    tag: Tag,
    attribute: string,
    what: string,
    known: readonly T[],
  ): T[] {
    const words = tag.attributes[attribute]?.trim().split(/\s+/) ?? [];
    for (const word of words)
      if (!known.includes(word as T))
        this.complain(tag, `unknown ${what} "${word}"; there are ${known.join(", ")}`);
    return words as T[];
  }

  private kinds(tag: Tag, attribute: string): number {
    return this.words(tag, attribute, "element", [...ELEMENTS.keys()]).reduce(
      (kinds, word) => kinds | (ELEMENTS.get(word) ?? 0),
      0,
    );
  }

  /** `searches` are the names of the searches that enclose the tag. */
  private quantity(tag: Tag, attribute: string, searches: readonly string[]): Quantity | undefined {
    const text = tag.attributes[attribute];
    if (text === undefined) return undefined;
    const known = [...VARIABLES, ...(searches.length > 0 ? ([STEP_VARIABLE] as const) : [])];
    const terms = text.replace(/\s*([+*-])\s*/g, "$1").trim();
    return terms.split(/(?=[+-])/).map((term) => {
      const [isTerm, sign, before, first, second, after] = TERM.exec(term) ?? [];
      const name = first ?? second;
      const variable = known.find((candidate) => candidate === name);
      if (!isTerm)
        this.complain(tag, `${attribute}="${text}" is not a sum such as "1.25 * lowerMs + 60"`);
      else if (name && !variable)
        this.complain(tag, `unknown variable "${name}"; here there are ${known.join(", ")}`);
      return { factor: Number(`${sign}${before ?? after ?? 1}`), variable };
    });
  }

  private conditions({ children }: Tag, searches: readonly string[]): Condition[] {
    return children.flatMap((tag) => {
      if (CONDITIONS.includes(tag.name)) return this.condition(tag, searches);
      const known = CONDITIONS.map((name) => `<${name}>`).join(", ");
      this.complain(tag, `unknown element <${tag.name}>; a condition is one of ${known}`);
      return [];
    });
  }

  private range(tag: Tag, searches: readonly string[]): { min?: Quantity; max?: Quantity } {
    const [min, max] = [this.quantity(tag, "min", searches), this.quantity(tag, "max", searches)];
    const { attributes } = tag;
    if (Number(attributes.min) > Number(attributes.max))
      this.complain(tag, `min (${attributes.min}) is above max (${attributes.max})`);
    return { min, max };
  }

  private condition(tag: Tag, searches: readonly string[]): Condition {
    this.checkAttributes(tag);
    const test = tag.name as Condition["test"];
    if (LEAVES.includes(test) && tag.children.length > 0)
      this.complain(tag, `<${test}> cannot have conditions in it`);
    switch (test) {
      case "all":
      case "any":
      case "not":
        if (tag.children.length === 0) this.complain(tag, `<${test}> has no condition in it`);
        return { test, of: this.conditions(tag, searches) };
      case "is":
        return { test, kinds: this.kinds(tag, "element") };
      case "use": {
        const { rule } = tag.attributes;
        if (rule !== undefined) this.uses.push({ rule, line: tag.line });
        return { test, rule };
      }
      case "pacemaker":
        return { test, traits: this.words(tag, "that", "trait", TRAITS) };
      case "mode":
        return { test, modes: this.words(tag, "is", "mode", MODES) };
      case "value":
        return { test, of: this.quantity(tag, "of", searches) ?? [], ...this.range(tag, searches) };
      default: {
        const inside = [...searches, test];
        if (test === "some" && searches.filter((name) => name === test).length === MAX_NESTED_SOME)
          this.complain(tag, `<some> is nested more than ${MAX_NESTED_SOME} deep`);
        const where = this.conditions(tag, inside);
        return { test, kinds: this.kinds(tag, "element"), ...this.range(tag, searches), where };
      }
    }
  }
}
