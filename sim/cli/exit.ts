// How errors become messages and exit statuses.

import { EXPECTED_ERRORS, UsageError } from "../../host/base/errors.js";
import { complain } from "./terminal.js";

const EXIT_BAD_INPUT = 1;
export const EXIT_USAGE = 2;
/** What a shell reports for Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

/** Prints the error and returns its exit status. Only a bug of ours comes with a stack trace. */
export function reportError(error: unknown): number {
  const isExpected = EXPECTED_ERRORS.some((kind) => error instanceof kind);
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  complain(isExpected ? message : `a fault in holter itself; please report it\n${stack}`);
  return error instanceof UsageError ? EXIT_USAGE : EXIT_BAD_INPUT;
}
