// The firmware against its budget; docs/budget.md has the figures.
// QEMU's clock moves by a fixed step for each instruction, and the board reads a timer round each
// delivery of 16 ms; the worst 32 ms is the worst two in a row. For the stages, a timer notes the
// program counter, which is traced through firmware.c and the source map to a line of assembly/.
// FLAC gets the same samples as the card, with no padding or seek table.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Argument, program } from "commander";
import { print, printTable } from "../../sim/cli/terminal";
import { dataPath, HOW_TO_GET, has } from "../support/needs";
import { bench, firstMinuteOf } from "../support/pico";
import { BUDGET } from "./firmware/limits";
import { fileOf, openProfiler, stageOf } from "./firmware/profile";
import { captureSizes, memoryOf, recordSizes, sumOf } from "./firmware/sizes";
import { firmwareImage, measure, WORKLOADS } from "./firmware/workloads";

/** A prime, so that the samples do not keep step with any loop. */
const SAMPLE_EVERY_INSTRUCTIONS = 1999;
const SECONDS_PER_DAY = 86_400;

const whole = (value) => Math.round(value).toLocaleString("en-GB");
const ratio = (value) => `${value.toFixed(3)}×`;

/** A table's row for figures that have a limit. One past it fails the command. */
function judged(name, values, { limit, aim }, format = whole) {
  const isOver = Math.max(...values) > limit;
  if (isOver) process.exitCode = 1;
  const bounds = `limit ${format(limit)}${aim ? `, aim ${format(aim)}` : ""}`;
  return [name, ...values.map(format), isOver ? `OVER the ${bounds}` : bounds];
}

function isAvailable(need) {
  if (!has[need]) print(`Left out: what needs ${HOW_TO_GET[need]}.`);
  return has[need];
}

const measured = [];

async function runsOf({ input, converters }) {
  if (measured.length > 0) return measured;
  for (const [name, path] of input ? [[input, input]] : Object.entries(WORKLOADS)) {
    if (!path.startsWith(dataPath("mitdb")) || isAvailable("data")) {
      measured.push({ name, path, ...(await measure(path, { converters })) });
    }
  }
  return measured;
}

async function work(options) {
  const runs = await runsOf(options);
  const each = (key) => runs.map((run) => run[key]);
  const withOne = [];
  for (const { path } of runs) withOne.push((await measure(path, { converters: 1 })).perSecond);
  printTable([
    ["Instructions, 2 leads", ...each("name"), ""],
    judged("Per second of signal", each("perSecond"), BUDGET.instructionsPerSecond),
    judged("  with one converter", withOne, BUDGET.withOneConverter),
    judged("Worst 32 ms", each("worstTwoDeliveries"), BUDGET.worst32Ms),
    ["Deepest stack, bytes", ...each("stackBytes").map(whole)],
  ]);
}

async function stages(options) {
  const runs = await runsOf(options);
  const sharesOf = await openProfiler(firmwareImage());
  const { files, lines, converters } = options;
  const groupOf = lines ? (place) => place : files ? fileOf : stageOf;
  const costs = new Map();
  for (const [column, run] of runs.entries()) {
    const { hits } = await measure(run.path, {
      converters,
      sampleEveryInstructions: SAMPLE_EVERY_INSTRUCTIONS,
    });
    for (const [place, share] of sharesOf(hits)) {
      if (lines && !place.includes(lines)) continue;
      const row = costs.get(groupOf(place)) ?? runs.map(() => 0);
      row[column] += share * run.perSecond;
      costs.set(groupOf(place), row);
    }
  }
  const rows = [...costs].sort(([, a], [, b]) => Math.max(...b) - Math.max(...a)).slice(0, 40);
  printTable([
    ["Instructions per second, sampled", ...runs.map((run) => run.name)],
    ...rows.map(([name, row]) => [name, ...row.map((cost) => whole(100 * Math.round(cost / 100)))]),
  ]);
}

async function memory() {
  const { ram, linear, stack, module, flash } = await memoryOf(firmwareImage());
  printTable([
    ["Memory", "bytes", ""],
    judged("Static RAM, 3 leads", [ram], BUDGET.ramBytes),
    ["  linear memory", whole(linear)],
    ["  stack", whole(stack)],
    ["  globals, margin and port", whole(ram - linear - stack)],
    judged("firmware.wasm", [module], BUDGET.moduleBytes),
    ["Cortex-M4 binary", whole(flash)],
  ]);
}

async function card(options) {
  const runs = await runsOf(options);
  const captures = runs.map((run) => captureSizes(run.bytes));
  const perDay = (bytes, run) =>
    ((bytes * SECONDS_PER_DAY) / run.card.durationSeconds / 1e6).toFixed(1);
  printTable([
    ["Card, 2 leads", ...runs.map((run) => run.name)],
    [
      "MB in 24 hours, without captures",
      ...runs.map((run, at) => perDay(run.bytes.length - captures[at].ours, run)),
    ],
    [
      "Bytes in 10 s of capture",
      ...captures.map(({ ours, raw }) => (raw ? whole((40_000 * ours) / raw) : "none")),
    ],
    [
      "  against raw 1 kHz at 16 bits",
      ...captures.map(({ ours, raw }) => (raw ? ratio(ours / raw) : "none")),
    ],
  ]);
}

async function flac() {
  if (!isAvailable("data") || !isAvailable("flac")) return;
  const sizes = await recordSizes();
  const [ours, theirs, samples] = ["ours", "flac", "samples"].map((key) => sumOf(sizes, key));
  const worst = sizes.reduce((a, b) => (b.ours / b.flac > a.ours / a.flac ? b : a));
  printTable([
    [`The 250 Hz record, ${sizes.length} of MIT-BIH`, "", ""],
    ["Bits a sample, with framing", ((8 * ours) / samples).toFixed(3)],
    ["Bits a sample, flac -8", ((8 * theirs) / samples).toFixed(3)],
    judged("Against flac -8", [ours / theirs], BUDGET.recordAgainstFlac, ratio),
    [`  at worst, on ${worst.name}`, ratio(worst.ours / worst.flac)],
  ]);
}

async function pico({ input = WORKLOADS["mitdb/208"] }) {
  if (!isAvailable("fat") || (input === WORKLOADS["mitdb/208"] && !isAvailable("data"))) return;
  const folder = mkdtempSync(join(tmpdir(), "holter-"));
  try {
    const rig = await bench(join(folder, "card"), { leads: 2 });
    rig.start();
    const cycles = rig.cyclesPerSecond(await firstMinuteOf(input));
    printTable([
      ["The Pico, 2 leads for a minute", "", ""],
      judged("Cycles per second", [cycles], BUDGET.picoCyclesPerSecond),
    ]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PARTS = { work, stages, memory, card, flac, pico };

await program
  .name("npm run bench:firmware --")
  .addArgument(new Argument("[parts...]", "by default, all").choices(Object.keys(PARTS)))
  .option("--input <input>", "measure this recording or scenario instead")
  .option("--converters <n>", "1 to give the stages with one converter", Number)
  .option("--files", "give stages by source file")
  .option("--lines <text>", "give stages by source line, in the files whose paths hold this text")
  .action(async (parts, options) => {
    for (const part of parts.length > 0 ? parts : Object.keys(PARTS)) {
      if (part === "flac" || isAvailable("arm")) await PARTS[part](options);
      print("");
    }
  })
  .parseAsync();
