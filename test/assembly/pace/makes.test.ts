import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { decayingJump } from "../../../sim/patient/pulse";
import { record } from "../../../sim/player/record";
import { sampledAt } from "../../../sim/score/suites/pulses/stimuli";
import { recordWith } from "../../support/frames";
import { after, cardOf, heartOf, pulsesAt } from "../../support/pacing";
import { every, recordingOf } from "../../support/signals";

const seconds = 8.5;
const starts = every(0.800_013_7, 0.5, 8);
const wide = after(starts, 0.08);

function expectPulsesAt(card, times, withinSeconds = 0.000_25) {
  expect(card.pulses).toHaveLength(times.length);
  for (const [at, pulse] of card.pulses.entries())
    expect(Math.abs(pulse.seconds - times[at])).toBeLessThan(withinSeconds);
}

describe("a pulse counts once, at its time and width", () => {
  it.each([
    { riseMicros: 200 },
    { droop: 0.7, widthMs: 2 },
    { overshoot: 0.25, widthMs: 1 },
    { tail: "level", tailMs: 4, widthMs: 2, gapMs: 1 },
    { tail: "cut exponential", tailMs: 4, widthMs: 1, gapMs: 1.5, millivolts: -700 },
  ])("with %o", async (make) => {
    const card = await cardOf({ seconds, wide, transients: pulsesAt(starts, make) });
    expectPulsesAt(card, starts);
    for (const pulse of card.pulses)
      expect(Math.abs(pulse.widthMs - (make.widthMs ?? 0.5))).toBeLessThan(0.15);
  });

  it.each([2000, 4000, 8000, 128_000])("in a file sampled at %d Hz", async (rateHz) => {
    const transients = pulsesAt(starts, { millivolts: 300 });
    const card = await record(sampledAt(rateHz, heartOf({ seconds, wide }), transients));
    expectPulsesAt(card, starts);
    expect(card.beats).toHaveLength(starts.length);
  });

  it.each([4, 30, 80])("in a pair %d ms apart", async (millis) => {
    const later = after(starts, millis / 1000);
    const transients = [
      ...pulsesAt(starts, { millivolts: 150, widthMs: 1 }),
      ...pulsesAt(later, { millivolts: -8, gains: [1, 0.7] }),
    ];
    const card = await cardOf({ seconds, wide, transients });
    expectPulsesAt(
      card,
      starts.flatMap((first, at) => [first, later[at]]),
    );
    expect(
      card.pulses.map((pulse) => [pulse.chamber, pulse.electrodes, pulse.isSecondOfPair]),
    ).toEqual(
      starts.flatMap(() => [
        ["ventricular", "unipolar", false],
        ["ventricular", "bipolar", true],
      ]),
    );
    expect(card.beats.map((beat) => beat.label)).toEqual(starts.map(() => "/"));
  });
});

describe("is no pulse:", () => {
  it("a train of ventilation pulses, though each is as large as the pacing pulses among them", async () => {
    const blip = { millivolts: -4, widthMs: 0.05, riseMicros: 0, droop: 0, tail: "none" };
    const transients = [
      ...pulsesAt(every(0.050_001, 0.02, seconds), blip),
      ...pulsesAt(starts.slice(1), { millivolts: 2, widthMs: 0.1 }),
    ];
    expectPulsesAt(await cardOf({ seconds, wide, transients }), starts.slice(1));
  });

  it.each([
    ["an electrode's pop", 5, 0.05],
    ["a discharge through the skin", 50, 0.001],
    ["a spark", 300, 5e-6],
  ])("%s", async (_, millivolts, decaySeconds) => {
    const transients = starts.map((at) => decayingJump(at, millivolts, decaySeconds, [1, 0.4]));
    expect((await cardOf({ seconds, wide, transients })).pulses).toEqual([]);
  });

  it("a burst of wideband noise", async () => {
    const random = new Random(3);
    const bursts = (t) => (t % 1 > 0.8 ? 0.3 * random.normal() : 0);
    expect((await record(recordingOf(bursts, { seconds, rateHz: 8000 }))).pulses).toEqual([]);
  });
});

describe("the beat detector sees", () => {
  it.each([
    ["exponential", 4],
    ["exponential", 100],
    ["cut exponential", 60],
    ["level", 10],
    ["level", 25],
    ["level", 100],
    ["ramp", 50],
  ])(
    "each QRS and nothing else, behind 700 mV for 2 ms and a tail: %s, %d ms",
    async (tail, tailMs) => {
      const transients = pulsesAt(starts, {
        millivolts: 700,
        widthMs: 2,
        tail,
        tailMs,
        gapMs: 0.5,
      });
      const captured = wide.filter((_, at) => at < 4 || at > 7);
      const card = await cardOf({ seconds, wide: captured, transients });
      expect(card.beats).toHaveLength(captured.length);
      for (const [at, beat] of card.beats.entries())
        expect(Math.abs(beat.seconds - captured[at])).toBeLessThan(0.02);
      expect(card.events.map((event) => event.type)).toContain("pause");
    },
  );

  it("a narrow QRS with a unipolar pulse anywhere on it", async () => {
    const narrow = starts.slice(4).map((at, index) => at + 0.05 - 0.014 * index);
    const transients = pulsesAt(starts, { millivolts: -42, widthMs: 1, tailMs: 20 });
    const card = await cardOf({ seconds, wide: wide.slice(0, 4), narrow, transients });
    expect(card.beats).toHaveLength(starts.length);
    for (const [at, beat] of card.beats.slice(4).entries())
      expect(Math.abs(beat.seconds - narrow[at])).toBeLessThan(0.02);
  });
});

it("survives samples of any 32 bits, and keeps its pulses in order", async () => {
  const random = new Random(8);
  const periods = 6000;
  const fast = new Int32Array(periods * 32 * 2);
  // Silences let the noise estimate fall, so that each burst is searched.
  for (let at = 0; at < fast.length - 400; at += Math.floor(random.uniform(50, 4000))) {
    const shift = Math.floor(random.uniform(0, 20));
    for (let run = 0; run < 4; run++) {
      const end = at + Math.floor(random.uniform(2, 60));
      fast.fill(random.int32() >> shift, at, end);
      at = end;
    }
  }
  const slow = new Int16Array(periods * 2);
  const { pulses } = (await recordWith(2, (recorder) => recorder.feed(slow, fast))).read();
  expect(pulses.length).toBeGreaterThan(10);
  for (const [at, pulse] of pulses.slice(1).entries())
    expect(pulse.seconds).toBeGreaterThan(pulses[at].seconds);
});
