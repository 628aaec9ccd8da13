// The 250 Hz stream that the firmware derives, against the simulator's own slow converter.

import { describe, expect, it } from "vitest";
import { MISSING } from "../../assembly/contract/signal";
import { SCENARIOS } from "../../sim/patient/built-in";
import { virtualPatient } from "../../sim/patient/patient";
import { record } from "../../sim/player/record";
import { recordWith } from "../support/frames";
import { ecgOf, every, recordingOf } from "../support/signals";

const one = (recording) => record(recording, { converters: 1 });
const tone = (hz) => (t) => Math.sin(2 * Math.PI * hz * t);
const millivoltsOf = (card, lead = 0) =>
  Array.from(card.readRecord(0, card.periods)[lead], (count) =>
    count === MISSING ? NaN : count / 200,
  );
const largest = (values) => Math.max(...values.map(Math.abs));
/** The largest error away from the ends. */
const errorOf = (card, expected) =>
  largest(
    millivoltsOf(card)
      .map((mv, at) => mv - expected(at / 250))
      .slice(25, -25),
  );
const spansOf = (card, type) =>
  card.events
    .filter((event) => event.type === type)
    .map((event) => [event.startSeconds, event.endSeconds]);

describe("the derived record", () => {
  // A skew of one 8 kHz frame would be an error of 2% at 25 Hz.
  it.each([1, 25, 60, 90])("passes %d Hz within 0.8%, with no skew", async (hz) => {
    const signal = (t) => 10 * tone(hz)(t);
    expect(
      errorOf(await one(recordingOf(signal, { seconds: 1, rateHz: 4000 })), signal),
    ).toBeLessThan(0.08);
  });

  it.each([
    ...[135, 140, 200, 240, 350, 480, 990, 1950, 3900].map((hz) => [hz, 60]),
    ...[394, 605, 900].map((hz) => [hz, 56]),
  ])("has %d Hz %d dB down", async (hz, decibels) => {
    const card = await one(
      recordingOf((t) => 100 * tone(hz)(t + 0.0001), { seconds: 0.6, rateHz: 32_000 }),
    );
    const samples = millivoltsOf(card).slice(25, -25);
    const swing = (Math.max(...samples) - Math.min(...samples)) / 2;
    expect(swing).toBeLessThan(100 * 10 ** (-decibels / 20) + 0.005);
  });

  it("gives the beats, pulses, events and captures of two converters", async () => {
    const patient = () => virtualPatient(SCENARIOS.paced);
    const [derived, direct] = [await one(patient()), await record(patient())];
    expect(direct.pulses.length).toBeGreaterThan(50);
    expect(derived.pulses).toEqual(direct.pulses);
    expect(derived.beats.map(({ label }) => label)).toEqual(direct.beats.map(({ label }) => label));
    expect(
      largest(derived.beats.map((beat, at) => beat.seconds - direct.beats[at].seconds)),
    ).toBeLessThan(0.009);
    expect(derived.events.map(({ type }) => type)).toEqual(direct.events.map(({ type }) => type));
    expect([derived.periods, derived.captures.length]).toEqual([
      direct.periods,
      direct.captures.length,
    ]);
  });

  it("has lead-off and gaps at their times, and loses no sample beside them", async () => {
    const isMissing = (t, lead) =>
      (lead === 1 && t >= 2 && t < 4) || (t >= 6 && t < 6.02) || (t >= 8 && t < 13);
    const signal = (t, lead) => (isMissing(t, lead) ? NaN : tone(1)(t));
    const recording = () => recordingOf(signal, { seconds: 15, leads: 2, rateHz: 1000 });
    const [derived, direct] = [await one(recording()), await record(recording())];
    expect(spansOf(derived, "lead-off")).toEqual([[2, 4]]);
    expect(spansOf(derived, "gap")).toEqual([
      [6, 6.02],
      [8, 13],
    ]);
    const [ours, theirs] = [derived, direct].map((card) => millivoltsOf(card, 1));
    expect(ours.map(Number.isNaN)).toEqual(theirs.map(Number.isNaN));
    expect(largest(ours.map((mv, at) => mv - theirs[at] || 0))).toBeLessThan(0.1);
  });

  it("needs the fast path", () =>
    expect(recordWith(1, () => {}, { converters: 1, fastPath: false })).rejects.toThrow(
      /OutOfRange/,
    ));
});

describe("an electrode's offset", () => {
  const SECONDS = 60;
  const beats = every(0.8, 0.5, SECONDS - 1);
  const ecg = ecgOf(beats);
  const withOffset = (offset) =>
    one(recordingOf((t, lead) => ecg(t, lead) + offset(t), { seconds: SECONDS }));
  /** Each beat's ST level against the midpoint of the baseline before and after it. */
  const stLevels = (card) => {
    const samples = millivoltsOf(card);
    const at = (seconds) => samples[Math.round(250 * seconds)];
    return beats.map((r) => at(r + 0.12) - 0.75 * at(r - 0.08) - 0.25 * at(r + 0.72));
  };
  const stErrors = async (card) => {
    const plain = stLevels(await withOffset(() => 0));
    return stLevels(card).map((level, at) => Math.abs(level - plain[at]));
  };

  it.each([300, -300])("of %d mV is taken out, and leaves the ST level", async (mv) => {
    const card = await withOffset(() => mv);
    expect(card.beats).toHaveLength(beats.length);
    expect(largest(millivoltsOf(card))).toBeLessThan(3);
    expect(largest(await stErrors(card))).toBeLessThanOrEqual(0.011);
  });

  it("that drifts across 300 mV in a minute is followed", async () => {
    const card = await withOffset((t) => -5 * t);
    expect(card.beats).toHaveLength(beats.length);
    expect(largest(millivoltsOf(card))).toBeLessThan(150);
    expect(largest(await stErrors(card))).toBeLessThan(0.06);
  });

  it("that jumps by 300 mV spoils two beats at most", async () => {
    const card = await withOffset((t) => (t < 20 ? 0 : t < 40 ? 300 : -300));
    const errors = await stErrors(card);
    expect(errors.filter((error) => error > 0.011).length).toBeLessThanOrEqual(2 * 2);
  });

  it("is taken out of a capture too", async () => {
    const card = await one(
      recordingOf((t, lead) => ecg(t, lead) + 300, { seconds: 20, buttonSeconds: [10] }),
    );
    const [capture] = card.captures;
    expect(largest([...card.readKilohertz(capture.firstPeriod, capture.periods)[0]])).toBeLessThan(
      3 * 200,
    );
  });
});
