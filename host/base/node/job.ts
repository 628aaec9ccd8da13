// One job of the pool in `workers.ts`, and what passes between the threads.

import { EXPECTED_ERRORS } from "../errors.js";

export interface JobContext {
  /** Reports the share done, from 0 to 1. Await it now and then: only then can `signal` fire. */
  progress(share: number): Promise<void>;
  readonly signal: AbortSignal;
  /** The pool leaves a second thread for each of its own. */
  readonly hasSpareCore: boolean;
}

/** What a module of jobs exports under the name `work`. */
export type Work<Job, Result> = (job: Job, context: JobContext) => Promise<Result>;

export interface ThreadSetup {
  readonly module: string;
  /** In shared memory, because a thread that is computing reads no messages. */
  readonly stopFlag: Int32Array;
  readonly hasSpareCore: boolean;
}

type ErrorParts = Pick<Error, "name" | "message" | "stack">;

export type Report =
  | { readonly kind: "progress"; readonly share: number }
  | { readonly kind: "done"; readonly result: unknown }
  | { readonly kind: "failed"; readonly error: ErrorParts };

const REPORT_MILLIS = 50;

/** A message between threads loses an error's class, and with it the exit status. */
export function partsOf(error: unknown): ErrorParts {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return { name, message, stack };
}

export function restoreError(parts: ErrorParts): Error {
  const kind = EXPECTED_ERRORS.find(({ name }) => name === parts.name) ?? Error;
  return Object.assign(Object.setPrototypeOf(new Error(), kind.prototype), parts);
}

export async function runJob(
  { module, stopFlag, hasSpareCore }: ThreadSetup,
  job: unknown,
  onProgress: (share: number) => void,
): Promise<unknown> {
  const { work }: { work: Work<unknown, unknown> } = await import(module);
  const controller = new AbortController();
  let nextReport = 0;
  const progress = async (share: number): Promise<void> => {
    if (Date.now() >= nextReport) {
      nextReport = Date.now() + REPORT_MILLIS;
      onProgress(share);
      // On the main thread, this turn of the event loop is what lets Ctrl-C be heard.
      await new Promise(setImmediate);
    }
    if (Atomics.load(stopFlag, 0) !== 0) controller.abort();
  };
  return work(job, { progress, signal: controller.signal, hasSpareCore });
}
