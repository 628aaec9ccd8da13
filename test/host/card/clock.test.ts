// A card whose board has noted how its converter's clock ran is read in true time.

import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Setting, Status } from "../../../assembly/contract/abi";
import { NoteKind } from "../../../assembly/contract/card";
import { MISSING } from "../../../assembly/contract/signal";
import { joinBytes, memorySource } from "../../../host/base/bytes";
import { Card } from "../../../host/card/card";
import { Clock } from "../../../host/card/clock";
import { resamplePace } from "../../../host/card/resample";
import { CardSamples } from "../../../host/card/samples";
import { Scan } from "../../../host/card/scan";
import { instantiateFirmware } from "../../../host/recorder/engine/v8";
import { firmwareModule } from "../../../host/recorder/engines";
import { holter, scratchFolder } from "../../support/cli";
import { conducted } from "../../support/heart";
import { firstDifference } from "../../support/signals";

const path = scratchFolder();
const beat = conducted();
/** A heart at 60 a minute, with an R peak at each half second. */
const ecg = (seconds) => beat((seconds % 1) - 0.5);

/** Records as a board would whose periods take `share` of their time. Every time given is true. */
async function recordAt(share, seconds, { signal = ecg, pressAt, tellsClock = true } = {}) {
  const firmware = await instantiateFirmware(firmwareModule());
  const blocks = [];
  const drain = () => {
    for (; firmware.blocksWaiting() > 0; firmware.releaseBlock())
      blocks.push(new Uint8Array(firmware.memory.buffer, firmware.blockAddress(), 512).slice());
  };
  firmware.configure(Setting.FastPath, 0);
  firmware.start();
  const periodSeconds = share / 250;
  for (let period = 0; period * periodSeconds < seconds; period++) {
    if (tellsClock && period % 15_000 === 1000)
      firmware.noteClock(Math.round(period * 4 * (share - 1)));
    if (period === Math.round(pressAt / periodSeconds)) firmware.pressButton();
    const millivolts = signal(period * periodSeconds);
    firmware.pushSlowFrame(Number.isNaN(millivolts) ? MISSING : Math.round(200 * millivolts), 0, 0);
    drain();
  }
  while (firmware.stop() === Status.Again) drain();
  drain();
  const source = memorySource("card", joinBytes(blocks));
  return Object.assign(new Card(source), { source });
}

describe("a converter that is 1.5% out", () => {
  it.each([0.985, 1.015])("at %d, a press after an hour reads within 10 ms", async (share) => {
    const card = await recordAt(share, 3605, { pressAt: 3600 });
    expect(card.events).toMatchObject([
      { type: "button", startSeconds: expect.closeTo(3600, 1.7) },
    ]);
    expect(card.beats).toHaveLength(3605);
    const errors = card.beats.map(({ seconds }, at) => Math.abs(seconds - at - 0.5));
    expect(Math.max(...errors)).toBeLessThan(0.009);
  });

  it("a card that does not say so reads as before", async () => {
    const card = await recordAt(0.985, 110, { pressAt: 98.5, tellsClock: false });
    expect(card.events).toMatchObject([{ type: "button", startSeconds: 100 }]);
    expect(card.clock.errorPercent).toBeUndefined();
  });

  it.each([10, 90])("its record keeps a wave of %d Hz, however it is read", async (hertz) => {
    const sine = (seconds) => 5 * Math.sin(2 * Math.PI * hertz * seconds);
    const card = await recordAt(1.015, 70, { signal: sine });
    const [whole] = card.readRecord(100, 17_000);
    const errors = Array.from(whole, (counts, at) => Math.abs(counts / 200 - sine(0.4 + at / 250)));
    expect(Math.max(...errors)).toBeLessThan(0.01 * 5);
    // A second thread reads pieces, without the notes.
    const scan = new Scan(card.source, { skipsNotes: true });
    const [piece] = new CardSamples(card.source, scan, 1).readRecord(16_100, 500);
    expect(firstDifference(piece, whole.subarray(16_000, 16_500))).toBe(-1);
  });

  it("a lead is missing from the record for just as long as its event says", async () => {
    const signal = (seconds) => (seconds > 20 && seconds < 23 ? Number.NaN : ecg(seconds));
    const card = await recordAt(0.985, 30, { signal });
    const [samples] = card.readRecord(0, card.periods);
    const missing = [samples.indexOf(MISSING), samples.lastIndexOf(MISSING) + 1];
    const [{ startSeconds, endSeconds }] = card.events;
    expect(missing.map((period) => period / 250)).toEqual([startSeconds, endSeconds]);
    expect([startSeconds, endSeconds]).toEqual([expect.closeTo(20, 2), expect.closeTo(23, 2)]);
  });

  it("the reading has the true rate and intervals, and says what was corrected", async () => {
    const read = async (share) => {
      const { source } = await recordAt(share, 30);
      writeFileSync(path("card.img"), source.read(0, source.size));
      return JSON.parse(holter("read", path("card.img"), "--json", "--out", path("out")).stdout);
    };
    const [drifting, exact] = [await read(0.97), await read(1)];
    expect(drifting.clock).toEqual({ errorPercent: 3.093, isCorrected: true });
    expect(exact.clock).toEqual({ errorPercent: 0, isCorrected: false });
    expect(drifting.heartRate.meanBpm).toBeCloseTo(60, 1);
    expect(Math.abs(drifting.intervals.qtMs - exact.intervals.qtMs)).toBeLessThanOrEqual(4);
  });
});

describe("the clock's readings", () => {
  const clockOf = (...readings) =>
    new Clock(readings.map(([period, ...fields]) => ({ kind: NoteKind.Clock, period, fields })));

  it("are followed as the rate changes, and the last rate holds on", () => {
    const clock = clockOf([1000, 1000, 40], [2000, 2000, 0]);
    expect([500, 1000, 2000, 3000].map((at) => clock.actual(at))).toEqual([505, 1010, 2000, 2990]);
    expect([...clock.positions(1010, 1)]).toEqual([1000]);
  });

  it("begin afresh at a restart, and add to what went before", () => {
    const clock = clockOf([1000, 1000, 40], [3000, 1000, 80]);
    expect([2000, 3000].map((at) => clock.actual(at))).toEqual([2020, 3040]);
  });

  it("that cannot be true are left out", () => {
    const wild = [[1500, 1500, 9000], [1600], [1700, -5, 0], [1800, 9999, 0], [900, 900, 0]];
    expect(clockOf([1000, 1000, 40], ...wild, [2000, 2000, 80]).actual(2000)).toBe(2020);
  });

  it("leave the samples as they are where two crystals would differ as much", () => {
    expect(clockOf([1000, 1000, 1], [1e6, 1e6, 300]).isCorrected).toBe(false);
  });

  it.each([0.95, 1.05])("neither lose nor double a peak of the pace channel, at %d", (step) => {
    const positions = Float64Array.from({ length: 101 }, (_, at) => 2 + at * step);
    for (let peak = 10; peak < 90; peak++) {
      const levels = resamplePace(new Int32Array(120).fill(1).with(peak, 500), positions);
      expect(levels.filter((level) => level === 500)).toHaveLength(1);
    }
  });
});
