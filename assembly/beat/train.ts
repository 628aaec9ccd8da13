// While no beat is likely, watches for a train of like waves: a heart that has come back at a size
// that the levels do not expect. Noise makes no such train. The P waves of a ventricular standstill
// do, but no T wave follows them.

import { MAX_LEADS, SLOW_RATE_HZ } from "../contract/signal";
import { Shorts } from "../dsp/arrays";
import { clamp, LONG_AGO } from "../dsp/math";
import { leads } from "../settings";
import { Band } from "./band";
import { Candidate } from "./candidates";
import { middleOf } from "./outline";
import { weights } from "./quality";

/** The first taps lie 16 ms apart across the wave, and the rest 32 ms apart from 144 ms after it. */
const WAVE_TAPS = 9;
const WAVE_STEP = 4;
const TAPS = 17;
const T_FROM = 36;
const T_STEP = 8;
/** A tap is a bend over 128 ms. At this limit, the sum of two stays within 15 bits. */
const REACH_PERIODS = 16;
const MAX_BEND = 8191;
/** Over `REACH_PERIODS`, the band-pass's own tail fades to this many 256ths. */
const TAIL = 154;

/** So many waves in a row, each like the one before, are a train. */
const MIN_LIKE_WAVES = 3;
/** Like waves have this many times more energy in their sum than in their difference. */
const LIKENESS = 16;
/** A wave with under half the last one's edge lies between two of the train, unless that has ended. */
const LESSER_EDGE = 16;
const MAX_CYCLE_PERIODS = (13 * SLOW_RATE_HZ) / 5;
/** Within 200 ms a candidate is another slope of the same wave. */
const MIN_CYCLE_PERIODS = 50;
/** Above 180 a minute there is no room to see a T wave, and small blunt waves are atrial flutter. */
const FLUTTER_PERIODS = 83;
/** A T wave has from 1/128 to half of its QRS's energy. An atrium's recovery has far less. */
const MIN_T_SHARE = 128;
const MAX_T_SHARE = 2;
/** It is fainter than its QRS, so noise leaves it less alike. */
const T_LIKENESS = 8;

const bends = changetype<Shorts>(memory.data(MAX_LEADS * TAPS * 2, 4));
let lastPeriod = 0;
let lastEdge = 0;
let likeWaves = 0;

export function reset(): void {
  lastPeriod = LONG_AGO;
}

/** Neither a level nor the tail of an earlier wave counts. */
function bendAt(band: Band, period: i32): i32 {
  const here = band.get(period);
  const bend =
    band.get(period + REACH_PERIODS) -
    here -
    (((here - band.get(period - REACH_PERIODS)) * TAIL) >> 8);
  return clamp(bend, -MAX_BEND, MAX_BEND);
}

/** Takes the next candidate, and returns whether it completes a train of ventricular waves. */
export function follow(candidate: Candidate, mayBeP: bool): bool {
  const cycle = candidate.period - lastPeriod;
  const growth = candidate.edge - lastEdge;
  const isOver = cycle > MAX_CYCLE_PERIODS;
  if (!isOver && growth < (cycle < MIN_CYCLE_PERIODS ? LESSER_EDGE : -LESSER_EDGE)) return false;
  lastPeriod = candidate.period;
  lastEdge = candidate.edge;

  const middle = middleOf(candidate.period);
  let sum: i64 = 0;
  let difference: i64 = 0;
  let tSum: i64 = 0;
  let tDifference: i64 = 0;
  for (let lead = 0; lead < leads; lead++) {
    const weight = weights.get(lead) * weights.get(lead);
    for (let tap = 0; tap < TAPS; tap++) {
      const isT = tap >= WAVE_TAPS;
      const lag = isT ? T_FROM + (tap - WAVE_TAPS) * T_STEP : (tap - WAVE_TAPS / 2) * WAVE_STEP;
      const bend = bendAt(Band.of(lead), middle + lag);
      const before = bends.get(lead * TAPS + tap);
      bends.set(lead * TAPS + tap, bend);
      const together = <i64>((bend + before) * (bend + before)) * weight;
      const apart = <i64>((bend - before) * (bend - before)) * weight;
      if (!isT) {
        sum += together;
        difference += apart;
      } else if (lag + 2 * REACH_PERIODS < cycle) {
        tSum += together;
        tDifference += apart;
      }
    }
  }
  const isLike = !isOver && sum > LIKENESS * difference;
  const isTSized = tSum * MIN_T_SHARE > sum && tSum * MAX_T_SHARE < sum;
  const hasT = cycle > FLUTTER_PERIODS && isTSized && tSum > T_LIKENESS * tDifference;
  likeWaves = isLike && (hasT || !mayBeP) ? likeWaves + 1 : 0;
  return likeWaves >= MIN_LIKE_WAVES;
}
