import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { record } from "../../../sim/player/record";
import { convert, recordWith } from "../../support/frames";
import { ecgOf, every, flatPulse, recordingOf } from "../../support/signals";

const starts = every(0.800_013_7, 0.5, 16);

describe("pacing pulses", () => {
  const grid = [2, -2, 30, -700].flatMap((mv) => [0.1, 0.4, 1, 2].map((ms) => [mv, ms]));

  it.each(grid)("of %d mV and %d ms count once each, in the third lead alone", async (mv, ms) => {
    const random = new Random(2);
    const ecg = ecgOf(starts.map((at) => at + 0.07));
    const transients = starts.flatMap((at) => flatPulse(at, [0, 0, mv], ms));
    const card = await record(
      recordingOf((t) => ecg(t) + 0.02 * random.normal(), { seconds: 16.5, leads: 3, transients }),
    );
    expect(card.pulses).toHaveLength(starts.length);
    for (const [at, pulse] of card.pulses.entries()) {
      expect(Math.abs(pulse.seconds - starts[at])).toBeLessThan(0.000_25);
      expect(Math.abs(pulse.widthMs - ms)).toBeLessThan(0.15);
      expect(pulse.amplitudeMv / mv).toBeGreaterThan(ms < 0.4 ? 0.4 : 0.9);
      expect(pulse.amplitudeMv / mv).toBeLessThan(ms < 0.4 ? 1.4 : 1.1);
      expect(pulse).toMatchObject({ lead: 2, chamber: "ventricular" });
    }
    expect(card.beats.map((beat) => beat.label)).toEqual(starts.map(() => "/"));
  });

  it.each([
    [2, 0.5, 20],
    [100, 0.5, 4],
    [700, 2, 30],
    [-700, 2, 100],
  ])("of %d mV and %d ms with a tail of %d ms are never beats", async (mv, ms, tailMs) => {
    const transients = starts.flatMap((at) => flatPulse(at, [mv], ms, tailMs));
    const card = await record(recordingOf(() => 0, { seconds: 16.5, transients }));
    expect(card.pulses).toHaveLength(starts.length);
    expect(card.beats).toEqual([]);
  });

  it("are atrial when a conducted beat follows", async () => {
    const transients = starts.flatMap((at) => flatPulse(at, [5], 0.5));
    const card = await record(
      recordingOf(ecgOf(starts.map((at) => at + 0.22)), { seconds: 16.5, transients }),
    );
    expect(card.pulses.map((pulse) => pulse.chamber)).toEqual(starts.map(() => "atrial"));
    expect(card.beats.map((beat) => beat.label)).toEqual(starts.map(() => "N"));
  });
});

it("the pace channel is the largest Hermite response of each period", async () => {
  const transients = starts.flatMap((at) => flatPulse(at, [3], 0.5));
  const { slow, fast } = await convert(recordingOf(ecgOf(starts), { seconds: 4, transients }));
  const card = (await recordWith(1, (recorder) => recorder.feed(slow, fast))).read();
  const kernel = [-1, -1, 0, 0, 2, 2, 0, 0, -1, -1];
  const response = (last) =>
    Math.abs(kernel.reduce((sum, weight, tap) => sum + weight * fast[last - tap], 0)) / 256;
  const pace = card.readPace(0, 1000);
  for (let period = 1; period < 1000; period++) {
    const model = Math.max(...every(2, period * 32 + 1, period * 32 + 32).map(response));
    expect(Math.abs(pace[period] - model)).toBeLessThanOrEqual(1);
  }
  expect(Math.max(...pace)).toBeGreaterThan(200);
});
