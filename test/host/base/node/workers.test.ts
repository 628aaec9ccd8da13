import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, it } from "vitest";
// Threads load built files, so this test does too.
import { InputError } from "../../../../dist/host/base/errors.js";
import { runJobs } from "../../../../dist/host/base/node/workers.js";
import { scratchFolder } from "../../../support/cli";

const module = pathToFileURL(scratchFolder()("job.mjs"));
writeFileSync(
  module,
  `import { InputError } from "${pathToFileURL("dist/host/base/errors.js")}";
  export async function work(job, { progress, signal }) {
    if (job === "bad") throw new InputError("file", "cause", 3);
    if (job === "fatal") process.exit(7);
    while (job === "endless" && !signal.aborted) await progress(0.5);
    return job.toUpperCase();
  }`,
);
const valuesOf = (outcomes) => outcomes.map(({ value, reason }) => value ?? reason);

describe.each([1, 2])("a pool of %d", (threads) => {
  it("keeps the order, and a failed job's kind of error", async () => {
    const shares = [];
    const onProgress = (share) => shares.push(share);
    const values = valuesOf(await runJobs(module, ["a", "bad", "c", "d"], { threads, onProgress }));
    expect(values).toMatchObject(["A", { message: "file, line 3: cause" }, "C", "D"]);
    expect(values[1]).toBeInstanceOf(InputError);
    expect(shares).toEqual([0.25, 0.5, 0.75, 1]);
  });

  it("stops the jobs that run, and starts no more", async () => {
    const stop = new AbortController();
    const options = { threads, signal: stop.signal, onProgress: () => stop.abort("stopped") };
    const values = valuesOf(await runJobs(module, ["endless", "endless", "c"], options));
    expect(values).toEqual(["ENDLESS", threads > 1 ? "ENDLESS" : "stopped", "stopped"]);
  });
});

it("threads that die are replaced", async () => {
  const outcomes = await runJobs(module, ["fatal", "fatal", "c", "d"], { threads: 2 });
  const death = { message: expect.stringContaining("status 7") };
  expect(valuesOf(outcomes)).toMatchObject([death, death, "C", "D"]);
});
