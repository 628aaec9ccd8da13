// In a fast tachycardia a beat stands out from nothing, because its neighbours fill the time around
// it. What tells it from noise is that the signal repeats.

import { octaves } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import * as candidates from "./candidates";
import { weights } from "./quality";

/** Cycles of 330 to 135 beats a minute. */
const MIN_CYCLE_PERIODS = 45;
const MAX_CYCLE_PERIODS = 110;
/** A rival is stronger if its edge is 1.3 times as high, and is inside a cycle by this much. */
const RIVAL_MARGIN = 6;
const RIVAL_PERIODS = 8;
const STRIDE_PERIODS = 4;

/** The energy of one cycle's slopes over that of their difference from those `lag` away. */
function likeness(centre: i32, lag: i32): i32 {
  const reach = abs(lag) >> 1;
  let energy: i64 = 0;
  let misfit: i64 = 0;
  for (let lead = 0; lead < leads; lead++) {
    const band = Band.of(lead);
    const weight = weights.get(lead);
    for (let at = centre - reach; at < centre + reach; at += STRIDE_PERIODS) {
      const here = (band.get(at + STRIDE_PERIODS) - band.get(at)) * weight;
      const there = (band.get(at + lag + STRIDE_PERIODS) - band.get(at + lag)) * weight;
      energy += <i64>here * here;
      misfit += <i64>(here - there) * (here - there);
    }
  }
  return octaves(energy) - octaves(misfit);
}

/** How like a candidate's cycle is to the one before or after, in steps of `OCTAVE`. */
export function repetition(index: i32): i32 {
  const centre = candidates.get(index).period;
  // A P or T wave repeats as well as its QRS does, so a cycle must hold no stronger candidate.
  const rivalEdge = candidates.get(index).edge + RIVAL_MARGIN;
  let longest = MAX_CYCLE_PERIODS;
  for (let other = candidates.first; other < candidates.end; other++) {
    const candidate = candidates.get(other);
    if (candidate.edge > rivalEdge)
      longest = min(longest, abs(candidate.period - centre) + RIVAL_PERIODS);
  }
  let best = 0;
  for (let other = candidates.first; other < candidates.end; other++) {
    const lag = candidates.get(other).period - centre;
    if (abs(lag) >= MIN_CYCLE_PERIODS && abs(lag) <= longest)
      best = max(best, likeness(centre, lag));
  }
  return best;
}
