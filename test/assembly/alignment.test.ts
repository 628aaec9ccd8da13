// A Cortex-M0+ faults on an unaligned load or store, and the Pico's build assumes that there is none.

import binaryen from "assemblyscript/binaryen";
import { expect, it } from "vitest";
import { readPackageFile } from "../../host/base/node/files";
import { Random } from "../../host/base/random";
import { defaultProgram } from "../../host/program/files";
import { InProcessEngine } from "../../host/recorder/engine/in-process";
import { blockTransport } from "../../host/recorder/engine/transport";
import { openInput } from "../../sim/player/input";
import { convert, feedPeriods, recordWith } from "../support/frames";
import { recordingOf } from "../support/signals";

const WORD_BYTES = 4;
const firmware = () => binaryen.readBinary(readPackageFile("build/firmware.wasm"));

/** Instantiates a module so that each access is noted by its place in the code. */
function watched(module) {
  module.runPasses(["instrument-memory"]);
  const compiled = new WebAssembly.Module(module.emitBinary());
  const reached = new Uint8Array(1 << 16);
  const unaligned = new Map();
  const check = (place, bytes, offset, pointer) => {
    reached[place] = 1;
    if ((pointer + offset) % Math.min(bytes, WORD_BYTES) !== 0)
      unaligned.set(place, `${bytes} bytes at ${pointer} + ${offset}`);
    return pointer;
  };
  const env = Object.fromEntries(
    WebAssembly.Module.imports(compiled).map(({ name }) => [
      name,
      name.endsWith("_ptr") ? check : (_place, value) => value,
    ]),
  );
  const { exports } = new WebAssembly.Instance(compiled, { env });
  const places = module.emitText().match(/call \$(load|store)_ptr/g).length;
  return { exports, unaligned, share: () => reached.reduce((a, b) => a + b) / places };
}

it("the watch sees an unaligned load", () => {
  const { exports, unaligned } = watched(
    binaryen.parseText(
      `(module (memory 1) (func (export "f") (param i32) (result i32) (i32.load (local.get 0))))`,
    ),
  );
  exports.f(4);
  expect(unaligned.size).toBe(0);
  exports.f(6);
  expect([...unaligned.values()]).toEqual(["4 bytes at 6 + 0"]);
});

it("the firmware declares no access to be unaligned", () => {
  expect(firmware().emitText()).not.toMatch(/align=[12]\b/);
});

it("and makes none", async () => {
  const { exports, unaligned, share } = watched(firmware());
  const engine = new InProcessEngine(exports, blockTransport(exports, exports.memory.buffer));
  const random = new Random(1);
  const wild = (t) => random.uniform(-1, 1) * 10 ** (t % 4) * 0.2;
  const runs = [
    [await openInput("paced", { seconds: 70 }), {}],
    [recordingOf(wild, { seconds: 6, leads: 3 }), { filterRecord: true }],
    [recordingOf(wild, { seconds: 4, leads: 2 }), { converters: 1 }],
    [await openInput("paced", { seconds: 8, leads: ["1"] }), { detector: "beliaev" }],
  ];
  for (const [recording, settings] of runs) {
    const leads = recording.leads.length;
    const frames = await convert(recording);
    if (settings.converters === 1) frames.slow = new Int16Array();
    const work = async (recorder) => {
      await feedPeriods(recorder, frames, leads, 0, 750);
      await recorder.pressButton();
      await recorder.skip(100);
      await feedPeriods(recorder, frames, leads, 750, Infinity);
    };
    await recordWith(leads, work, { engine, program: defaultProgram(), ...settings });
  }
  expect([...unaligned.values()]).toEqual([]);
  expect(share()).toBeGreaterThan(0.8);
});
