// Parses a trigger program's definitions and events.

import { MAX_REACH, MAX_RULES, NEVER_CAPTURE } from "../../assembly/contract/program.js";
import { InputError } from "../base/errors.js";
import { ExpressionParser, TERM_WORDS } from "./parse-expression.js";
import { contains, type Expression, NAME_PATTERN, type Rule, reachOf } from "./program.js";
import { CLAUSES, Tokens } from "./tokens.js";

const MAX_NAME_LENGTH = 40;
const JOINING_WORDS = ["and", "or", "for", "in"];
/** The desk takes events of these types as news of the recording itself. */
const RESERVED_EVENTS = ["gap", "lead-off", "noise", "button", "data-loss", "card-full"];

function parseName(tokens: Tokens): string {
  if (!NAME_PATTERN.test(tokens.next) || CLAUSES.includes(tokens.next))
    tokens.expected("a name such as long-pause");
  const name = tokens.take().toLowerCase();
  if (name.length > MAX_NAME_LENGTH) tokens.fail(`a name has at most ${MAX_NAME_LENGTH} letters`);
  return name;
}

function parseDefinition(tokens: Tokens, parser: ExpressionParser): void {
  const name = parseName(tokens);
  if ([...TERM_WORDS, ...JOINING_WORDS].includes(name))
    tokens.fail(`"${name}" is a word of the language: choose another name`);
  if (parser.names.has(name)) tokens.fail(`"${name}" is defined twice`);
  tokens.expect("=");
  parser.names.set(name, parser.parse());
}

function parseCondition(tokens: Tokens, parser: ExpressionParser): Expression {
  const condition = parser.parse();
  const reach = reachOf(condition);
  if (reach > MAX_REACH)
    tokens.fail(`this looks back over ${reach} beats, but the recorder keeps ${MAX_REACH}`);
  return condition;
}

function parseSpacing(tokens: Tokens): number {
  if (tokens.accept("never")) return NEVER_CAPTURE;
  if (tokens.accept("always")) return 0;
  if (!tokens.accept("every"))
    tokens.expected('"always", "never" or "every 10 min"', ["always", "never", "every"]);
  return tokens.within(
    tokens.time() / 1000,
    1,
    NEVER_CAPTURE - 1,
    "the time between captures",
    "s",
  );
}

function parseEvent(tokens: Tokens, parser: ExpressionParser, earlier: readonly Rule[]): Rule {
  const { line } = tokens;
  const name = parseName(tokens);
  const twin = earlier.find((rule) => rule.name === name);
  if (twin) tokens.fail(`line ${twin.line} has an event "${name}" too; join the two with "or"`);
  if (RESERVED_EVENTS.includes(name)) tokens.fail(`"${name}" is one of the recorder's own events`);
  if (earlier.length === MAX_RULES) tokens.fail(`a program has at most ${MAX_RULES} events`);
  tokens.accept(":");
  if (!tokens.accept("when")) tokens.expected(`"when" after the name ${name}`, ["when"]);
  const when = parseCondition(tokens, parser);
  const lasts = tokens.accept("while") ? parseCondition(tokens, parser) : undefined;
  if (lasts && contains(lasts, "pause")) tokens.fail('a pause belongs after "when", not "while"');
  if (lasts && contains(lasts, "fibrillation"))
    tokens.fail('fibrillation belongs after "when", not "while"');
  const spacingSeconds = tokens.accept("capture") ? parseSpacing(tokens) : 0;
  if (["when", "while", "capture"].includes(tokens.next)) {
    tokens.take();
    tokens.fail('an event has one "when", then at most one "while", then at most one "capture"');
  }
  return { name, when, while: lasts, spacingSeconds, line };
}

export function parseProgram(text: string, file: string): Rule[] {
  const tokens = new Tokens(text, file);
  const parser = new ExpressionParser(tokens);
  const rules: Rule[] = [];
  while (tokens.next !== "") {
    if (tokens.accept("event")) rules.push(parseEvent(tokens, parser, rules));
    else if (tokens.accept("let")) parseDefinition(tokens, parser);
    else if (rules.length + parser.names.size === 0) {
      if (CLAUSES.includes(tokens.next)) {
        tokens.take();
        tokens.fail('a line such as "event long-pause" must come first');
      }
      tokens.expected('"event" or "let"', CLAUSES);
    } else tokens.expected('"and", "or" or a new clause', [...CLAUSES, ...JOINING_WORDS]);
  }
  if (rules.length === 0) throw new InputError(file, "the program has no event");
  return rules;
}
