// The card under power cuts, damage, stalls and lack of room.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { MISSING } from "../../../assembly/contract/signal";
import { Random } from "../../../host/base/random";
import { MISSING_IN_CAPTURE } from "../../../host/card/card";
import { VirtualFlash } from "../../../sim/frontend/flash";
import { convert, feedPeriods, kilohertzOf, recordWith } from "../../support/frames";
import { ecgOf, every, firstDifference, leadOf, recordingOf } from "../../support/signals";

const SECONDS = 60;
const PERIODS = SECONDS * 250;
const beatTimes = every(0.8, 0.3, SECONDS);

/** A minute of ECG with a capture in it, and how to record it a tenth of a second at a time. */
async function subject(leads) {
  const frames = await convert(recordingOf(ecgOf(beatTimes), { seconds: SECONDS, leads }));
  const record = every(1, 0, leads).map((lead) => leadOf(frames.slow, lead, leads));
  const kilohertz = record.map((_, lead) => kilohertzOf(frames.fast, lead, leads));
  /** `before(period)` is called before each piece, and stops the feeding by returning false. */
  const run = (options = {}, before = () => true) =>
    recordWith(
      leads,
      async (recorder) => {
        for (let at = options.restart?.period ?? 0; at < PERIODS && before(at); at += 25) {
          if (at === 5000) await recorder.pressButton();
          await feedPeriods(recorder, frames, leads, at, at + 25);
        }
      },
      options,
    );
  /** Checks that every sample on the card is right, and returns the periods that it lacks. */
  const lostOn = (card) => {
    const stored = card.readRecord(0, PERIODS);
    for (const [lead, samples] of card.readKilohertz(0, PERIODS).entries()) {
      expect(
        samples.every((value, at) => value === MISSING_IN_CAPTURE || value === kilohertz[lead][at]),
      ).toBe(true);
      expect(
        stored[lead].every((value, at) => value === MISSING || value === record[lead][at]),
      ).toBe(true);
    }
    return every(1, 0, PERIODS).filter((at) => stored[0][at] === MISSING);
  };
  return { leads, run, lostOn, whole: await run() };
}

const subjects = await Promise.all([1, 2, 3].map(subject));
const anySubject = fc.nat(2).map((at) => subjects[at]);
const share = fc.nat(9999).map((part) => part / 10_000);
const gapsOf = (card) => card.events.filter((event) => event.type === "gap");
const isInGap = (card, seconds) =>
  gapsOf(card).some((gap) => seconds >= gap.startSeconds && seconds < gap.endSeconds);

function copyOf(flash) {
  const copy = new VirtualFlash();
  copy.write(flash.bytes);
  return copy;
}

describe("a power cut at any byte", () => {
  it("loses at most the last 10 s; a restart appends, and the gap shows", async () => {
    await fc.assert(
      fc.asyncProperty(anySubject, share, async ({ run, lostOn, whole }, when) => {
        const flash = new VirtualFlash();
        flash.cutPowerAfter(3072 + Math.floor(when * 0.7 * whole.bytes.length));
        let cutPeriod = 0;
        await run({ flash }, (at) => {
          cutPeriod = at;
          return flash.hasPower;
        });
        const cut = flash.read();
        expect(cut.warnings.join()).toMatch(/without a stop/);
        expect(lostOn(cut)[0]).toBeGreaterThan(cutPeriod - 2500);
        expect(cut.beats.at(-1).seconds).toBeGreaterThan(cutPeriod / 250 - 10);

        flash.restorePower();
        const restart = cut.restartAt(cutPeriod + 500);
        const card = (await run({ flash, restart })).read();
        expect(card.periods).toBe(PERIODS);
        expect(lostOn(card)).toEqual(every(1, cut.periods, restart.period));
        expect(gapsOf(card)).toMatchObject([{ endSeconds: restart.period / 250 }]);
        expect(card.beats.at(-1).seconds).toBeCloseTo(beatTimes.at(-1), 1);
      }),
      { numRuns: 20 },
    );
  });
});

describe("a damaged block", () => {
  function expectOnlyItsSpanLost({ whole, lostOn }, block, spoil) {
    const flash = copyOf(whole);
    spoil(flash);
    const header = Buffer.from(whole.bytes.subarray(block * 512, block * 512 + 16));
    const first = header.readUInt32LE(8);
    const isTimeline = (header[3] & 7) === 0;
    const card = flash.read();
    expect(lostOn(card)).toEqual(
      isTimeline ? every(1, first, first + header.readUInt16LE(12)) : [],
    );
    expect(card.warnings.join()).toMatch(/1 damaged block/);
    expect(card.leads).toEqual(whole.read().leads);
    const isKept = ({ seconds }) => seconds < card.durationSeconds && !isInGap(card, seconds);
    expect(card.beats.filter(isKept)).toEqual(whole.read().beats.filter(isKept));
    for (const gap of gapsOf(card))
      expect(gap.startSeconds).toBeGreaterThanOrEqual(first / 250 - 2.001);
    expect(card.captures).toHaveLength(1);
  }

  it("costs only its own span, whichever bit flips or wherever it is torn", () => {
    fc.assert(
      fc.property(anySubject, share, fc.nat(4095), fc.boolean(), (chosen, where, bit, isTorn) => {
        const block = Math.floor((where * chosen.whole.bytes.length) / 512);
        expectOnlyItsSpanLost(chosen, block, (flash) =>
          isTorn ? flash.tear(block, 1 + (bit % 500)) : flash.flipBit(block * 4096 + bit),
        );
      }),
    );
  });

  it.each([0, 1, 2, 3])("costs only its own span when it is block %d", (block) => {
    expectOnlyItsSpanLost(subjects[1], block, (flash) => flash.flipBit(block * 4096 + 17));
  });
});

describe("a slow card", () => {
  const stalled = async ({ run }, from, periods) => {
    const flash = new VirtualFlash();
    await run({ flash }, (at) => {
      flash.isStalled = at >= from && at < from + periods;
      return true;
    });
    return flash.read();
  };

  it("loses nothing for 2 s", async () => {
    await fc.assert(
      fc.asyncProperty(anySubject, fc.nat(PERIODS), async (chosen, from) => {
        const card = await stalled(chosen, from, 500);
        expect(chosen.lostOn(card)).toEqual([]);
        expect(card.beats).toEqual(chosen.whole.read().beats);
        expect(card.readKilohertz(3000, 4000)[0]).not.toContain(MISSING_IN_CAPTURE);
      }),
      { numRuns: 15 },
    );
  });

  it("loses nothing for 2 s of three leads of full-scale noise, during a capture", async () => {
    const random = new Random(3);
    const slow = Int16Array.from({ length: 3 * 1500 }, () => random.uniform(-32767, 32767));
    const frames = { slow, fast: new Int32Array(32 * slow.length) };
    const flash = await recordWith(3, async (recorder, card) => {
      await feedPeriods(recorder, frames, 3, 0, 500);
      await recorder.pressButton();
      card.isStalled = true;
      await feedPeriods(recorder, frames, 3, 500, 1000);
      card.isStalled = false;
      await feedPeriods(recorder, frames, 3, 1000, 1500);
    });
    expect(firstDifference(flash.read().readRecord(0, 1500)[2], leadOf(slow, 2, 3))).toBe(-1);
  });

  it("has its loss recorded when it stalls for longer", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.nat(3000),
        fc.integer({ min: 8000, max: 11_000 }),
        async (from, periods) => {
          const card = await stalled(subjects[2], from, periods);
          const lost = subjects[2].lostOn(card);
          const noted = card.events.filter((event) => event.type === "data-loss");
          expect(noted).toMatchObject([
            { startSeconds: lost[0] / 250, endSeconds: (lost.at(-1) + 1) / 250 },
          ]);
          expect(lost.at(-1)).toBeLessThan(from + periods + 25);
          expect(card.warnings.join()).toMatch(/too slow/);
        },
      ),
      { numRuns: 10 },
    );
  });
});

describe("a full card", () => {
  it("stops cleanly and reads whole", async () => {
    await fc.assert(
      fc.asyncProperty(fc.integer({ min: 8, max: 30 }), async (capacity) => {
        const { run, lostOn } = subjects[2];
        const card = (await run({ flash: new VirtualFlash(capacity) })).read();
        expect(lostOn(card)).toEqual(every(1, card.periods, PERIODS));
        expect(card.warnings).toEqual([expect.stringContaining("the card was full")]);
        expect(card.size.bytes / 512).toBeGreaterThanOrEqual(capacity - 4);
      }),
      { numRuns: 15 },
    );
  });

  it("gives up captures before the record", async () => {
    const { run, whole } = subjects[2];
    const recordBlocks = (await run({ captureSecondsPerHour: 0 })).bytes.length / 512;
    const capacity = Math.floor(whole.bytes.length / 512 - 0.3 * recordBlocks);
    const card = (await run({ flash: new VirtualFlash(capacity) })).read();
    expect(card.captures[0].endSeconds).toBeLessThan(28);
    expect(card.durationSeconds).toBeGreaterThan(card.captures[0].endSeconds + 10);
  });
});
