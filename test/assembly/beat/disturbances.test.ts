// The default detector under each disturbance. Beats must be right again within 5 s of one.

import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import {
  beatsAt,
  conducted,
  eventsOf,
  expectBeats,
  labelsOf,
  listen,
  signalOf,
  ventricular,
} from "../../support/heart";
import { every, flatPulse, gaussian } from "../../support/signals";

const sinus = beatsAt(every(0.8, 0.4, 40));
const within = (seconds, from, to) => seconds >= from && seconds < to;
const span = (from, to, digits = 0) => ({
  startSeconds: expect.closeTo(from, digits),
  endSeconds: expect.closeTo(to, digits),
});

describe("a change of size or sign", () => {
  it.each([1, -1, 0.15, 5])(
    "a QRS of %d mV is found from the first beat to the last",
    async (mv) => {
      for (const fastPath of [false, true]) {
        const beats = beatsAt(every(0.98, 0.1, 10));
        const ecg = signalOf(beats);
        const card = await listen((t) => mv * ecg(t), 10, { fastPath });
        expectBeats(card, beats);
        expect(labelsOf(card.beats)).toBe(labelsOf(beats));
        expect(card.events).toEqual([]);
      }
    },
  );

  it.each([
    [1, -1],
    [1, 0.15],
    [5, 0.15],
    [0.15, 5],
  ])("from %d mV to %d mV", async (before, after) => {
    const ecg = signalOf(sinus);
    const card = await listen((t) => (t < 20 ? before : after) * ecg(t), 40);
    expectBeats(card, sinus, { except: [20, 25] });
    expect(labelsOf(card.beats.filter((beat) => beat.seconds > 25))).toMatch(/^N+$/);
  });
});

describe("a hard shape", () => {
  it("small, blunt beats come back after a large ectopic one among the first", async () => {
    const small = beatsAt(every(0.76, 0.5, 20), (at) => 0.2 * gaussian(at, 0.02));
    const beats = small.with(3, { seconds: 2.5, label: "V", shape: ventricular });
    expectBeats(await listen(signalOf(beats, 0.02), 20), beats, {
      except: [2.6, 6.5],
      withinMs: 16,
    });
  });

  it("a wide QRS that shrinks to the size of a P wave", async () => {
    const beats = beatsAt(every(0.8, 0.4, 40), ventricular);
    const ecg = signalOf(beats);
    const card = await listen((t) => (t < 20 ? 1 : 0.12) * ecg(t), 40);
    expectBeats(card, beats, { except: [20, 25], withinMs: 16 });
  });

  it.each([
    [1.2, 0.035, 0.8],
    [1.5, 0.045, 0.6],
    [2, 0.05, 1],
    [-1.5, 0.045, 1.5],
  ])("a T wave of %d times the R and %d s, every %d s", async (t, tSigma, step) => {
    const beats = beatsAt(every(step, 0.5, 29.5), conducted({ t, tSigma }));
    const card = await listen(signalOf(beats), 30);
    expectBeats(card, beats);
    expect(eventsOf(card, "noise")).toEqual([]);
  });

  it("a T wave that grows taller than the R", async () => {
    const tall = conducted({ t: 1.8, tSigma: 0.036 });
    const beats = sinus.map((beat) => (beat.seconds > 20 ? { ...beat, shape: tall } : beat));
    expectBeats(await listen(signalOf(beats), 40), beats, { except: [20, 25] });
  });

  it("a notched QRS of 160 ms is one beat, always stamped on the same peak", async () => {
    const notched = (at) =>
      gaussian(at, 0.016) + 0.95 * gaussian(at - 0.07, 0.016) - 0.3 * gaussian(at - 0.33, 0.06);
    const beats = beatsAt(every(0.833, 0.5, 29.5), notched);
    const card = await listen(signalOf(beats, 0.02), 30);
    expectBeats(card, beats);
    expect(labelsOf(card.beats)).toMatch(/^N+$/);
    expect(Math.min(...card.beats.map((beat) => beat.widthMs))).toBeGreaterThanOrEqual(120);
  });

  it.each([25, 40, 120, 180, 240, 300])("%d beats a minute", async (bpm) => {
    const squeeze = Math.min(Math.sqrt(60 / bpm), 1.4);
    const beats = beatsAt(every(60 / bpm, 0.5, 19.9), conducted({ squeeze }));
    const card = await listen(signalOf(beats), 20);
    expectBeats(card, beats);
    expect(eventsOf(card, "noise")).toEqual([]);
  });

  it("a ventricular tachycardia of 200 a minute is beats, not noise", async () => {
    const run = beatsAt(every(0.3, 10.1, 20), ventricular, "V");
    const beats = [...beatsAt(every(0.8, 0.8, 10)), ...run, ...beatsAt(every(0.8, 21, 30))];
    const card = await listen(signalOf(beats), 30);
    expectBeats(card, beats, { withinMs: 16 });
    expect(labelsOf(card.beats)).toBe(labelsOf(beats));
    expect(eventsOf(card, "noise")).toEqual([]);
  });
});

describe("interference", () => {
  it.each([50, 60, 49.7])("hum of 2 mV at %d Hz", async (hertz) => {
    const ecg = signalOf(sinus);
    const card = await listen((t) => ecg(t) + 2 * Math.sin(2 * Math.PI * hertz * t), 40);
    expectBeats(card, sinus);
    expect(labelsOf(card.beats)).toMatch(/^N+$/);
  });

  it.each([
    ["a spike", 20, (t) => gaussian(t, 0.015)],
    ["a spike at the very start", 0.8, (t) => gaussian(t, 0.015)],
    ["a step", 20, (t) => (t > 0 ? 1 : 0)],
    ["a second of swings", 20, (t) => (within(t, -1, 0) ? Math.sin(44 * t) : 0)],
  ])("%s ten times the signal", async (_, at, artefact) => {
    const ecg = signalOf(sinus);
    const card = await listen((t) => ecg(t) + 10 * artefact(t - at), 40);
    expectBeats(card, sinus, { except: [at - 1.5, at + 5] });
    expect(eventsOf(card, "pause")).toEqual([]);
  });

  it("noise that drowns the beats is marked, and gives neither a pause nor a rhythm", async () => {
    const [ecg, random] = [signalOf(sinus), new Random(2)];
    const card = await listen((t) => ecg(t) + (within(t, 15, 25) ? 3 * random.normal() : 0), 40);
    expectBeats(card, sinus, { except: [14.5, 26] });
    expect(card.beats.filter(({ seconds }) => within(seconds, 15.5, 24.5)).length).toBeLessThan(4);
    expect(card.events).toMatchObject([{ type: "noise", ...span(15, 25) }]);
  });

  it("noise in one lead of two costs no beat", async () => {
    const [ecg, random] = [signalOf(sinus), new Random(2)];
    const noise = (t, lead) => (lead === 0 && t > 15 ? 3 * random.normal() : 0);
    const card = await listen((t, lead) => ecg(t) + noise(t, lead), 40, { leads: 2 });
    expectBeats(card, sinus, { except: [14.5, 17] });
  });

  it.each([
    [0, 0],
    [1, 0],
    [0, 6],
  ])(
    "lead %d holding only noise costs no beat of an ECG that begins at %d s",
    async (noisy, from) => {
      const beats = sinus.filter(({ seconds }) => seconds > from && seconds < 20);
      for (const seed of [1, 2, 3, 4]) {
        const [ecg, random] = [signalOf(beats), new Random(seed)];
        const signal = (t, lead) => (lead === noisy ? 0.5 * random.normal() : 0.4 * ecg(t));
        const card = await listen(signal, 20, { leads: 2 });
        expectBeats(card, beats, { except: [-1, from && from + 2] });
      }
    },
  );
});

describe("a lead without signal", () => {
  const long = beatsAt(every(0.8, 0.4, 90));

  it("a flat start is lead-off, not a pause", async () => {
    const ecg = signalOf(sinus);
    const card = await listen((t) => (t < 8 ? 0 : ecg(t)), 40);
    expectBeats(
      card,
      sinus.filter((beat) => beat.seconds > 8),
    );
    expect(card.events).toMatchObject([{ type: "lead-off", lead: 0, ...span(0, 8) }]);
  });

  it.each([
    ["flat", 0, 60],
    ["saturated", 5, 60],
    ["saturated at the converter's limit", -500, 60],
    ["briefly saturated", 5, 4],
  ])("a %s span has no beats and no pause", async (_, mv, length) => {
    const ecg = signalOf(long);
    const isOff = (t) => within(t, 16, 16 + length);
    const card = await listen((t) => (isOff(t) ? mv : ecg(t)), 90, { fastPath: mv === 0 });
    const seen = long.filter((beat) => !isOff(beat.seconds));
    expectBeats(card, seen, { except: [16 + length + 0.1, 16 + length + 5] });
    expect(eventsOf(card, "pause")).toEqual([]);
    expect(eventsOf(card, "lead-off")).toMatchObject([span(16, 16 + length)]);
  });

  it.each([
    ["from the start", 0, 0, () => 0],
    ["later", 0, 16, () => 0],
    ["at a rail", 1, 16, () => 20],
    ["as the front end says", 0, 16, () => Number.NaN],
  ])("one dead lead of two, %s, costs no beat", async (_, dead, from, level) => {
    const ecg = signalOf(long);
    const isOff = (t, lead) => lead === dead && within(t, from, 60);
    const card = await listen((t, lead) => (isOff(t, lead) ? level() : ecg(t)), 90, { leads: 2 });
    expectBeats(card, long);
    expect(labelsOf(card.beats)).toMatch(/^N+$/);
    expect(card.events).toMatchObject([{ type: "lead-off", lead: dead, ...span(from, 60) }]);
  });

  it("an amplifier that creeps back from a swing is noise, not a pause", async () => {
    const ecg = signalOf(sinus);
    const card = await listen((t) => (within(t, 20, 24) ? 4 * Math.exp((20 - t) / 3) : ecg(t)), 40);
    expectBeats(card, sinus, { except: [19.9, 26] });
    expect(card.events.map((event) => event.type)).toEqual(["noise"]);
  });
});

describe("asystole", () => {
  const around = (length) => sinus.filter(({ seconds }) => !within(seconds, 10.1, 9.9 + length));

  it.each([
    [4, 0],
    [8, 0],
    [20, 0.005],
    [20, 0.05],
  ])("of %d s in noise of %d mV is a pause with no beats", async (length, noiseMv) => {
    const beats = around(length);
    const card = await listen(signalOf(beats, noiseMv), 40);
    expectBeats(card, beats);
    expect(eventsOf(card, "pause")).toMatchObject([span(10, 10 + length, 1)]);
    expect([...eventsOf(card, "noise"), ...eventsOf(card, "lead-off")]).toEqual([]);
  });

  it("of 24 s without any noise is a pause, though it may be lead-off too", async () => {
    const card = await listen(signalOf(around(24), 0), 40);
    expect(eventsOf(card, "pause")).toMatchObject([span(10, 34, 1)]);
  });

  it("from the first sample gives no beats from its noise, and cannot be told from no electrodes", async () => {
    const card = await listen(signalOf([], 0.02), 60, { rateHz: 360 });
    expect(card.beats).toEqual([]);
    expect(eventsOf(card, "pause")).toEqual([]);
  });

  it("under a pacemaker that never captures gives no beats from its P waves", async () => {
    const pWaves = beatsAt(every(0.83, 0.9, 30), (at) => 0.15 * gaussian(at, 0.02));
    const transients = every(1, 0.5, 30).flatMap((at) => flatPulse(at, [20], 0.5));
    const card = await listen(signalOf(pWaves), 30, { fastPath: true, transients });
    expect(card.beats).toEqual([]);
    expect(eventsOf(card, "failure-to-capture")[0]).toMatchObject({ capture: 1 });
  });

  it("with nothing but pacing pulses is not lead-off", async () => {
    const transients = every(1, 0.5, 40).flatMap((at) => flatPulse(at, [5], 0.5, 4));
    const card = await listen(() => 0, 40, { fastPath: true, transients });
    expect(eventsOf(card, "lead-off")).toEqual([]);
    expect(eventsOf(card, "failure-to-capture")).not.toEqual([]);
  });

  it("P waves between escape beats are not beats, even if they come first", async () => {
    const escapes = beatsAt(every(2, 2.3, 39), ventricular);
    const pWaves = beatsAt(every(0.85, 0.4, 40), (at) => 0.15 * gaussian(at, 0.02));
    const card = await listen(signalOf([...escapes, ...pWaves]), 40);
    expectBeats(card, escapes, { except: [0, 2.2], withinMs: 16 });
  });

  it("with P waves going on is still a pause", async () => {
    const beats = around(20);
    const pWaves = beatsAt(every(0.8, 10.8, 29.5), (at) => 0.2 * gaussian(at + 0.16, 0.022));
    const card = await listen(signalOf([...beats, ...pWaves]), 40);
    expectBeats(card, beats);
    expect(eventsOf(card, "pause")).toMatchObject([span(10, 30, 1)]);
  });
});
