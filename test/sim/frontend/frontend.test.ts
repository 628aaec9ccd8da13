import { describe, expect, it } from "vitest";
import { convert } from "../../support/frames";
import { firstDifference, recordingOf } from "../../support/signals";

const NOISE_MV = 0.0065;
const tone = (hz) => (t) => Math.sin(2 * Math.PI * hz * t);
const rms = (values) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
/** The RMS difference in mV from `expected`, away from the ends. */
function errorOf(counts, rateHz, countsPerMv, expected) {
  const errors = Array.from(counts, (count, at) => count / countsPerMv - expected(at / rateHz));
  return rms(errors.slice(0.2 * rateHz, -0.2 * rateHz));
}

describe("the virtual converters", () => {
  it.each([100, 128, 250, 360, 512.508, 1000, 8000, 44_100, 128_000])(
    "pass a 25 Hz tone from %d Hz with no delay",
    async (rateHz) => {
      const { slow, fast } = await convert(recordingOf(tone(25), { seconds: 2, rateHz }));
      expect(slow).toHaveLength(500);
      expect(fast).toHaveLength(16_000);
      expect(errorOf(slow, 250, 200, tone(25))).toBeLessThan(0.003);
      expect(errorOf(fast, 8000, 6400, tone(25))).toBeLessThan(NOISE_MV + 0.001);
    },
  );

  it.each([140, 200, 240, 990])("keep %d Hz out of the record", async (hz) => {
    const { slow } = await convert(
      recordingOf((t) => 5 * tone(hz)(t), { seconds: 2, rateHz: 4000 }),
    );
    expect(errorOf(slow, 250, 200, () => 0)).toBeLessThan(0.005);
  });

  it("give the fast converter a sinc³ response", async () => {
    const { fast } = await convert(recordingOf(tone(3000), { seconds: 1, rateHz: 128_000 }));
    const gain = (Math.sin((Math.PI * 3) / 8) / ((Math.PI * 3) / 8)) ** 3;
    expect(errorOf(fast, 8000, 6400, (t) => gain * tone(3000)(t))).toBeLessThan(NOISE_MV + 0.001);
  });

  it("draw a transient between the frames, and keep its area and its centre", async () => {
    for (const startSeconds of [0.5, 0.500_03, 0.500_09]) {
      const transients = [
        { startSeconds, lengthSeconds: 0.0001, decaySeconds: Infinity, millivolts: [500] },
      ];
      const { slow, fast } = await convert(recordingOf(() => 0, { seconds: 1, transients }));
      const near = Array.from(fast.subarray(3990, 4010));
      const area = near.reduce((a, b) => a + b);
      const centre = 3990 + near.reduce((sum, count, at) => sum + count * at, 0) / area;
      expect(area / 6400 / 8000).toBeCloseTo(0.05, 3);
      expect(centre / 8000).toBeCloseTo(startSeconds + 0.000_05, 5);
      expect(slow.reduce((a, b) => a + b) / 200 / 250).toBeCloseTo(0.05, 3);
    }
  });

  it("saturate", async () => {
    const { slow, fast } = await convert(
      recordingOf((_, lead) => (lead ? -5000 : 5000), { seconds: 1, leads: 2 }),
    );
    expect([...slow.subarray(0, 2), ...fast.subarray(0, 2)]).toEqual([
      32767, -32767, 8_388_607, -8_388_607,
    ]);
  });

  it("add noise that follows the seed, and not the chunks", async () => {
    const run = (seed, chunkFrames) =>
      convert(recordingOf(tone(1), { seconds: 5, chunkFrames }), { seed });
    const { fast } = await run(1, 1000);
    expect(errorOf(fast, 8000, 6400, tone(1))).toBeCloseTo(NOISE_MV, 3);
    expect(firstDifference((await run(1, 7)).fast, fast)).toBe(-1);
    expect(firstDifference((await run(2, 1000)).fast, fast)).not.toBe(-1);
  });
});
