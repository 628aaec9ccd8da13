import { describe, expect, test } from "vitest";
import { Random } from "../../../../../host/base/random";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { reportHtml } from "../../../../../host/desk/report/report";
import { summarise } from "../../../../../host/desk/results/summary";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { arrest, fibrillating, shaken } from "../../../../support/arrest";
import { beatsAt, conducted, eventsOf, listen, signalOf } from "../../../../support/heart";
import { every, gaussian } from "../../../../support/signals";

const TYPE = "ventricular-fibrillation";
const read = async (signal, seconds) => analyse(await listen(signal, seconds));
const spans = (reading, type) =>
  eventsOf(reading, type).map((it) => [it.startSeconds, it.endSeconds].map(Math.round));
const between = ({ beats }, from, to) =>
  beats.filter(({ seconds }) => seconds > from && seconds < to);
/** The card as another firmware might have written it. */
const noting = (card, notes) => analyse(Object.assign(Object.create(card), notes));

describe("ventricular fibrillation", () => {
  test("has its true edges, nothing else in it, and the first place in every output", async () => {
    const reading = await read(arrest(20, 45), 60);
    const [event, ...others] = reading.events;
    expect([event.type, others.filter((it) => it.startSeconds < 44)]).toEqual([TYPE, []]);
    expect(Math.abs(event.startSeconds - 20)).toBeLessThan(1);
    expect(Math.abs(event.endSeconds - 45)).toBeLessThan(1);
    expect(between(reading, event.startSeconds, event.endSeconds)).toEqual([]);
    const { ventricularFibrillation, pauses } = summarise(reading);
    expect(ventricularFibrillation).toMatchObject({ count: 1, seconds: expect.closeTo(25, -0.5) });
    expect(pauses.count).toBe(0);
    const [, first] = reportHtml(reading).split("<section ");
    expect(first).toMatch(/^id="arrest".*Ventricular fibrillation.*<svg/s);
  });

  test("is found on a card whose recorder called it noise", async () => {
    const card = await listen(arrest(20, 45), 60);
    const events = [{ type: "noise", startSeconds: 21, endSeconds: 44 }];
    const reading = noting(card, { events });
    expect(reading.events.filter((it) => it.startSeconds < 44).map(({ type }) => type)).toEqual([
      TYPE,
    ]);
  });

  test("that the desk cannot confirm is left for the reader", async () => {
    const card = await listen(shaken(20, 30), 40);
    const beats = card.beats.filter(({ seconds }) => seconds < 22 || seconds > 30);
    const events = [{ type: TYPE, startSeconds: 22, endSeconds: 30 }];
    const reading = noting(card, { beats, events });
    expect(spans(reading, TYPE)).toEqual([]);
    expect(spans(reading, "unconfirmed-fibrillation")).toEqual([[22, 30]]);
    expect(between(reading, 22, 30)).toHaveLength(between(card, 22, 30).length);
  });

  test("that is slow and coarse is one span, with no pause or noise in it", async () => {
    const slow = (seconds) => fibrillating(0.8)(0.65 * seconds);
    const reading = await read(arrest(20, 45, slow), 60);
    const inside = reading.events.filter((it) => it.startSeconds < 44 && it.endSeconds > 22);
    expect(inside.map(({ type }) => type)).toEqual([TYPE]);
  });
});

describe("ventricular tachycardia", () => {
  const broad = (at) => 1.4 * gaussian(at, 0.05) - 0.9 * gaussian(at - 0.16, 0.06);

  test("is found when it is there from the first second", async () => {
    const times = every(0.36, 0.3, 30);
    const reading = await read(signalOf(beatsAt(times, broad)), 30);
    expect(spans(reading, TYPE)).toEqual([]);
    expect(reading.rhythm.ventricular.runs).toHaveLength(1);
    expect(reading.rhythm.ventricular.runs[0].beats).toBeGreaterThan(times.length - 3);
  });

  test("that twists for three seconds amid atrial fibrillation is seen", async () => {
    const fibrillation = { rhythm: "atrial-fibrillation", rateBpm: 95 };
    const twisting = { rhythm: "ventricular-tachycardia", focus: "twisting", tachycardiaBpm: 220 };
    const changes = [
      { atSeconds: 30, heart: twisting },
      { atSeconds: 33, heart: fibrillation },
    ];
    const reading = analyse(await record(virtualPatient({ heart: fibrillation, changes })));
    const found = [...spans(reading, "ventricular-run"), ...spans(reading, TYPE)];
    expect(found).toEqual([[expect.closeTo(30, -0.5), expect.closeTo(33, -0.5)]]);
  });

  test("that follows a long asystole is a run, and the asystole a pause", async () => {
    const beats = [...beatsAt(every(0.8, 0.5, 10)), ...beatsAt(every(0.38, 30, 50), broad)];
    const reading = await read(signalOf(beats), 50);
    expect(spans(reading, "pause")).toEqual([[9, 30]]);
    expect(spans(reading, "ventricular-run")).toEqual([[30, 50]]);
  });

  test("is not a narrow tachycardia of that rate", async () => {
    const beats = beatsAt(every(0.36, 0.3, 30), conducted({ squeeze: 0.6 }));
    expect((await read(signalOf(beats), 30)).rhythm.ventricular.beats).toBe(0);
  });

  test("gets back the cycles that the recorder passed over", async () => {
    const run = beatsAt(every(0.32, 15.3, 18), broad);
    const normal = beatsAt([...every(0.8, 0.5, 15), ...every(0.8, 19, 30)]);
    const card = await listen(signalOf([...normal, ...run]), 30);
    const beats = card.beats.filter(({ seconds }) => seconds < 15.5 || seconds > 17.7);
    const found = between(noting(card, { beats }), 15.1, 18.5);
    expect(found.map(({ label }) => label).join("")).toBe("V".repeat(run.length));
    for (const [at, { seconds }] of run.entries())
      expect(found[at].seconds).toBeCloseTo(seconds, 1);
  });
});

describe("a silence", () => {
  const heart = signalOf(beatsAt([...every(0.8, 0.5, 15), ...every(0.8, 19, 30)]));

  test("is a pause if only P waves are in it", async () => {
    const atria = signalOf(
      beatsAt(every(0.8, 15.54, 18.5), (at) => 0.2 * gaussian(at, 0.022)),
      0,
    );
    const reading = await read((seconds) => heart(seconds) + atria(seconds), 30);
    expect(spans(reading, "pause")).toEqual([[15, 19]]);
  });

  test("is no pause if beats are in it that the recorder lost", async () => {
    const card = await listen(signalOf(beatsAt(every(0.8, 0.5, 30))), 30);
    const beats = card.beats.filter(({ seconds }) => seconds < 15 || seconds > 18.5);
    const reading = noting(card, { beats });
    expect(reading.events).toEqual([]);
    expect(reading.beats).toHaveLength(card.beats.length);
  });

  test("is no pause before the first beat", async () => {
    const reading = await read(signalOf(beatsAt(every(0.8, 14, 30))), 30);
    expect([spans(reading, "pause"), spans(reading, "noise")]).toEqual([[], [[0, 14]]]);
  });

  test("is no pause while the amplifier is saturated", async () => {
    const offset = (seconds) => 4 * Math.exp(-(seconds - 18.5) / 0.3);
    const reading = await read(
      (seconds) =>
        seconds < 15.2 ? heart(seconds) : seconds < 18.5 ? 4 : heart(seconds) + offset(seconds),
      30,
    );
    expect(spans(reading, "pause")).toEqual([]);
    expect(reading.rhythm.analysablePercent).toBeLessThan(92);
  });
});

test("a recording of interference alone has no beats or pauses, is not analysable, and says so", async () => {
  const random = new Random(3);
  const hum = (seconds) =>
    0.3 * Math.sin(100 * Math.PI * seconds) + 0.02 * random.normal() + gaussian(seconds - 12, 0.01);
  const reading = await read(hum, 30);
  expect([reading.beats, eventsOf(reading, "pause")]).toEqual([[], []]);
  expect(reading.rhythm.analysablePercent).toBe(0);
  expect(reading.warnings.join()).toMatch(/no ECG was found/);
});

test.each([
  ["square wave", 0.5],
  ["row of pulses", 0.2],
])("a calibration %s is no heartbeat", async (_, high) => {
  const heart = signalOf(beatsAt(every(0.8, 13, 30)));
  const wave = (seconds) => (seconds < 12 && (seconds + 0.7) % 1 < high ? 1 : 0);
  const reading = await read((seconds) => heart(seconds) + wave(seconds), 30);
  expect(reading.beats.map(({ label }) => label).join("")).toBe("N".repeat(22));
  expect(reading.events.map(({ type }) => type)).toEqual(["noise"]);
  expect(reading.warnings.join()).toMatch(/calibration wave/);
});

test("a calibration wave is found in the middle of a steady heart's record", async () => {
  const heart = signalOf(
    beatsAt([...every(0.8, 0.5, 40), ...every(0.7, 40.7, 47), ...every(0.8, 58, 64)]),
  );
  const wave = (seconds) => (seconds > 48 && seconds < 57 && seconds % 1 < 0.5 ? 1 : 0);
  const reading = await read((seconds) => heart(seconds) + wave(seconds), 64);
  expect(between(reading, 47.5, 57.5)).toEqual([]);
  expect(reading.warnings.join()).toMatch(/9 s from 48 s are a calibration wave/);
});
