// Times whole commands on long recordings, with their peak memory.
//
//   HOLTER_DATA=… npm run bench:commands [-- detect score day ten-days]

import { spawnSync } from "node:child_process";
import {
  appendFileSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { printTable } from "../../sim/cli/terminal";
import { openInput } from "../../sim/player/input";
import { dataPath, HOW_TO_GET, has } from "../support/needs";
import { samplesOf } from "../support/signals";

const HOLTER = resolve("dist/sim/cli/holter.js");
/** Loaded into the command, to say its peak resident memory as it exits. */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(
  'import { isMainThread } from "node:worker_threads"; if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));',
)}`;

const folder = mkdtempSync(join(tmpdir(), "holter-bench-"));

/** All 48 records end to end are 24 hours and 4 minutes. */
async function writeDays(name, leads, days) {
  const path = join(folder, name);
  const headers = readdirSync(dataPath("mitdb")).filter((file) => file.endsWith(".hea"));
  for (const header of headers) {
    const samples = await samplesOf(await openInput(dataPath("mitdb", header)));
    const frames = new Int16Array(samples[0].length * leads);
    for (let at = 0; at < frames.length; at++)
      frames[at] = Math.round(200 * samples[at % leads][Math.floor(at / leads)]);
    appendFileSync(`${path}.dat`, frames);
  }
  const day = readFileSync(`${path}.dat`);
  for (let copy = 1; copy < days; copy++) appendFileSync(`${path}.dat`, day);
  const signals = ["MLII", "V1"]
    .slice(0, leads)
    .map((lead) => `${name}.dat 16 200/mV 16 0 0 0 0 ${lead}\n`);
  writeFileSync(
    `${path}.hea`,
    `${name} ${leads} 360 ${(days * day.length) / 2 / leads}\n${signals.join("")}`,
  );
  return path;
}

/** The fastest of `runs`. */
function measure(title, runs, ...args) {
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, stderr } = spawnSync(
      process.execPath,
      ["--import", REPORT_PEAK, HOLTER, ...args],
      {
        encoding: "utf8",
        stdio: ["ignore", "ignore", "pipe"],
      },
    );
    if (status !== 0) throw new Error(stderr);
    return {
      seconds: (performance.now() - start) / 1000,
      kilobytes: Number(/peak (\d+)/.exec(stderr)[1]),
    };
  });
  const seconds = Math.min(...results.map((result) => result.seconds));
  const kilobytes = Math.max(...results.map((result) => result.kilobytes));
  return [title, seconds.toFixed(2), ((kilobytes * 1024) / 1e6).toFixed(0)];
}

const PARTS = {
  async detect() {
    const input = await writeDays("one-lead", 1, 1);
    return ["default", "pan-tompkins"].map((detector) =>
      measure(`detect, 24 h of one lead, ${detector}`, 3, "detect", input, "--detector", detector),
    );
  },
  score: async () => [measure("score, MIT-BIH", 1, "score", dataPath("mitdb"))],
  async day() {
    const out = join(folder, "day-out");
    return [
      measure("run, 24 h of two leads", 1, "run", await writeDays("day", 2, 1), "--out", out),
      measure("read, its card", 1, "read", join(out, "card.img"), "--out", out),
    ];
  },
  "ten-days": async () => [
    measure(
      "run, 10 days of two leads",
      1,
      "run",
      await writeDays("ten-days", 2, 10),
      "--out",
      join(folder, "ten-out"),
    ),
  ],
};

try {
  if (!has.data) console.log(`The commands' benchmark needs ${HOW_TO_GET.data}.`);
  else {
    const rows = [];
    for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS))
      rows.push(...(await PARTS[name]()));
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}`,
    );
    printTable([["Command", "Seconds", "Peak MB"], ...rows]);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
