// Whatever has happened to the electrodes, the default detector finds the heart again.

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { openInput } from "../../../sim/player/input";
import { record } from "../../../sim/player/record";
import {
  beatsAt,
  conducted,
  eventsOf,
  expectBeats,
  listen,
  signalOf,
  ventricular,
} from "../../support/heart";
import { drawHeart, drawMishaps, MISHAPS } from "../../support/mishaps";
import { dataPath, has } from "../../support/needs";
import { every, gaussian } from "../../support/signals";

function forSeeds(runs, check) {
  const property = fc.asyncProperty(fc.noShrink(fc.nat()), (seed) => check(new Random(seed)));
  return fc.assert(property, { seed: 24, numRuns: runs });
}

describe("after any start or interruption", () => {
  it.each([
    ["the 250 Hz path", 120, { fastPath: false }],
    ["one converter, where steps may pass for pulses", 15, { converters: 1 }],
  ])("by %s, 99 in 100 beats are found from 10 s into an ECG of 0.2 to 5 mV", (_, runs, path) =>
    forSeeds(runs, async (random) => {
      const start = random.pick([0, 0, random.uniform(1, 20)]);
      const mishaps = drawMishaps(random);
      const back = start + mishaps.seconds;
      const heart = drawHeart(random, back + 25);
      const [before, after] = [random.logUniform(0.2, 5), random.logUniform(0.2, 5)];
      const gains = [1, random.uniform(-1, 1), random.uniform(-1, 1)];
      const pickUps = [1, random.uniform(-1, 1), random.uniform(-1, 1)];
      const signal = (t, lead) =>
        t >= start && t < back
          ? pickUps[lead] * mishaps.signal(t - start)
          : gains[lead] * (t < start ? before : after) * heart.signal(t) + 0.005 * random.normal();
      const leads = random.pick([1, 1, 2, 3]);
      const card = await listen(signal, back + 25, { leads, rateHz: 360, ...path });
      const due = heart.beats.filter((at) => at > back + 10 && at < back + 24.5);
      const missed = due.filter((at) => !card.beats.some((b) => Math.abs(b.seconds - at) < 0.15));
      expect(missed.length).toBeLessThanOrEqual(0.01 * due.length);
    }),
  );

  it("two artefacts 190 ms apart do not set the rhythm for ever", async () => {
    const beats = beatsAt(every(0.5, 4, 30), conducted({ squeeze: 0.7 }));
    // In this much noise no beat is plain enough to pay for being out of that rhythm.
    const ecg = signalOf(beats, 0.09);
    const plug = (t) => gaussian(t - 2, 0.012) - gaussian(t - 2.19, 0.012);
    const card = await listen((t) => plug(t) + 0.5 * ecg(t), 30);
    const found = beats.filter((beat) =>
      card.beats.some((b) => Math.abs(b.seconds - beat.seconds) < 0.02),
    );
    expect(found.length).toBeGreaterThan(0.8 * beats.length);
  });

  it("a wide QRS of a P wave's size is told by its T wave, after taps that passed for a heart", async () => {
    const taps = beatsAt(every(0.6, 0.5, 12), (at) => 3 * gaussian(at, 0.012));
    const beats = beatsAt(every(0.9, 12.5, 35), (at) => 0.18 * ventricular(at));
    const card = await listen(signalOf([...taps, ...beats], 0.005), 35);
    expectBeats(card, beats, { except: [0, 19], withinMs: 16 });
  });

  it.skipIf(!has.data)("electrodes put on after 9 s give their beats, and no pause", async () => {
    const card = await record(await openInput(dataPath("cases/field/electrodes-put-on.csv")));
    expect(card.beats.filter(({ seconds }) => seconds > 13.5).length).toBeGreaterThanOrEqual(70);
    expect(eventsOf(card, "pause")).toEqual([]);
  });
});

it("a ventricular standstill is a pause, whatever its P waves and the beats before", () =>
  forSeeds(40, async (random) => {
    const heart = drawHeart(random, 20);
    const last = heart.beats.findLast((at) => at < 19);
    const [mv, pMv] = [random.logUniform(1.2, 3), random.pick([1, -1]) * random.uniform(0.05, 0.2)];
    const [sigma, recovery] = [random.uniform(0.02, 0.03), random.uniform(0, 0.2)];
    const pWave = (at) => pMv * (gaussian(at, sigma) - recovery * gaussian(at - 0.2, 0.07));
    const pWaves = signalOf(beatsAt(every(60 / random.uniform(50, 130), last + 0.8, 45), pWave));
    const end = last + Math.min(0.6 * heart.cycle, 0.6);
    const ecg = (t) => heart.signal(Math.min(t, end)) * Math.exp(Math.min(end - t, 0) / 0.1);
    const card = await listen((t) => mv * ecg(t) + pWaves(t), 45, { rateHz: 360 });
    expect(card.beats.filter(({ seconds }) => seconds > last + 0.5)).toEqual([]);
    expect(eventsOf(card, "pause").at(-1)).toMatchObject({
      startSeconds: expect.closeTo(last, 0),
      endSeconds: expect.closeTo(45, 0),
    });
  }));

describe("before a heart has beaten", () => {
  it("hum of any size gives no beat, no pause and no fibrillation", () =>
    forSeeds(40, async (random) => {
      const hum = MISHAPS.hum(random, random.logUniform(0.05, 100));
      const card = await listen((t) => hum(t) + 0.005 * random.normal(), 20);
      expect(card.beats).toEqual([]);
      expect(card.events.filter(({ type }) => type !== "noise")).toEqual([]);
    }));

  it("nor does hum with a tone at half its frequency, which the band-pass lets through", async () => {
    const [random, turn] = [new Random(1), 2 * Math.PI * 49.9];
    const hum = (t) => 1.6 * Math.sin(turn * t) + 0.07 * Math.sin((turn * t) / 2);
    expect((await listen((t) => hum(t) + 0.01 * random.normal(), 20)).beats).toEqual([]);
  });

  it.each(["flat", "hiss", "saturation", "hum", "noise", "steps", "settling"])(
    "no pause begins in %s, or in the quiet after it",
    (kind) =>
      forSeeds(6, async (random) => {
        const mishap = MISHAPS[kind](random, random.logUniform(0.05, 300));
        const ecg = signalOf(beatsAt(every(0.8, 14, 22)));
        const card = await listen((t) => (t > 3 && t < 8 ? mishap(t - 3) : ecg(t)), 22);
        expect(eventsOf(card, "pause")).toEqual([]);
        expect(card.beats.at(-1).seconds).toBeCloseTo(21.2, 1);
      }),
  );

  it("a pause right after the first beat counts, once the second has confirmed it", async () => {
    const card = await listen(signalOf(beatsAt([3, ...every(0.8, 6, 12)])), 12);
    expect(eventsOf(card, "pause")).toMatchObject([
      { startSeconds: expect.closeTo(3, 1), endSeconds: expect.closeTo(6, 1) },
    ]);
  });

  it("beats whose raised ST segment makes a step are a heart too", async () => {
    const injured = (at) => 1 / (1 + Math.exp(-at / 0.004)) / (1 + Math.exp((at - 0.28) / 0.03));
    const card = await listen(signalOf(beatsAt(every(0.8, 0.5, 12), injured)), 20);
    expect(eventsOf(card, "pause")).toMatchObject([{ startSeconds: expect.closeTo(11.7, 0) }]);
  });
});
