import { describe, expect, it } from "vitest";
import { Random } from "../../../../host/base/random";
import { findPulseWaves } from "../../../../host/desk/analysis/pulse-wave";
import { every, gaussian, recordingOf } from "../../../support/signals";

const beats = every(0.9, 1, 58).map((at) => at + 0.05 * Math.sin(at));

/** A pulse with a dicrotic wave, on drift and noise. A Gaussian is steepest one deviation early. */
function ppgOf(arrivalSeconds, times = beats, rateHz = 125) {
  const random = new Random(1);
  const pulse = (t) => gaussian(t - 0.08, 0.08) + 0.35 * gaussian(t - 0.4, 0.1);
  const signal = (t) =>
    times.reduce(
      (sum, beat) => sum + pulse(t - beat - arrivalSeconds),
      500 + Math.sin(t) + 0.01 * random.normal(),
    );
  return recordingOf(signal, { seconds: 60, rateHz });
}

describe("the pulse wave", () => {
  it.each([
    [0.25, 0],
    [0.55, 0.2],
  ])("arriving after %d s is timed from each R peak", async (arrival, delay) => {
    const { waves, delaySeconds } = await findPulseWaves(ppgOf(arrival), beats);
    expect(delaySeconds).toBeLessThanOrEqual(delay);
    expect(waves.map((wave) => wave.beatSeconds)).toEqual(beats);
    for (const wave of waves) expect(Math.abs(wave.arrivalMs - 1000 * arrival)).toBeLessThan(8);
  });

  it.each([32, 250])("is found without ECG at %d Hz, once a beat", async (rateHz) => {
    const { waves } = await findPulseWaves(ppgOf(0.25, beats, rateHz), []);
    expect(waves).toHaveLength(beats.length);
    for (let at = 1; at < waves.length; at++) {
      expect(Math.abs(waves[at].intervalMs - 1000 * (beats[at] - beats[at - 1]))).toBeLessThan(10);
    }
  });

  it("is absent after a beat that moved no blood, and no interval spans that beat", async () => {
    const { waves } = await findPulseWaves(ppgOf(0.25, beats.toSpliced(20, 1)), beats);
    expect(waves.map((wave) => wave.beatSeconds)).toEqual(beats.toSpliced(20, 1));
    expect(waves[20].intervalMs).toBeUndefined();
  });
});
