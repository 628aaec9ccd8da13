import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Setting, Status } from "../../assembly/contract/abi";
import { MISSING } from "../../assembly/contract/signal";
import { InProcessEngine } from "../../host/recorder/engine/in-process";
import { frameTransport } from "../../host/recorder/engine/transport";
import { instantiateFirmware } from "../../host/recorder/engine/v8";
import { firmwareModule, openEngine } from "../../host/recorder/engines";
import { convert, feedPeriods, recordWith } from "../support/frames";
import { ecgOf, every, firstDifference, flatPulse, recordingOf } from "../support/signals";

const LEADS = 3;
const PERIODS = 6000;
const beats = every(0.8, 0.5, 24).filter((at) => at < 10 || at > 13);
const frames = await convert(
  recordingOf(ecgOf(beats), {
    seconds: 24,
    leads: LEADS,
    transients: beats.flatMap((at) => flatPulse(at - 0.05, [5, -20, 1], 0.4)),
  }),
);
const whole = await recordWith(LEADS, (recorder) => recorder.feed(frames.slow, frames.fast));

it("a board's notes need a running recorder, and a lead that it has", async () => {
  const firmware = await instantiateFirmware(firmwareModule());
  const notes = (lead) => [firmware.noteClock(1), firmware.noteSelfTest(lead, 0, 1, 1000, 1, 1)];
  expect(notes(0)).toEqual([Status.WrongState, Status.WrongState]);
  firmware.start();
  expect([...notes(0), notes(1)[1]]).toEqual([Status.Ok, Status.Ok, Status.OutOfRange]);
});

describe("the card does not depend on how the input is cut", () => {
  it("has beats, pulses and a capture to get wrong", () => {
    const card = whole.read();
    expect(card.beats).toHaveLength(beats.length);
    expect(card.pulses).toHaveLength(beats.length);
    expect(card.captures).toHaveLength(1);
  });

  it("in blocks of any size, with either converter ahead", async () => {
    const cuts = fc.array(
      fc.tuple(fc.integer({ min: 1, max: 3000 }), fc.integer({ min: -4, max: 4 })),
      { minLength: 1 },
    );
    await fc.assert(
      fc.asyncProperty(cuts, async (sizes) => {
        const flash = await recordWith(LEADS, async (recorder) => {
          for (let fast = 0, slow = 0, turn = 0; slow < PERIODS || fast < PERIODS * 32; turn++) {
            const [size, skew] = sizes[turn % sizes.length];
            const fastEnd = fast + size;
            const slowEnd =
              fastEnd >= PERIODS * 32 ? PERIODS : Math.max(slow, (fastEnd >> 5) + skew);
            await recorder.feed(
              frames.slow.subarray(slow * LEADS, slowEnd * LEADS),
              frames.fast.subarray(fast * LEADS, fastEnd * LEADS),
            );
            [fast, slow] = [fastEnd, slowEnd];
          }
        });
        expect(firstDifference(flash.bytes, whole.bytes)).toBe(-1);
      }),
      { numRuns: 15 },
    );
  });

  it("a frame at a time, with blocks read by the word", async () => {
    const firmware = await instantiateFirmware(firmwareModule());
    const engine = new InProcessEngine(firmware, frameTransport(firmware));
    const flash = await recordWith(LEADS, (recorder) => recorder.feed(frames.slow, frames.fast), {
      engine,
    });
    expect(firstDifference(flash.bytes, whole.bytes)).toBe(-1);
  });

  it("when it keeps only beats, and so takes frames in runs, with a lead that comes off", async () => {
    const slow = frames.slow.map((sample, at) =>
      at % LEADS === 1 && at % 5000 > 4700 ? MISSING : sample,
    );
    const firmware = await instantiateFirmware(firmwareModule());
    const [byBlock, byFrame] = await Promise.all(
      [undefined, new InProcessEngine(firmware, frameTransport(firmware))].map((engine) =>
        recordWith(LEADS, (recorder) => recorder.feed(slow, new Int32Array()), {
          engine,
          fastPath: false,
          storeSamples: false,
        }),
      ),
    );
    expect(byBlock.read().events.map(({ type }) => type)).toContain("lead-off");
    expect(firstDifference(byBlock.bytes, byFrame.bytes)).toBe(-1);
  });

  it("with a gap declared in any pieces", async () => {
    const withGap = (pieces) =>
      recordWith(LEADS, async (recorder) => {
        await feedPeriods(recorder, frames, LEADS, 0, 3500);
        for (const periods of pieces) await recorder.skip(periods);
        await feedPeriods(recorder, frames, LEADS, 3500, PERIODS);
      });
    expect((await withGap([1, 700, 3, 1296])).bytes).toEqual((await withGap([2000])).bytes);
  });

  it("on a firmware that has recorded before", async () => {
    const engine = await openEngine();
    await recordWith(2, (recorder) => feedPeriods(recorder, frames, 2, 0, 4321), { engine });
    const flash = await recordWith(LEADS, (recorder) => recorder.feed(frames.slow, frames.fast), {
      engine,
    });
    expect(firstDifference(flash.bytes, whole.bytes)).toBe(-1);
  });
});

describe("wrong calls", () => {
  it("return an error code", async () => {
    const firmware = await instantiateFirmware(firmwareModule());
    expect(firmware.configure(Setting.Leads, 0)).toBe(Status.OutOfRange);
    expect(firmware.configure(Setting.Leads, 4)).toBe(Status.OutOfRange);
    expect(firmware.configure(99, 1)).toBe(Status.UnknownSetting);
    expect(firmware.attachByte(0, 256)).toBe(Status.OutOfRange);
    expect(firmware.pushSlowFrame(0, 0, 0)).toBe(Status.WrongState);
    expect(firmware.stop()).toBe(Status.WrongState);
    expect(firmware.releaseBlock()).toBe(Status.WrongState);
    expect(firmware.start()).toBe(Status.Ok);
    expect(firmware.start()).toBe(Status.WrongState);
    expect(firmware.configure(Setting.Leads, 2)).toBe(Status.WrongState);
    expect(firmware.commitSlow(-1)).toBe(Status.OutOfRange);
    expect(firmware.commitFast(firmware.fastRoom() + 1)).toBe(Status.InputFull);
    expect(firmware.skip(-1)).toBe(Status.OutOfRange);
  });
});
