import type { Command } from "commander";
import { BODY_BYTES } from "../../../assembly/contract/card.js";
import { InputError } from "../../../host/base/errors.js";
import { compileProgram } from "../../../host/program/compile.js";
import { programText } from "../../../host/program/files.js";
import { ruleNamesOf } from "../../../host/program/names.js";
import { complain, examples, print, printJson } from "../terminal.js";

interface Verdict {
  readonly kind: "program" | "rules";
  /** Each names the file, the line and the cause. */
  readonly errors: readonly string[];
  /** The types of event that the file can raise. */
  readonly events: readonly string[];
  /** A program's size in the recorder. */
  readonly tableBytes?: number;
}

function checkProgram(text: string, file: string): Verdict {
  try {
    const table = compileProgram(text, file);
    return { kind: "program", errors: [], events: ruleNamesOf(table), tableBytes: table.length };
  } catch (error) {
    if (error instanceof InputError)
      return { kind: "program", errors: [error.message], events: [] };
    throw error;
  }
}

async function checkXml(text: string, file: string): Promise<Verdict> {
  const { reportOnRules } = await import("../../../host/desk/analysis/pacing/rules/check.js");
  const { problems, findings } = reportOnRules(text);
  const errors = problems.map(({ line, message }) => new InputError(file, message, line).message);
  return { kind: "rules", errors, events: findings };
}

async function check(file: string, flags: { json?: boolean }): Promise<void> {
  const text = programText(file);
  const isXml = text.trimStart().startsWith("<");
  const verdict = isXml ? await checkXml(text, file) : checkProgram(text, file);
  const { errors, events, tableBytes } = verdict;
  errors.forEach(complain);
  if (errors.length > 0) process.exitCode = 1;
  if (flags.json) printJson({ file, valid: errors.length === 0, ...verdict });
  else if (errors.length === 0) {
    const kind =
      tableBytes === undefined
        ? "rules file"
        : `trigger program, ${tableBytes} of ${BODY_BYTES} bytes`;
    print(`${file}: a valid ${kind}\nEvents: ${events.join(", ")}`);
  }
}

export function addCommand(program: Command): void {
  program
    .command("check")
    .description("check a trigger program or a rules file")
    .argument("<file>", "a trigger program, or pacemaker rules in XML")
    .option("--json", "print the verdict as JSON")
    .addHelpText("after", examples("holter check mine.triggers", "holter check rules.xml"))
    .action(check);
}
