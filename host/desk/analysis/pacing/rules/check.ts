// Reads a rules file, and finds its syntax errors, unknown names, unused rules and cycles.

import type { ByteSource } from "../../../../base/bytes.js";
import { InputError } from "../../../../base/errors.js";
import { readText } from "../../../../base/text.js";
import type { Condition, Finding, RuleSet } from "./language.js";
import { RuleReader, type Use } from "./reader.js";
import { type Problem, parseXml, type Tag } from "./xml.js";

const MAX_BYTES = 1 << 20;
/** Rules call one another on the stack, which this many cannot overflow. */
const MAX_DEFINITIONS = 200;
const MAX_CHAIN = 32;

interface Definition {
  readonly line: number;
  readonly uses: readonly Use[];
}

function checkUses(
  reader: RuleReader,
  rules: ReadonlyMap<string, Definition>,
  roots: readonly Use[],
): void {
  /** The longest chain of rules from each one that has been visited. */
  const depths = new Map<string, number>();
  const visit = (use: Use, path: readonly string[]): number => {
    const definition = rules.get(use.rule);
    if (!definition) reader.complain(use, `unknown rule "${use.rule}"`);
    else if (path.includes(use.rule)) {
      const cycle = [...path.slice(path.indexOf(use.rule)), use.rule];
      reader.complain(use, `rules use one another in a cycle: ${cycle.join(" -> ")}`);
    } else if (!depths.has(use.rule)) {
      const below = definition.uses.map((next) => visit(next, [...path, use.rule]));
      const depth = 1 + below.reduce((a, b) => Math.max(a, b), 0);
      if (depth === MAX_CHAIN + 1)
        reader.complain(definition, `"${use.rule}" starts a chain of over ${MAX_CHAIN} rules`);
      depths.set(use.rule, depth);
    }
    return depths.get(use.rule) ?? 0;
  };
  for (const use of roots) visit(use, []);
  const unused = [...rules].filter(([rule]) => !depths.has(rule));
  for (const [rule, { line }] of unused) {
    reader.complain({ line }, `unused rule "${rule}": no finding depends on it`);
    visit({ rule, line }, []);
  }
}

function readRoot(root: Tag, reader: RuleReader): RuleSet {
  const rules = new Map<string, Condition>();
  const definitions = new Map<string, Definition>();
  const findings: Finding[] = [];
  const roots: Use[] = [];
  reader.checkAttributes(root);
  for (const tag of root.children) {
    if (tag.name !== "rule" && tag.name !== "finding") {
      reader.complain(tag, `unknown element <${tag.name}>; <rules> holds <rule> and <finding>`);
      continue;
    }
    reader.checkAttributes(tag);
    reader.uses = tag.name === "finding" ? roots : [];
    if (tag.name === "finding") {
      findings.push(reader.finding(tag));
      continue;
    }
    const name = reader.name(tag);
    const earlier = definitions.get(name);
    if (earlier) reader.complain(tag, `the rule "${name}" is already on line ${earlier.line}`);
    rules.set(name, reader.body(tag));
    definitions.set(name, { line: tag.line, uses: reader.uses });
  }
  if (findings.length === 0)
    reader.complain(root, "there is no <finding>, so nothing can be found");
  checkUses(reader, definitions, roots);
  return { rules, findings };
}

function read(text: string): { ruleSet?: RuleSet; problems: Problem[] } {
  const root = parseXml(text);
  if ("message" in root) return { problems: [root] };
  const reader = new RuleReader();
  let ruleSet: RuleSet | undefined;
  if (root.name !== "rules")
    reader.complain(root, `unknown element <${root.name}>; the outermost must be <rules>`);
  else if (root.children.length > MAX_DEFINITIONS)
    reader.complain(root, `there are more than ${MAX_DEFINITIONS} rules and findings`);
  else ruleSet = readRoot(root, reader);
  return { ruleSet, problems: reader.problems.sort((a, b) => a.line - b.line) };
}

export function rulesText(source: ByteSource): string {
  return readText(source, MAX_BYTES);
}

export interface RulesReport {
  readonly problems: readonly Problem[];
  /** The types of event that the file can find. */
  readonly findings: readonly string[];
}

export function reportOnRules(text: string): RulesReport {
  const { ruleSet, problems } = read(text);
  const findings = [...new Set(ruleSet?.findings.map((finding) => finding.type))];
  return { problems, findings };
}

/** Throws an `InputError` with the first problem. */
export function parseRules(source: ByteSource): RuleSet {
  const { ruleSet, problems } = read(rulesText(source));
  if (ruleSet && problems.length === 0) return ruleSet;
  const more =
    problems.length > 1 ? ` (\`holter check\` lists all ${problems.length} problems)` : "";
  throw new InputError(source.name, problems[0].message + more, problems[0].line);
}
