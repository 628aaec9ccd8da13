// Chooses the beats: of all the ways through the waiting candidates, the one whose evidence and
// rhythm together are likeliest. A weak candidate wins where a beat is due, which is the search
// back, and loses where it would be the T or P wave of a stronger one. Costs are in the units of
// `evidence.ts`, and ratios in steps of `OCTAVE`.

import { Ints } from "../dsp/arrays";
import { clamp, LONG_AGO } from "../dsp/math";
import { FINE_BITS, FINE_OCTAVE, OCTAVE, octaves } from "../dsp/octaves";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";
import * as candidates from "./candidates";
import { Candidate, QUEUE } from "./candidates";

/** No rhythm can save a candidate with less evidence. */
const MIN_EVIDENCE = -1200;
const IMPOSSIBLE = 1 << 24;

/** 180 ms: a little less than the interval at 300 beats a minute. */
const REFRACTORY_PERIODS = 45;
/** Each period by which an interval is under 340 ms costs this. */
const SHORT_PERIODS = 85;
const SHORT_COST = 16;
/** Within 144 ms of a beat, a candidate is another slope of the same QRS. */
const QRS_PERIODS = 36;

/** An interval costs this much for each mean deviation from the usual one, up to a limit. */
const DEVIATION_COST = 280;
const MAX_DEVIATION_COST = 750;
/** No rhythm counts as steadier than 12%, in fine steps. */
const MIN_SPREAD = 42;
/** An interval of over 1.4 usual ones has probably lost a beat, and costs more again. */
const OVERDUE = 8;
const OVERDUE_COST = 40;
const MAX_OVERDUE_COST = 480;
const FIRST_INTERVAL_PERIODS = 200;
const MEMORY_SHIFT = 3;

/** A T wave comes within 500 ms, is blunter than its QRS, and is no larger than the last ones. */
const T_PERIODS = 124;
const T_FADE_PERIODS = 16;
const T_BLUNTNESS = 8;
const T_GROWTH = 8;
const MAX_T_BLUNTNESS = 24;
const T_MARGIN = 9;
const T_MARGIN_FADE = 8;
const T_COST = 50;
/** Until one has been seen, a T wave may be four times its QRS; where none is seen, it is an eighth. */
const FIRST_T_SIZE = 32;
const NO_T_SIZE = -3 * OCTAVE;
/** Hardly any ectopic focus fires within 380 ms in cycle after cycle. */
const ON_T_PERIODS = 95;
/** Whatever the last ones were, a blunt wave costs a little within 440 ms. */
const EARLY_T_PERIODS = 110;
const EARLY_T_FADE_PERIODS = 32;
const EARLY_T_COST = 6;
/** A P wave comes within 290 ms of a QRS that is larger. */
const P_PERIODS = 73;
const P_MARGIN = 8;
const P_COST = 30;

/** The last beat. */
export const last = changetype<Candidate>(memory.data(offsetof<Candidate>(), 4));
/** The beat that is expected after the one just chosen, or `LONG_AGO`. */
export let nextPeriod = 0;
/** For each waiting candidate, the value of the best way that begins with it. */
if (QUEUE * 4 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const values = changetype<Ints>(SCRATCH);
/** The logarithm of the usual interval, and the mean deviation from it, in fine steps. */
let usual = 0;
let spread = 0;
/** 0 until an interval is known. */
let costPerStep = 0;
let firstPeriod = 0;
/** The wide size of the patient's T waves against their QRS, and of the last beat's so far. */
let tSize = 0;
let latestTSize = 0;

export function reset(period: i32): void {
  firstPeriod = period;
  last.period = LONG_AGO;
  last.narrowSize = 0;
  last.wideSize = 0;
  forgetRhythm();
}

/** A rhythm that leads to no beat may be that of artefacts, and must not keep the true one out. */
export function forgetRhythm(): void {
  usual = octaves(FIRST_INTERVAL_PERIODS) << FINE_BITS;
  spread = FINE_OCTAVE / 2;
  costPerStep = 0;
  tSize = FIRST_T_SIZE;
  latestTSize = FIRST_T_SIZE;
}

function deviationOf(periods: i32): i32 {
  return octaves(periods) - (usual >> FINE_BITS);
}

export function isOverdue(period: i32): bool {
  return deviationOf(period - last.period) > OVERDUE;
}

function rhythmCost(deviation: i32): i32 {
  return (
    min(abs(deviation) * costPerStep, MAX_DEVIATION_COST) +
    clamp((deviation - OVERDUE) * OVERDUE_COST, 0, MAX_OVERDUE_COST)
  );
}

/** By how much a wave has less narrow resonance than a beat, in itself or for its size; 0 if not. */
function bluntnessOf(beat: Candidate, wave: Candidate): i32 {
  const growth = max(<i32>wave.wideSize - beat.wideSize - T_GROWTH, 0);
  return max(<i32>beat.narrowSize - wave.narrowSize + growth - T_BLUNTNESS, 0);
}

function tWaveCost(beat: Candidate, wave: Candidate): i32 {
  // A recording may begin just after a QRS.
  const periods = wave.period - max(beat.period, firstPeriod);
  const bluntness = bluntnessOf(beat, wave);
  if (periods >= T_PERIODS || bluntness === 0) return 0;
  const likeness = clamp(tSize + T_MARGIN - (<i32>wave.wideSize - beat.wideSize), 0, T_MARGIN_FADE);
  const asUsual =
    min(bluntness, MAX_T_BLUNTNESS) * likeness * min(T_PERIODS - periods, T_FADE_PERIODS);
  const early = bluntness * clamp(EARLY_T_PERIODS - periods, 0, EARLY_T_FADE_PERIODS);
  return (
    (T_COST * asUsual) / (T_MARGIN_FADE * T_FADE_PERIODS) +
    (EARLY_T_COST * early) / EARLY_T_FADE_PERIODS
  );
}

/** What it costs to take two candidates for successive beats. */
function linkCost(from: Candidate, to: Candidate): i32 {
  const periods = to.period - from.period;
  if (periods < REFRACTORY_PERIODS) return IMPOSSIBLE;
  const mayBeP = periods < P_PERIODS && bluntnessOf(from, to) === 0;
  const growth = mayBeP ? <i32>to.wideSize - from.wideSize : 0;
  return (
    rhythmCost(deviationOf(periods)) +
    SHORT_COST * max(SHORT_PERIODS - periods, 0) +
    P_COST * max(growth - P_MARGIN, 0) +
    tWaveCost(from, to)
  );
}

/** The value of the best way on from a beat, through the candidates from `first` up to `end`. */
function bestWay(from: Candidate, first: i32, end: i32, horizon: i32): i32 {
  let best = -rhythmCost(max(deviationOf(horizon - from.period), 0));
  nextPeriod = LONG_AGO;
  for (let index = first; index < end; index++) {
    const to = candidates.get(index);
    if (to.evidence < MIN_EVIDENCE) continue;
    const value = values.get(index & (QUEUE - 1)) - linkCost(from, to);
    if (value <= best) continue;
    best = value;
    nextPeriod = to.period;
  }
  return best;
}

/** Whether the oldest candidate is a beat. All before `end`, or up to `horizon`, are weighed. */
export function isBeat(end: i32, horizon: i32): bool {
  const first = candidates.first;
  const oldest = candidates.get(first);
  if (oldest.evidence < MIN_EVIDENCE || oldest.period - last.period < REFRACTORY_PERIODS)
    return false;
  for (let index = end - 1; index >= first; index--) {
    const candidate = candidates.get(index);
    if (candidate.evidence < MIN_EVIDENCE) continue;
    values.set(
      index & (QUEUE - 1),
      candidate.evidence + bestWay(candidate, index + 1, end, horizon),
    );
  }
  const afterOldest = nextPeriod;
  bestWay(last, first, end, horizon);
  const isChosen = nextPeriod === oldest.period;
  nextPeriod = afterOldest;
  return isChosen;
}

/** Whether the oldest candidate, which is no beat, is a wave of its own rather than part of a QRS. */
export function isApart(end: i32): bool {
  const period = candidates.get(candidates.first).period;
  for (let index = candidates.first + 1; index < end; index++) {
    const other = candidates.get(index);
    if (other.period - period >= QRS_PERIODS) break;
    if (other.evidence > 0) return false;
  }
  return period - last.period >= QRS_PERIODS;
}

/** Learns from a wave that is apart, and returns whether it may be the last beat's T wave. */
export function noteWave(wave: Candidate): bool {
  if (wave.period - last.period >= T_PERIODS) return false;
  latestTSize = max(latestTSize, <i32>wave.wideSize - last.wideSize);
  return bluntnessOf(last, wave) > 0;
}

export function accept(beat: Candidate): void {
  if (last.period !== LONG_AGO) {
    const interval = octaves(beat.period - last.period) << FINE_BITS;
    // A tachycardia that is there from the start must not be weighed against a resting rate.
    const isFast = beat.period - last.period < T_PERIODS && bluntnessOf(last, beat) === 0;
    if (costPerStep === 0 && isFast) usual = interval;
    const deviation = clamp(interval - usual, -FINE_OCTAVE, FINE_OCTAVE);
    usual += deviation >> MEMORY_SHIFT;
    spread += (abs(deviation) - spread) >> MEMORY_SHIFT;
    costPerStep = (DEVIATION_COST << FINE_BITS) / (spread + MIN_SPREAD);
  }
  // One blunt beat where a T wave belongs is ectopic. If the next cycle has one too, they are T waves.
  const isOnT = beat.period - last.period < ON_T_PERIODS && bluntnessOf(last, beat) > 0;
  if (isOnT) tSize = <i32>beat.wideSize - last.wideSize;
  else tSize += (latestTSize - tSize) >> 1;
  latestTSize = isOnT ? tSize : NO_T_SIZE;
  last.period = beat.period;
  last.narrowSize = beat.narrowSize;
  last.wideSize = beat.wideSize;
}
