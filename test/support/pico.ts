// The emulated Pico on a bench: a prepared card, a signal, and what V8 makes of the same signal.

import { createHash } from "node:crypto";
import { mkdirSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { memorySource } from "../../host/base/bytes";
import { readPackageFile } from "../../host/base/node/files";
import { Card } from "../../host/card/card";
import { defaultProgram } from "../../host/program/files";
import { FIRMWARE_FILE } from "../../host/recorder/engine/firmware-file";
import { picoImageOf } from "../../host/recorder/engine/pico/image";
import { prepareCard } from "../../host/recorder/prepare";
import { digitise } from "../../sim/frontend/frontend";
import { ADS_PARTS } from "../../sim/frontend/pico/ads-parts";
import { Ads129x } from "../../sim/frontend/pico/ads129x";
import { PicoBoard } from "../../sim/frontend/pico/board";
import { SdCard } from "../../sim/frontend/pico/sd-card";
import { openInput } from "../../sim/player/input";
import { adcKernel } from "../../sim/player/record";
import { FatDisk } from "./fat";
import { recordWith } from "./frames";

let uf2;

export function picoUf2() {
  uf2 ??= picoImageOf(readPackageFile(FIRMWARE_FILE)).uf2;
  return uf2;
}

/** A board without power, whose card `holter prepare` has filled. `folder` is a new one. */
export async function bench(folder, options = {}) {
  const { leads = 1, channels, days = 1 / 128, blocks, isScattered, ...format } = options;
  const { part = "ADS1292", converter = new Ads129x(ADS_PARTS[part]) } = options;
  mkdirSync(folder);
  const label = { leads: ["a", "b", "c"].slice(0, leads) };
  const settings = { program: defaultProgram() };
  const { path } = await prepareCard(folder, { label, settings, days, channels });
  if (blocks) truncateSync(path, blocks * 512);
  const disk = new FatDisk(join(folder, "disk"), format);
  if (isScattered) disk.scatter(join(folder, "others"));
  disk.copyIn(join(folder, "HOLTER.CFG"), path);
  const board = new PicoBoard(picoUf2(), converter, new SdCard(disk));
  const until = (what, isDone) => {
    if (!board.wait(30, isDone)) throw new Error(`no ${what}; the LED said ${board.lights}`);
  };
  /** Waits for the LED's next whole round of this meaning. */
  const shows = (light) => {
    const seen = board.lights.length;
    until(light, () => board.lights.includes(light, seen));
  };
  const bytes = () => disk.copyOut("HOLTER.IMG");
  return {
    ...{ board, disk, shows, bytes },
    started: () => until("frames", () => board.isConverting),
    start() {
      board.powerOn();
      this.started();
    },
    /** Plays the seconds from `from` up to `to` of 8 kHz frames. */
    play: (fast, from = 0, to = Infinity) =>
      board.play(fast.subarray(...[from, to].map((at) => Math.round(at * 8000) * leads)), leads),
    /** Plays all of the frames. */
    cyclesPerSecond(fast) {
      const before = board.chip.core.cycles;
      board.play(fast, leads);
      return (board.chip.core.cycles - before) / (fast.length / leads / 8000);
    },
    stop() {
      board.batteryVolts = 3;
      shows("low battery");
      board.batteryVolts = 4.5;
    },
    /** The recording as a computer gets it, from a file system that is clean. */
    read() {
      disk.check();
      return new Card(memorySource("HOLTER.IMG", bytes()));
    },
  };
}

/** The 8 kHz frames of its first two leads. */
export async function firstMinuteOf(input) {
  const fast = new Int32Array(2 * 8000 * 60);
  const recording = await openInput(input, { leads: ["1", "2"] });
  for await (const block of digitise(recording, { kernel: adcKernel(), blockPeriods: 15_000 })) {
    fast.set(block.fast);
    break;
  }
  return fast;
}

/** All that a card holds, but for what only a board notes. */
export function contentsOf(card) {
  const { periods, beats, pulses, events, captures, warnings } = card;
  const signals = [
    ...card.readRecord(0, periods),
    card.readPace(0, periods),
    ...card.readKilohertz(0, periods),
  ].map((samples) => createHash("sha256").update(samples).digest("hex"));
  return { periods, beats, pulses, events, captures, warnings, signals };
}

export async function onV8(fast, leads) {
  const settings = { converters: 1, program: defaultProgram() };
  return recordWith(leads, (recorder) => recorder.feed(new Int16Array(), fast), settings);
}
