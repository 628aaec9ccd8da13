// Spreads independent jobs over the machine's cores.

import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { type Report, restoreError, runJob, type ThreadSetup } from "./job.js";

export interface PoolOptions {
  /** By default, one a core. With one, or with one job, the work stays on the calling thread. */
  readonly threads?: number;
  /** The share of all the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
  /** Asks the running jobs to stop, and starts no more. */
  readonly signal?: AbortSignal;
}

/** Runs one job at a time. */
interface Runner {
  run(job: unknown, onProgress: (share: number) => void): Promise<unknown>;
  close(): Promise<unknown>;
}

function ownThread(setup: ThreadSetup): Runner {
  return { run: (job, onProgress) => runJob(setup, job, onProgress), close: async () => {} };
}

/** A thread that dies takes only its present job with it: the next job gets a new one. */
function workerThread(setup: ThreadSetup): Runner {
  let worker: Worker | undefined;
  return {
    run: (job, onProgress) =>
      new Promise((resolve, reject) => {
        worker ??= new Worker(new URL("worker-thread.js", import.meta.url), { workerData: setup });
        const thread = worker;
        const die = (error: unknown): void => {
          if (worker === thread) worker = undefined;
          reject(error);
        };
        for (const event of ["message", "error", "exit"]) thread.removeAllListeners(event);
        thread.on("error", die);
        thread.on("exit", (code) => die(new Error(`a worker thread ended with status ${code}`)));
        thread.on("message", (report: Report) => {
          if (report.kind === "progress") onProgress(report.share);
          else if (report.kind === "done") resolve(report.result);
          else reject(restoreError(report.error));
        });
        thread.postMessage(job);
      }),
    close: async () => worker?.terminate(),
  };
}

/**
 * Gives each job to the function `work` that `module` exports (a `Work`), and returns the outcomes
 * in the jobs' order. Jobs and results must be plain data. A job that fails does not stop the rest;
 * one that was never started is rejected with the signal's reason.
 */
export async function runJobs<Job, Result>(
  module: URL,
  jobs: readonly Job[],
  { threads = availableParallelism(), onProgress, signal }: PoolOptions = {},
): Promise<PromiseSettledResult<Result>[]> {
  const length = Math.max(Math.min(threads, jobs.length), 1);
  const setup = {
    module: module.href,
    stopFlag: new Int32Array(new SharedArrayBuffer(4)),
    hasSpareCore: threads >= 2 * length,
  };
  const stop = (): void => void Atomics.store(setup.stopFlag, 0, 1);
  const outcomes: PromiseSettledResult<Result>[] = [];
  const shares = jobs.map(() => 0);
  let sharesDone = 0;
  const advance = (index: number, share: number): void => {
    if (!(share > shares[index])) return;
    sharesDone += Math.min(share, 1) - shares[index];
    shares[index] = Math.min(share, 1);
    onProgress?.(sharesDone / jobs.length);
  };

  let next = 0;
  const drain = async (runner: Runner): Promise<void> => {
    while (next < jobs.length) {
      const index = next++;
      try {
        signal?.throwIfAborted();
        const value = await runner.run(jobs[index], (share) => advance(index, share));
        outcomes[index] = { status: "fulfilled", value: value as Result };
      } catch (reason) {
        outcomes[index] = { status: "rejected", reason };
      }
      advance(index, 1);
    }
    await runner.close();
  };

  const openRunner = length > 1 ? workerThread : ownThread;
  signal?.addEventListener("abort", stop);
  await Promise.all(Array.from({ length }, () => drain(openRunner(setup))));
  signal?.removeEventListener("abort", stop);
  return outcomes;
}

/** As `runJobs`, for work that is worthless if any part of it fails. */
export async function runAll<Job, Result>(
  module: URL,
  jobs: readonly Job[],
  options?: PoolOptions,
): Promise<Result[]> {
  return (await runJobs<Job, Result>(module, jobs, options)).map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
