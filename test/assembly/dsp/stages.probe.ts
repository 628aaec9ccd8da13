import * as slope from "../../../assembly/beat/slope";
import { Shorts } from "../../../assembly/dsp/arrays";
import { BandPass } from "../../../assembly/dsp/band-pass";

export { scale, squareRoot } from "../../../assembly/dsp/math";

const frame = Shorts.at(memory.data(8, 4));
const filter = changetype<BandPass>(memory.data(offsetof<BandPass>(), 4));

export function bandPass(sample: i32): i32 {
  return filter.filter(sample);
}

export function edge(period: i32, sample: i32): i32 {
  if (period === 0) slope.reset();
  frame.set(0, sample);
  return slope.push(period, frame);
}
