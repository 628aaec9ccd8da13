// Times whole commands on long recordings, in turn with the release's, and states the ratios.
//
//   HOLTER_DATA=… npm run bench:commands -- [PART…] [--release DIR] [--hours 24] [--runs N]

import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { printTable } from "../../sim/cli/terminal";
import { dataPath, HOW_TO_GET, has } from "../support/needs";
import { writeMitBih, writePacedCard } from "./long-records";

const RELEASE = "29f47e7";
const HOLTER = "dist/sim/cli/holter.js";
/** Loaded into the command, to say what it used as it exits. */
const REPORT_USAGE = `data:text/javascript,${encodeURIComponent(
  'import { isMainThread } from "node:worker_threads"; if (isMainThread) process.on("exit", () => console.error("usage", JSON.stringify(process.resourceUsage())));',
)}`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    release: { type: "string" },
    hours: { type: "string", default: "24" },
    runs: { type: "string" },
  },
});
const hours = Number(flags.hours);
const folder = mkdtempSync(join(tmpdir(), "holter-bench-"));
const path = (...names) => join(folder, ...names);

function once(make) {
  let made;
  return () => (made ??= make());
}

/** The folder of the built release. */
const release = once(() => {
  if (flags.release) return resolve(flags.release);
  console.error(`Building release ${RELEASE} from git…`);
  mkdirSync(path("release"));
  const run = (cwd, command, ...args) =>
    execFileSync(command, args, { cwd, stdio: ["ignore", "ignore", "inherit"] });
  run(".", "git", "archive", "--output", path("release.tar"), RELEASE);
  run(path("release"), "tar", "-xf", path("release.tar"));
  // Installing builds it too. `npm ci` would insist on every platform's Wasmtime binary.
  const quietly = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
  run(path("release"), "npm", "install", "--no-save", "--include=dev", ...quietly);
  return path("release");
});
const twoLeads = once(() => writeMitBih(path("two-leads"), 2, hours));

function timeOnce(root, args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(
    process.execPath,
    ["--import", REPORT_USAGE, resolve(root, HOLTER), ...args],
    { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] },
  );
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(/^usage (.*)/m.exec(stderr)[1]);
  return { seconds, cpu: (userCPUTime + systemCPUTime) / 1e6, megabytes: (1024 * maxRSS) / 1e6 };
}

/** Takes two commands in turn, so that both meet the same machine. Each is a folder and arguments. */
function compare(title, runs, own, other) {
  const turns = Array.from({ length: Number(flags.runs ?? runs) }, () =>
    [own, other].map(([root, ...args]) => timeOnce(root, args)),
  );
  const least = (side, key) => Math.min(...turns.map((turn) => turn[side][key]));
  return [
    title,
    ...[0, 1].map((side) => least(side, "seconds").toPrecision(3)),
    ...["seconds", "cpu"].map((key) => (least(0, key) / least(1, key)).toFixed(2)),
    Math.max(...turns.map(([{ megabytes }]) => megabytes)).toFixed(0),
  ];
}

const withRelease = (title, runs, ...args) =>
  compare(`${title}, against the release`, runs, [".", ...args], [release(), ...args]);

function tenfold(title, command, long, short) {
  const [own, other] = [long, short].map((input) => [".", command, input, "--out", path("out")]);
  return compare(`${title}, ${10 * hours} h against ${hours} h`, 1, own, other);
}

const PARTS = {
  version: () => withRelease("--version", 15, "--version"),
  detect: async () =>
    withRelease("detect, one lead", 7, "detect", await writeMitBih(path("one-lead"), 1, hours)),
  run: async () => withRelease("run, two leads", 2, "run", await twoLeads(), "--out", path("out")),
  score: () => withRelease("score, MIT-BIH", 3, "score", dataPath("mitdb")),
  "ten-days": async () =>
    tenfold(
      "run, two leads",
      "run",
      await writeMitBih(path("ten"), 2, 10 * hours),
      await twoLeads(),
    ),
  paced: async () =>
    tenfold(
      "read, fully paced",
      "read",
      await writePacedCard(path("paced-ten.img"), 10 * hours),
      await writePacedCard(path("paced.img"), hours),
    ),
};

try {
  const names = positionals.length > 0 ? positionals : Object.keys(PARTS);
  if (!names.every((name) => Object.hasOwn(PARTS, name)) || !(hours > 0)) {
    console.error(`The parts are ${Object.keys(PARTS).join(", ")}, and --hours is a number.`);
    process.exitCode = 2;
  } else if (!has.data) console.log(`The commands' benchmark needs ${HOW_TO_GET.data}.`);
  else {
    const rows = [];
    for (const name of names) rows.push(await PARTS[name]());
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, Node.js ${process.versions.node}, ${hours} h`,
    );
    printTable([["Command", "Seconds", "Against", "Ratio", "Of CPU", "Peak MB"], ...rows]);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
