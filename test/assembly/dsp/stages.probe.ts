import * as edges from "../../../assembly/beat/edge";
import { Table } from "../../../assembly/dsp/arrays";
import { BandPass } from "../../../assembly/dsp/band-pass";
import { HumFilter } from "../../../assembly/dsp/hum-filter";
import { fineOctaves } from "../../../assembly/dsp/octaves";

export { scale, squareRoot } from "../../../assembly/dsp/math";

const humFilter = changetype<HumFilter>(memory.data(offsetof<HumFilter>(), 8));
const filter = changetype<BandPass>(memory.data(offsetof<BandPass>(), 4));

export function bandPass(sample: i32): i32 {
  return filter.filter(sample);
}

export function hum(period: i32, sample: i32): i32 {
  if (period === 0) changetype<Table<HumFilter>>(humFilter).clear(1);
  return humFilter.filter(period, sample);
}

export function fineOctavesOf(value: i32, shift: i32): i32 {
  return fineOctaves((<i64>value) << shift);
}

export function edge(period: i32, slope: i32): i32 {
  if (period === 0) edges.reset();
  return edges.push(period, edges.square(slope));
}
