// What the triggers remember of the latest beats. A beat's *age* is how many have come since, and
// a mask has a bit for each age.

import { Beat } from "../beat/beat";
import { shapeDistance } from "../beat/shape";
import { BeatLabel, BeatPacing, NO_SHAPE } from "../contract/beats";
import { MAX_REACH, MAX_SHAPES, Trait } from "../contract/program";
import { Ints, Table } from "../dsp/arrays";
import * as pulses from "../pace/pulse";
import * as table from "./table";

const RING = 32;
const TRAITS = Trait.FirstShape + MAX_SHAPES;
/** Longer intervals count as this, 65 s, so that one times any 16-bit limit fits in 30 bits. */
const MAX_INTERVAL_PERIODS = 16383;
/** With no beat before it, a beat owns the pulses of the last 400 ms: a long AV delay. */
const FIRST_BEAT_PULSE_PERIODS = 100;

@unmanaged
class Remembered {
  period: i32;
  /** The periods since the beat before. */
  interval: u16;
  widthPeriods: u8;
  pulses: u8;
}

const ring = changetype<Table<Remembered>>(memory.data(RING * offsetof<Remembered>(), 4));
const traits = changetype<Ints>(memory.data(TRAITS * 4, 4));
let newest = 0;
let pulsesCounted = 0;
let intervalSum = 0;
/** The beats since the detector was last blind, as far as they are remembered. */
export let known = 0;
/** Of the known intervals, in periods. */
export let meanInterval = 0;

/** Nothing that went before will be set against what comes. */
export function forget(): void {
  known = 0;
  intervalSum = 0;
}

export function reset(): void {
  forget();
  pulsesCounted = 0;
}

export function beatAt(age: i32): Remembered {
  return ring.get((newest - age) & (RING - 1));
}

export function beatsWith(trait: i32): i32 {
  return traits.get(trait) & known;
}

/** The pulses since the last beat, up to this one's R peak. */
function countPulses(period: i32): i32 {
  const first = max(pulsesCounted, pulses.count - pulses.KEPT);
  const since = known === 0 ? period - FIRST_BEAT_PULSE_PERIODS : beatAt(0).period;
  let count = 0;
  for (pulsesCounted = first; pulsesCounted < pulses.count; pulsesCounted++) {
    const at = pulses.get(pulsesCounted).period;
    if (at > period) break;
    if (at > since) count++;
  }
  return count;
}

function traitsOf(beat: Beat): i32 {
  let bits = 1 << (Trait.FirstPacing + beat.pacing);
  if (beat.label <= BeatLabel.Unknown) bits |= 1 << beat.label;
  if (beat.pacing !== BeatPacing.Intrinsic) bits |= 1 << Trait.Paced;
  for (let shape = 0; shape < table.shapeCount && beat.shape !== NO_SHAPE; shape++) {
    if (shapeDistance(beat.shape, table.shapeCode(shape)) <= table.shapeTolerance(shape))
      bits |= 1 << (Trait.FirstShape + shape);
  }
  return bits;
}

export function remember(beat: Beat): void {
  const interval = known === 0 ? 0 : min(beat.period - beatAt(0).period, MAX_INTERVAL_PERIODS);
  const pulseCount = countPulses(beat.period);
  newest = (newest + 1) & (RING - 1);
  const entry = beatAt(0);
  entry.period = beat.period;
  entry.interval = <u16>interval;
  entry.widthPeriods = <u8>min(beat.widthPeriods, 255);
  entry.pulses = <u8>pulseCount;

  intervalSum += interval;
  if (known >> MAX_REACH !== 0) intervalSum -= beatAt(MAX_REACH).interval;
  known = ((known << 1) | 1) & ((2 << MAX_REACH) - 1);
  const intervals = max(popcnt(known) - 1, 1);
  meanInterval = (intervalSum + (intervals >> 1)) / intervals;

  const bits = traitsOf(beat);
  for (let trait = 0; trait < Trait.FirstShape + table.shapeCount; trait++)
    traits.set(trait, (traits.get(trait) << 1) | ((bits >> trait) & 1));
}
