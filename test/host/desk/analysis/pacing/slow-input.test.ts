// Pacing in recordings that are too slow for their pulses, and pulses that are no pacemaker's.

import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { parseProgramming } from "../../../../../host/desk/analysis/pacing/programming";
import { openInput } from "../../../../../sim/player/input";
import { record } from "../../../../../sim/player/record";
import { holter, scratchFolder } from "../../../../support/cli";
import { dataPath, has } from "../../../../support/needs";
import { after, cardOf, pulsesAt } from "../../../../support/pacing";
import { every, gaussian, recordingOf } from "../../../../support/signals";

const broad = (t) => -1.4 * gaussian(t - 0.09, 0.026) + 0.4 * gaussian(t - 0.35, 0.06);
const narrow = (t) => 1.2 * gaussian(t - 0.09, 0.009) + 0.25 * gaussian(t - 0.33, 0.045);
/** As a tape keeps it: 10 ms wide, with no edge for the pulse detector. */
const spiked = (t) => 0.6 * gaussian(t, 0.004) + broad(t);
const sumOf = (times, wave, t) =>
  times.reduce((sum, at) => (Math.abs(t - at) < 0.7 ? sum + wave(t - at) : sum), 0);
const read = async (signal, options) =>
  analyse(await record(recordingOf(signal, { seconds: 40, rateHz: 360 })), options);
const labelsOf = ({ beats }) => beats.map(({ label }) => label).join("");
const at = scratchFolder();
const times = every(60 / 70, 0.5, 39.5);

describe("in a slow recording", () => {
  it("beats that a smeared spike opens are paced, and its pulses are listed", async () => {
    const own = after(times.slice(20, 26), -0.15);
    const paced = [...times.slice(0, 20), ...after(times.slice(26), -0.1)];
    const reading = await read((t) => sumOf(paced, spiked, t) + sumOf(own, narrow, t));
    expect(labelsOf(reading)).toMatch(/^\/{20}[NS]{6}\/{19,}$/);
    expect(reading.pacing.lowerRateBpm).toBe(70);
    expect(reading.pulses.map(({ seconds }) => seconds)).toEqual(
      paced.map((it) => expect.closeTo(it, 1.7)),
    );
    expect(reading.pulses.some(({ electrodes }) => electrodes)).toBe(false);
    expect(reading.rhythm.ventricular.runs).toEqual([]);
  });

  it("broad beats with no spike are paced only at the rate that --pacemaker gives", async () => {
    const signal = (t) => sumOf(times, broad, t);
    expect(labelsOf(await read(signal))).not.toContain("/");
    expect(labelsOf(await read(signal, { pacemaker: parseProgramming("VVI:60") }))).not.toContain(
      "/",
    );
    const told = await read(signal, { pacemaker: parseProgramming("VVI:70") });
    expect(labelsOf(told)).toMatch(/^\/+$/);
    expect(told.warnings.join()).not.toContain("shows no pacing");
  });

  it("an early broad beat with no spike is ectopic, even among paced ones", async () => {
    const paced = times.filter((_, beat) => beat % 4 !== 3);
    const early = after(
      times.filter((_, beat) => beat % 4 === 3),
      -0.35,
    );
    const ectopic = (t) => -broad(t);
    expect(labelsOf(await read((t) => sumOf(paced, spiked, t) + sumOf(early, ectopic, t)))).toMatch(
      /^(\/{3}V)+\/*$/,
    );
  });

  it("a monitor's ringing spikes are pulses and never beats, when they capture and when they do not", async () => {
    const ringing = (t) => 1.5 * Math.cos(2 * Math.PI * 58 * t) * gaussian(t, 0.009);
    const captured = times.filter((_, beat) => beat < 30 || beat > 33);
    const reading = await read((t) => sumOf(times, ringing, t) + sumOf(captured, broad, t));
    expect(reading.pulses).toHaveLength(times.length);
    expect(labelsOf(reading)).toBe("/".repeat(captured.length));
    const lost = reading.events.filter(({ type }) => type === "failure-to-capture");
    expect(lost.map(({ startSeconds }) => startSeconds)).toEqual(
      times.slice(30, 34).map((it) => expect.closeTo(it, 1)),
    );
  });

  it("atrial spikes do not double the rate, and their end is a failure to pace", async () => {
    const ringing = (t) => 1.5 * Math.cos(2 * Math.PI * 58 * t) * gaussian(t, 0.009);
    const paced = times.slice(0, 36);
    const beats = [...after(paced, 0.17), ...every(1.6, paced.at(-1) + 2, 39.5)];
    const reading = await read((t) => sumOf(paced, ringing, t) + sumOf(beats, narrow, t));
    expect(labelsOf(reading)).toBe("N".repeat(beats.length));
    expect(reading.pacing).toMatchObject({ mode: "AAI", lowerRateBpm: 70 });
    expect(reading.events.map(({ type }) => type)).toContain("failure-to-pace");
  });

  it("a lone spike in an unpaced record is no pulse", async () => {
    const reading = await read((t) => sumOf(times, narrow, t) + 1.5 * gaussian(t - 20.1, 0.003));
    expect(reading.pulses).toEqual([]);
  });

  it.skipIf(!has.data)("an infant's steep QRS and an overflowing lead give no pulses", async () => {
    const { pulses, pacing } = analyse(
      await record(await openInput(dataPath("cases/field/infant-not-paced.csv"), {})),
    );
    expect([pulses.length, pacing.pacedPercent]).toEqual([0, 0]);
  });

  it.skipIf(!has.data)("real bedside patients' pulses and failures are found", () => {
    const records = ["a639l", "b495l", "t689l"].map((name) => dataPath(`paced-icu/${name}`));
    const { Gross } = JSON.parse(
      holter("score", "--suite", "paced-icu", ...records, "--json").stdout,
    );
    expect(Gross).toMatchObject({ kinds: 3, kindsFound: 3, falseFindings: 0 });
    expect(Gross.pulsesMissed + Gross.pulsesFalse).toBeLessThan(0.1 * Gross.pulses);
  });

  it("run names the leads that show the spikes", () => {
    const rows = every(0.002, 0, 10).map((t) =>
      [t, ...[broad, broad, broad, spiked].map((wave) => sumOf(times, wave, t))].map((value) =>
        value.toFixed(4),
      ),
    );
    writeFileSync(at("four.csv"), `time_s,I (mV),II (mV),III (mV),V4 (mV)\n${rows.join("\n")}`);
    const run = (...flags) =>
      JSON.parse(holter("run", at("four.csv"), "--out", at("out"), "--json", ...flags).stdout);
    expect(run().warnings.join()).toContain("give --leads V4 ");
    expect(run("--leads", "V4").pacing.pacedPercent).toBeGreaterThan(90);
  });

  it.skipIf(!has.data).each([
    ["ludb/8", 70],
    ["paced/HR12083", 60],
    ["paced/JS23463", 70],
    ["formats/clinical/Test_file1.mat", 90],
  ])("%s reads as paced", async (name, percent) => {
    const { pacing } = analyse(
      await record(await openInput(dataPath(name), name.endsWith(".mat") ? { rate: 500 } : {})),
    );
    expect(pacing.pacedPercent).toBeGreaterThan(percent);
  });

  it.skipIf(!has.data)("MIT-BIH's hardest paced record is read", () => {
    const { Gross } = JSON.parse(
      holter("score", "--suite", "paced-beats", dataPath("mitdb/217"), "--json").stdout,
    );
    expect(Gross.found / Gross.labelled).toBeGreaterThan(0.9);
    expect(Gross.extra / Gross.labelled).toBeLessThan(0.01);
  });
});

describe("a stimulator", () => {
  const beats = every(0.8, 0.5, 20);
  const train = (hz) => pulsesAt(every(1 / hz, 5, 15), { widthMs: 0.2, tailMs: 2, recharge: 0.7 });

  it.each([12, 30, 80])("at %d Hz is an event, with no pulses and every beat", async (hz) => {
    const reading = analyse(await cardOf({ seconds: 20, narrow: beats, transients: train(hz) }));
    expect(reading.events).toMatchObject([
      { type: "stimulator", startSeconds: expect.closeTo(5, 0), endSeconds: expect.closeTo(15, 0) },
    ]);
    expect(reading.pulses).toEqual([]);
    expect(labelsOf(reading)).toBe("N".repeat(beats.length));
  });

  it("does not hide a far taller pacing pulse", async () => {
    const pulses = after(beats, -0.069);
    const transients = [...train(80), ...pulsesAt(pulses, { millivolts: 60 })].sort(
      (a, b) => a.startSeconds - b.startSeconds,
    );
    const card = await cardOf({ seconds: 20, wide: beats, transients });
    expect(card.pulses.map(({ seconds }) => seconds)).toEqual(
      pulses.map((pulse) => expect.closeTo(pulse, 2)),
    );
  });
});
