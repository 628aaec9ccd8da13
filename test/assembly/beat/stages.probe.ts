import { Band } from "../../../assembly/beat/band";
import * as beats from "../../../assembly/beat/detector";
import { weights } from "../../../assembly/beat/quality";
import { resonance } from "../../../assembly/beat/resonance";
import { shapeCode } from "../../../assembly/beat/shape";
import * as stretch from "../../../assembly/beat/stretch";
import * as templates from "../../../assembly/beat/templates";
import { Shorts } from "../../../assembly/dsp/arrays";

export { shapeDistance } from "../../../assembly/beat/shape";

const frame = Shorts.at(memory.data(8, 4));

export function setBand(period: i32, level: i32): void {
  Band.of(0).set(period, level);
}

/** At the length that Shchepetov prints, a tap every two periods. */
export function resonanceAt(period: i32): i32 {
  return resonance<i32>(Band.of(0).around(period, 10));
}

export function shapeAt(period: i32): i32 {
  return shapeCode(period, Band.of(0));
}

/** Learns a template at one period, and sets it against the band at another. */
export function unlikenessOf(learned: i32, tried: i32): i32 {
  templates.reset();
  weights.set(0, 256);
  stretch.take(learned);
  templates.blend(templates.get(0), 0);
  stretch.take(tried);
  return templates.unlikeness(templates.get(0));
}

export function start(period: i32): void {
  beats.reset(period);
}

/** Returns the R peak of the beat that this sample brings out, or −1. */
export function push(period: i32, sample: i32): i32 {
  frame.set(0, sample);
  beats.push(period, frame);
  return beats.hasBeat() ? beats.takeBeat().period : -1;
}

export function settledPeriod(): i32 {
  return beats.settledPeriod();
}
