// The entry of each thread that `workers.ts` starts.

import { parentPort, workerData } from "node:worker_threads";
import { partsOf, type Report, runJob } from "./job.js";

function send(report: Report): void {
  parentPort?.postMessage(report);
}

parentPort?.on("message", async (job: unknown) => {
  try {
    const result = await runJob(workerData, job, (share) => send({ kind: "progress", share }));
    send({ kind: "done", result });
  } catch (error) {
    send({ kind: "failed", error: partsOf(error) });
  }
});
