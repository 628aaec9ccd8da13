// Beliaev's detector: a beat is a peak of the edge signal above a share of the largest edge seen.
// His text leaves two constants open: here the mean follows 16 samples, and the largest edge loses
// 1% every 24 ms.

import { BAND_DELAY_PERIODS, BeatLabel, BeatPacing, Stage } from "../contract/beats";
import { MAX_LEADS, MISSING } from "../contract/signal";
import { Shorts, Table } from "../dsp/arrays";
import { BAND_FRACTION_BITS, BandPass } from "../dsp/band-pass";
import { LONG_AGO } from "../dsp/math";
import { DETECTOR, DETECTOR_BYTES } from "../dsp/shared";
import { leads } from "../settings";
import { Band } from "./band";
import { Beat } from "./beat";
import * as edges from "./edge";
import { shapeCode } from "./shape";

/** A peak must be the largest for 220 ms. */
const REFRACTORY_PERIODS = 55;
/** The threshold is a fifth of the largest edge, which loses 1% this often. */
const THRESHOLD_DIVISOR = 5;
const DECAY_PERIODS = 6;
/** An artefact lifts the largest edge by at most this factor, or it would blind the detector. */
const MAX_GROWTH = 3;
/** The edge of a QRS of about 0.08 mV. Anything less is noise, however long the silence. */
const MIN_EDGE = 3200;
/** The first peaks wait 1.5 s for a QRS to set the threshold. */
const LEARNING_PERIODS = 375;
/** The R peak lies within this many periods before the edge's peak, or a few after. */
const SEARCH_PERIODS = edges.WINDOW_PERIODS;
const SEARCH_AHEAD_PERIODS = 8;
const QUEUE = 8;

@unmanaged
class Peak {
  period: i32;
  edge: i32;
  shape: i32;
}

const PEAKS_AT = MAX_LEADS * offsetof<BandPass>();
const BEAT_AT = PEAKS_AT + QUEUE * offsetof<Peak>();
if (<i32>(BEAT_AT + offsetof<Beat>()) > DETECTOR_BYTES) ERROR("Beliaev's state does not fit");
const filters = changetype<Table<BandPass>>(DETECTOR);
const peaks = changetype<Table<Peak>>(DETECTOR + PEAKS_AT);
const beat = changetype<Beat>(DETECTOR + BEAT_AT);
let peaksFound = 0;
let peaksJudged = 0;
let now = 0;
let lastEdge = 0;
let largestEdge = 0;
let risingEdge = 0;
let risingPeriod = 0;
let firstPeriod = 0;
let periodsSeen = 0;
let blindStart = 0;
let blindPeriod = 0;

export function reset(period: i32): void {
  filters.clear(MAX_LEADS);
  peaksFound = 0;
  peaksJudged = 0;
  lastEdge = 0;
  largestEdge = 0;
  risingEdge = 0;
  firstPeriod = period;
  periodsSeen = 0;
  blindStart = period - 1;
  blindPeriod = period - 1;
  beat.period = LONG_AGO;
}

/** The largest swing from the level before the QRS, of either sign, in the lead that has it. */
function findRPeak(edgePeriod: i32): i32 {
  const first = edgePeriod - SEARCH_PERIODS;
  let peak = edgePeriod;
  let largest = 0;
  for (let lead = 0; lead < leads; lead++) {
    const level = Band.of(lead).get(first);
    for (let period = first; period <= edgePeriod + SEARCH_AHEAD_PERIODS; period++) {
      const swing = abs(Band.of(lead).get(period) - level);
      if (swing > largest) {
        largest = swing;
        peak = period;
      }
    }
  }
  return max(peak - BAND_DELAY_PERIODS, firstPeriod);
}

function hasSignal(frame: Shorts): bool {
  for (let lead = 0; lead < leads; lead++) if (frame.get(lead) !== MISSING) return true;
  return false;
}

function edgeOf(period: i32, frame: Shorts): i32 {
  let term = 0;
  for (let lead = 0; lead < leads; lead++) {
    const band = Band.of(lead);
    const level = filters.get(lead).filter(frame.get(lead)) >> (BAND_FRACTION_BITS - 2);
    band.set(period, level);
    term += edges.square(level - band.get(period - 2));
  }
  return edges.push(period, term);
}

export function push(period: i32, frame: Shorts): void {
  now = period;
  const edge = edgeOf(period, frame);
  if (!hasSignal(frame)) {
    if (blindPeriod !== period - 1) blindStart = period;
    blindPeriod = period;
  } else if (period % DECAY_PERIODS === 0) largestEdge -= largestEdge / 100;
  if (periodsSeen < LEARNING_PERIODS && (periodsSeen > 0 || risingEdge > 0)) periodsSeen++;

  if (edge > max(risingEdge, MIN_EDGE) && edge > lastEdge) {
    risingEdge = edge;
    risingPeriod = period;
  } else if (risingEdge > 0 && period - risingPeriod >= REFRACTORY_PERIODS) {
    const ceiling =
      periodsSeen < LEARNING_PERIODS ? risingEdge : max(largestEdge, MIN_EDGE) * MAX_GROWTH;
    largestEdge = max(largestEdge, min(risingEdge, ceiling));
    const peak = peaks.get(peaksFound++ & (QUEUE - 1));
    peak.period = findRPeak(risingPeriod);
    peak.edge = risingEdge;
    peak.shape = shapeCode(peak.period + BAND_DELAY_PERIODS, Band.of(0));
    risingEdge = 0;
  }
  lastEdge = edge;
}

export function hasBeat(): bool {
  if (periodsSeen < LEARNING_PERIODS) return false;
  for (; peaksJudged < peaksFound; peaksJudged++) {
    if (peaks.get(peaksJudged & (QUEUE - 1)).edge > largestEdge / THRESHOLD_DIVISOR) return true;
  }
  return false;
}

export function takeBeat(): Beat {
  const peak = peaks.get(peaksJudged++ & (QUEUE - 1));
  beat.period = peak.period;
  beat.shape = peak.shape;
  beat.template = 0;
  beat.onsetPeriods = 0;
  beat.widthPeriods = 0;
  beat.isBroad = false;
  beat.label = BeatLabel.Normal;
  beat.pacing = BeatPacing.Intrinsic;
  return beat;
}

export function settledPeriod(): i32 {
  if (peaksJudged < peaksFound) return peaks.get(peaksJudged & (QUEUE - 1)).period;
  return (risingEdge > 0 ? risingPeriod : now) - SEARCH_PERIODS - BAND_DELAY_PERIODS;
}

export function lastBlindPeriod(): i32 {
  return blindPeriod;
}

export function blindStartPeriod(): i32 {
  return blindStart;
}

export function stage(which: i32): i32 {
  if (which === Stage.Band) return Band.of(0).get(now);
  if (which === Stage.Edge) return lastEdge;
  return which === Stage.Threshold ? max(largestEdge / THRESHOLD_DIVISOR, MIN_EDGE) : 0;
}
