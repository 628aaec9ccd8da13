import { expect, it } from "vitest";
import { BandPass, Butterworth, MovingAverage, ZeroPhase } from "../../../../host/base/dsp/filters";

const sine = (hertz) =>
  Array.from({ length: 2000 }, (_, at) => Math.sin((2 * Math.PI * hertz * at) / 250));

function gainOf(filter, hertz) {
  const settled = sine(hertz)
    .map((sample) => filter.push(sample))
    .slice(1000);
  return Math.hypot(...settled) / Math.sqrt(500);
}

it.each([
  ["low-pass", 1],
  ["high-pass", 100],
])("a Butterworth %s is flat in its band and 3 dB down at its corner", (kind, inBand) => {
  expect(gainOf(new Butterworth(kind, 10, 250), inBand)).toBeCloseTo(1, 3);
  expect(gainOf(new Butterworth(kind, 10, 250), 10)).toBeCloseTo(Math.SQRT1_2, 6);
});

it("a moving average has a null at the rate over its length", () => {
  expect(gainOf(new MovingAverage(5), 50)).toBeCloseTo(0, 9);
  expect(gainOf(new MovingAverage(5), 1)).toBeCloseTo(1, 2);
});

it("a zero-phase filter squares the gain and leaves a plain delay", () => {
  const create = () => new BandPass(2, 20, 250);
  const filter = new ZeroPhase(create, 200);
  const gain = gainOf(create(), 17) ** 2;
  const input = sine(17);
  const errors = input.map((sample, at) => filter.push(sample) - gain * input[at - filter.delay]);
  expect(Math.max(...errors.slice(1000).map(Math.abs))).toBeLessThan(0.001);
});
