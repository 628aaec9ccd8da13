import * as edges from "../../../assembly/beat/edge";
import { Shorts } from "../../../assembly/dsp/arrays";
import { BandPass } from "../../../assembly/dsp/band-pass";
import { HISTORY, nextLevel, outputOf, STEP_GAIN } from "../../../assembly/dsp/hum-filter";
import { fineOctaves } from "../../../assembly/dsp/octaves";

export { scale, squareRoot } from "../../../assembly/dsp/math";

const samples = Shorts.at(memory.data(2 * (HISTORY + 1), 4));
let level = 0;
const filter = changetype<BandPass>(memory.data(offsetof<BandPass>(), 4));

export function bandPass(sample: i32): i32 {
  return filter.filter(sample);
}

export function hum(period: i32, sample: i32): i32 {
  for (let at = 0; at < HISTORY; at++) samples.set(at, samples.get(at + 1));
  samples.set(HISTORY, sample);
  level = nextLevel(period === 0 ? 0 : level, samples, period < HISTORY ? 0 : STEP_GAIN);
  return outputOf(level);
}

export function fineOctavesOf(value: i32, shift: i32): i32 {
  return fineOctaves((<i64>value) << shift);
}

export function edge(period: i32, slope: i32): i32 {
  if (period === 0) edges.reset();
  return edges.push(period, edges.square(slope));
}
