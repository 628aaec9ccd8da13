// The entry of the thread that `threaded.ts` starts.

import { parentPort, workerData } from "node:worker_threads";
import type { Command } from "./engine.js";
import { openV8Engine } from "./v8.js";

const engine = await openV8Engine(workerData);

parentPort?.on("message", async (command: Command) => {
  const reply = await engine.execute(command, Infinity);
  const spent = command.kind === "samples" ? (command.slow.buffer as ArrayBuffer) : undefined;
  parentPort?.postMessage({ ...reply, spent }, spent && [spent]);
});
