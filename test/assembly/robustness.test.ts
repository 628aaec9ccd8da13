// Nothing that a board can do makes the firmware trap, and its clock holds for 30 days.

import fc from "fast-check";
import { expect, it } from "vitest";
import { SETTING_COUNT, Setting, Status } from "../../assembly/contract/abi";
import { FAST_MAX, FAST_MISSING, MISSING } from "../../assembly/contract/signal";
import { Random } from "../../host/base/random";
import { parseBlock } from "../../host/card/block";
import { instantiateFirmware } from "../../host/recorder/engine/v8";
import { firmwareModule } from "../../host/recorder/engines";
import { convert, recordWith } from "../support/frames";
import { ecgOf, every, flatPulse, recordingOf } from "../support/signals";

const EXTREMES = [0, 1, -1, 32767, MISSING, FAST_MAX, FAST_MISSING, 2 ** 31 - 1, -(2 ** 31)];

/** A run of samples of one kind: held, noisy, spiky or square, small or past any converter's range. */
function wildSignal(random) {
  const pick = (list) => list[Math.floor(random.uniform(0, list.length))];
  const size = 2 ** random.uniform(0, 31);
  const cycle = Math.ceil(2 ** random.uniform(1, 13));
  const level = pick(EXTREMES);
  return pick([
    () => level,
    () => pick(EXTREMES),
    () => size * random.uniform(-1, 1),
    (at) => (at % cycle < 4 ? size : 0),
    (at) => (at % cycle < cycle / 2 ? size : -size),
  ]);
}

function drain(firmware) {
  while (firmware.blocksWaiting() > 0) {
    const block = parseBlock(new Uint8Array(firmware.memory.buffer, firmware.blockAddress(), 512));
    if (typeof block === "string") throw new Error(`the firmware wrote a block that is ${block}`);
    firmware.releaseBlock();
  }
}

function feed(firmware, periods, random) {
  const [slow, fast] = [wildSignal(random), wildSignal(random)];
  const isDraining = random.uniform() < 0.8;
  for (let period = 0; period < periods; period++) {
    firmware.pushSlowFrame(slow(period), slow(period + 1), -slow(period));
    for (let at = period * 32; at < period * 32 + 32; at++)
      firmware.pushFastFrame(fast(at), fast(at + 2), -fast(at));
    if (isDraining) drain(firmware);
  }
}

it("no samples make it trap, write a bad block, or touch memory that it did not declare", async () => {
  const starts = fc.constantFrom(0, 3, 536_870_000, 1_059_990_000);
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.integer({ min: 1, max: 3 }),
      fc.nat(7),
      starts,
      async (seed, leads, flags, first) => {
        const firmware = await instantiateFirmware(firmwareModule());
        const random = new Random(seed);
        firmware.configure(Setting.Leads, leads);
        firmware.configure(Setting.Detector, Number(flags === 0));
        firmware.configure(Setting.FastPath, Number(flags !== 1));
        firmware.configure(Setting.RecordFilter, Number(flags > 5));
        firmware.configure(Setting.Converters, flags === 2 || flags === 7 ? 1 : 2);
        firmware.configure(Setting.FirstPeriod, first);
        expect(firmware.start()).toBe(Status.Ok);
        for (let run = 0; run < 12; run++) {
          feed(firmware, 2 ** random.uniform(0, 11), random);
          if (random.uniform() < 0.3) firmware.skip(2 ** random.uniform(0, 12));
        }
        for (let calls = 0; firmware.stop() === Status.Again; calls++) {
          expect(calls).toBeLessThan(1000);
          drain(firmware);
        }
        const beyond = new Uint8Array(firmware.memory.buffer, firmware.staticBytes());
        expect(beyond.every((byte) => byte === 0)).toBe(true);
      },
    ),
    { numRuns: 100 },
  );
});

it("no order of calls, with any arguments, makes it trap or spoils the next recording", async () => {
  const firmware = await instantiateFirmware(firmwareModule());
  const names = Object.keys(firmware).filter((name) => name !== "memory");
  const argument = fc.oneof(
    fc.nat(SETTING_COUNT),
    fc.nat(300),
    fc.integer(),
    fc.constantFrom(...EXTREMES),
  );
  const call = fc.tuple(
    fc.constantFrom(...names, "start", "start", "configure"),
    argument,
    argument,
    argument,
  );
  fc.assert(
    fc.property(fc.array(call, { maxLength: 400, size: "max" }), (calls) => {
      for (const [name, ...values] of calls) firmware[name](...values);
      drain(firmware);
      expect([
        firmware.reset(),
        firmware.start(),
        firmware.pushSlowFrame(0, 0, 0),
        firmware.reset(),
      ]).toEqual([0, 0, 0, 0]);
    }),
    { numRuns: 200 },
  );
});

it("times stay right across 30 days, and where a count at 8 kHz or 1 kHz would wrap", async () => {
  const beats = every(0.8, 0.5, 20);
  const transients = beats.flatMap((at) => flatPulse(at - 0.0601, [20], 0.5));
  const { slow, fast } = await convert(recordingOf(ecgOf(beats), { seconds: 20, transients }));
  const starts = [0, 2 ** 26 - 2500, 2 ** 27 - 2500, 2 ** 29 - 2500, 30 * 86_400 * 250];
  const flash = await recordWith(1, async (recorder) => {
    for (const [at, start] of starts.entries()) {
      if (at > 0) await recorder.skip(start - starts[at - 1] - 5000);
      await recorder.pressButton();
      await recorder.feed(slow, fast);
    }
  });
  const card = flash.read();
  const everywhere = (times, digits) =>
    starts.flatMap((start) => times.map((at) => expect.closeTo(start / 250 + at, digits)));
  expect(card.durationSeconds).toBe(30 * 86_400 + 20);
  expect(card.beats.map((beat) => beat.seconds)).toEqual(everywhere(beats, 1.5));
  expect(card.pulses.map((pulse) => pulse.seconds + 0.0601)).toEqual(everywhere(beats, 4));
  expect(card.captures.map((capture) => capture.firstPeriod)).toEqual(starts);
  expect(card.readRecord(starts.at(-1), 5000)[0]).toEqual(slow);
});
