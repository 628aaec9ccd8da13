// The named boards' converters: their noise, their bandwidth and their range.

import { expect, it } from "vitest";
import { record } from "../../../sim/player/record";
import { convert } from "../../support/frames";
import { ecgOf, every, flatPulse, recordingOf } from "../../support/signals";

async function rmsMv(board, signal) {
  const { fast } = await convert(recordingOf(signal, { seconds: 0.5, rateHz: 8000 }), { board });
  return Math.sqrt(fast.reduce((sum, counts) => sum + counts * counts, 0) / fast.length) / 6400;
}

it.each([
  ["protocentral", 0.043, Math.SQRT1_2],
  ["ads1292", 0.043, 1],
  ["ads1298", 0.0065, 1],
])("%s has %d mV of noise, and passes %d of 850 Hz", async (board, noiseMv, share) => {
  expect((await rmsMv(board, () => 0)) / noiseMv).toBeCloseTo(1, 1);
  const tone = (seconds) => 50 * Math.sin(2 * Math.PI * 850 * seconds);
  expect((await rmsMv(board, tone)) / (await rmsMv(undefined, tone))).toBeCloseTo(share, 1.5);
});

it.each([0, 300, -300])("a pulse that clips is a pulse, on an offset of %d mV", async (offset) => {
  const beats = every(0.8, 1, 8);
  const ecg = ecgOf(beats);
  const transients = beats.flatMap((at) => flatPulse(at - 0.08, [700], 0.5));
  const recording = recordingOf((t) => offset + ecg(t), { seconds: 8.5, transients });
  const card = await record(recording, { board: "protocentral" });
  expect(card.pulses.map(({ seconds }) => seconds)).toEqual(
    beats.map((at) => expect.closeTo(at - 0.08, 3)),
  );
  expect(card.pulses[0]).toMatchObject({ electrodes: "unipolar" });
  expect(card.pulses[0].amplitudeMv).toBeLessThan(404 - offset);
  expect(card.beats.map(({ seconds }) => seconds)).toEqual(
    beats.map((at) => expect.closeTo(at, 1)),
  );
});

it("a board takes no more leads than it has", async () => {
  const recording = recordingOf(() => 0, { seconds: 1, leads: 2 });
  await expect(record(recording, { board: "protocentral" })).rejects.toThrow(/choose with --leads/);
});
