/** A file or value that cannot be used. Its message names the file, the place and the cause. */
export class InputError extends Error {
  override name = "InputError";

  constructor(file: string, cause: string, line?: number) {
    super(`${file}${line === undefined ? "" : `, line ${line}`}: ${cause}`);
  }
}

/** Options that are wrong in themselves, whatever the input. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** Something outside the input is missing or refuses: a tool, a port, a folder to write in. */
export class EnvironmentError extends Error {
  override name = "EnvironmentError";
}

/** Any other error is a bug of ours. */
export const EXPECTED_ERRORS = [InputError, UsageError, EnvironmentError];
