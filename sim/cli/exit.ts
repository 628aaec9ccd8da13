// How errors become messages and exit statuses.

import { EXPECTED_ERRORS, UsageError } from "../../host/base/errors.js";
import { complain } from "./terminal.js";

const EXIT_BAD_INPUT = 1;
export const EXIT_USAGE = 2;
/** What a shell reports for Ctrl-C. */
export const EXIT_INTERRUPTED = 130;

/** V8's words, for the firmware, the converters' kernel and the FLAC decoder alike. */
const NO_WASM_MEMORY = /^WebAssembly\..*(out of memory|allocate)/i;
const NO_WASM_MEMORY_ADVICE =
  "WebAssembly could not reserve its memory: Node.js asks for 10 GB of address space for each module, " +
  'though it uses little. Lift the limit ("ulimit -v"), or set NODE_OPTIONS=--disable-wasm-trap-handler';

/** Prints the error and returns its exit status. Only a bug of ours comes with a stack trace. */
export function reportError(error: unknown): number {
  const isExpected = EXPECTED_ERRORS.some((kind) => error instanceof kind);
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  if (isExpected) complain(message);
  else if (NO_WASM_MEMORY.test(message)) complain(NO_WASM_MEMORY_ADVICE);
  else complain(`a fault in holter itself; please report it\n${stack}`);
  return error instanceof UsageError ? EXIT_USAGE : EXIT_BAD_INPUT;
}
