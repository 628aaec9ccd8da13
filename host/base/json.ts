// Reads JSON that a person may have written, and says plainly what is wrong with it.

import type { z } from "zod";
import { InputError } from "./errors.js";

const PROBLEMS_SHOWN = 5;
const MAX_DEPTH = 32;
/** In a file of more values than this, the check stops at the first item that is wrong. */
const MAX_DESCRIBED_VALUES = 10_000;

function placeOf(path: readonly PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "");
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const found = `not ${JSON.stringify(issue.input)?.slice(0, 40)}`;
  if (issue.input === undefined) return "is missing";
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = Object.keys((issue.inst as z.ZodObject).shape).join(", ");
      return `has no key "${issue.keys[0]}"; its keys are ${known}`;
    }
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}, ${found}`;
    case "invalid_union": {
      const { discriminator: key, options } = issue as {
        discriminator?: string;
        options?: unknown[];
      };
      const given = key && JSON.stringify((issue.input as Record<string, unknown>)[key]);
      return (
        options &&
        `must be one of ${options.join(", ")}${given ? `, not ${given.slice(0, 40)}` : ""}`
      );
    }
    case "invalid_type": {
      const kind = issue.expected
        .replace(/^int$/, "whole number")
        .replace("tuple", "array")
        .replace("record", "object");
      return `must be ${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}, ${found}`;
    }
    case "too_small":
    case "too_big": {
      const limit =
        issue.code === "too_small" ? `at least ${issue.minimum}` : `at most ${issue.maximum}`;
      return issue.origin === "number" ? `must be ${limit}, ${found}` : `must be ${limit} long`;
    }
    default:
      return undefined;
  }
}

/** `whole` names the file's contents, as in "the scenario". */
export function parseJson(file: string, text: string, whole: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position ? text.slice(0, Number(position)).split("\n").length : undefined;
    const cause = message.replace(/( in JSON)? at position.*/s, "").replace(/\s+/g, " ");
    throw new InputError(file, `${whole} is not valid JSON: ${cause}`, line);
  }
}

export function problemsIn(file: string, problems: readonly string[]): InputError {
  const more = problems.length - PROBLEMS_SHOWN;
  const shown = [...problems.slice(0, PROBLEMS_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
  return new InputError(file, shown.join("\n  "));
}

/** The values in all. The schema and its messages would follow them to any depth. */
function countValues(value: unknown, refuse: () => InputError, depth = 0): number {
  if (typeof value !== "object" || value === null) return 1;
  if (depth > MAX_DEPTH) throw refuse();
  let count = 1;
  for (const inner of Array.isArray(value) ? value : Object.values(value))
    count += countValues(inner, refuse, depth + 1);
  return count;
}

export function checked<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  file: string,
  whole: string,
): z.output<Schema> {
  const tooDeep = (): InputError =>
    new InputError(file, `${whole} is nested deeper than the limit of ${MAX_DEPTH}`);
  const context = {
    error: describe,
    abortEarly: countValues(value, tooDeep) > MAX_DESCRIBED_VALUES,
  };
  const result = schema.safeParse(value, context);
  if (result.success) return result.data;
  const { issues } = result.error;
  throw problemsIn(
    file,
    issues.map(({ path, message }) => `${placeOf(path) || whole} ${message}`),
  );
}
