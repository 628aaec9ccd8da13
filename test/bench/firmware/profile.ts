// Traces sampled program counters back to lines of `assembly/`, with no change to what ran:
//
//   address ─(DWARF)─► line of firmware.c ─(order)─► offset in the module ─(source map)─► line
//
// wasm2c writes one statement for each instruction, in order. Those that push a constant or a
// variable are easy to recognise on both sides, and tie the two together.

import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { ELF_FILE } from "../../../host/recorder/engine/cortex-m/image";
import { runTool } from "../../../host/recorder/engine/cortex-m/tools";

const WASM_PUSH = /^ ([0-9a-f]+):.*\| +(?:i(?:32|64)\.const|(?:local|global)\.get) /;
const C_PUSH = /^ +\w+_[ij]\d+ = (?:\d+u(?:ll)?|\w+_[lp]\d+|instance->\w+);$/;
const C_FUNCTION = /^(?:static )?\w+ w2c_\w+\(.*\{$/;
/** Inlined everywhere, so their cost is given to the line that uses them. */
const HELPERS = /^~lib\/|\/dsp\/(arrays|math)\.ts/;

/** A second build, whose only difference must be the name of its source map at the end. */
async function sourceMapOf(module) {
  // The compiler takes seconds to load, and the other parts of the benchmark do without it.
  const asc = await import("assemblyscript/asc");
  const files = new Map();
  await asc.main(["--config", "asconfig.json", "--sourceMap", "--outFile", "mapped.wasm"], {
    writeFile: (name, contents) => void files.set(name, contents),
  });
  if (!module.equals(files.get("mapped.wasm").subarray(0, module.length))) {
    throw new Error('build/firmware.wasm is out of date: run "npm run build:firmware"');
  }
  return new SourceMap(JSON.parse(files.get("mapped.wasm.map")));
}

/** For each line of `firmware.c`, from 0, the `file:line` that it came from. */
async function originsOf(image) {
  const path = join(image, "firmware.wasm");
  const map = await sourceMapOf(readFileSync(path));
  const offsets = runTool("wasm-objdump", ["-d", path])
    .split("\n")
    .flatMap((line) => line.match(WASM_PUSH)?.[1] ?? []);
  const lines = readFileSync(join(image, "firmware.c"), "utf8").split("\n");
  const origins = [];
  let pushes = 0;
  let functionStart = 0;
  let origin = "";
  for (const [at, line] of lines.entries()) {
    if (C_FUNCTION.test(line)) [functionStart, origin] = [at, ""];
    if (C_PUSH.test(line)) {
      const entry = map.findEntry(0, Number.parseInt(offsets[pushes++], 16));
      const place = `${entry.originalSource}:${entry.originalLine + 1}`;
      const isOwn = entry.originalSource !== undefined && !HELPERS.test(place);
      const isUnowned = origin === "" || HELPERS.test(origin);
      if (isUnowned) origins.fill(place, functionStart);
      if (isOwn || isUnowned) origin = place;
    }
    origins.push(origin);
  }
  if (pushes !== offsets.length) throw new Error("firmware.c does not line up with the module");
  return origins;
}

/** Returns a function from the meter's hits to the share of each `file:line`. */
export async function openProfiler(image) {
  const origins = await originsOf(image);
  return (hits) => {
    const halfwords = [...hits.keys()].filter((at) => hits[at] > 0);
    const total = hits.reduce((sum, count) => sum + count, 0);
    const input = halfwords.map((at) => (2 * at).toString(16)).join("\n");
    const stacks = runTool("arm-none-eabi-addr2line", ["-aie", join(image, ELF_FILE)], { input })
      .split(/^0x.*$/m)
      .slice(1);
    const shares = new Map();
    for (const [at, stack] of stacks.entries()) {
      const inModule = [...stack.matchAll(/firmware\.c:(\d+)/g)].map(
        (line) => origins[line[1] - 1],
      );
      const place =
        inModule.find((origin) => origin && !HELPERS.test(origin)) ??
        inModule.find(Boolean) ??
        (/(main|board|meter|firmware)\.c/.test(stack) ? "port" : "libgcc");
      shares.set(place, (shares.get(place) ?? 0) + hits[halfwords[at]] / total);
    }
    return shares;
  };
}

/** The first pattern that fits a file names its stage. */
const STAGES = [
  [/^port/, "Port's main loop"],
  [/one-converter\//, "Decimator and offset"],
  [/pace\/channel/, "Pace channel and 1 kHz"],
  [/pace\/eraser/, "Pulse eraser"],
  [/pace\//, "Pulse detector"],
  [/beat\/|band-pass|hum-filter|octaves/, "Beats"],
  [/pacemaker\//, "Pacemaker"],
  [/trigger\//, "Triggers"],
  [/capture\//, "Haar, history and captures"],
  [/card\//, "Coding and card blocks"],
  [/^assembly\/[^/]*$/, "Input and chain"],
  [/./, "Fibrillation and arithmetic"],
];

export const fileOf = (place) => place.replace(/:.*/, "");
export const stageOf = (place) => STAGES.find(([pattern]) => pattern.test(fileOf(place)))[1];
