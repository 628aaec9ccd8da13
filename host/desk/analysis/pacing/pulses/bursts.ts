// A defibrillator's bursts of anti-tachycardia pacing. The recorder pairs such pulses as two chambers',
// so the desk sets them apart.

import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Span } from "../../../../card/events.js";
import type { Pulse } from "../../../../card/pulses.js";
import { PAIR_SECONDS } from "../timing.js";

/** A burst keeps its interval, and a ramp takes up to 40 ms off each. */
const BURST = { least: 3, most: 40, shortest: 0.15, longest: 0.55, longer: 0.01, shorter: 0.045 };
/** It follows a tachycardia, at 69% to 97% of that one's interval. */
const TACHYCARDIA = { intervals: 6, longestSeconds: 0.6, leastShare: 0.62, mostShare: 0.975 };
/** While the device watched that tachycardia it gave no pulse, for at least so many cycles. */
const UNPACED_CYCLES = 4;

function followsTachycardia(first: number, interval: number, beats: readonly Beat[]): boolean {
  const end = indexFrom(beats, first - PAIR_SECONDS);
  const before = beats.slice(Math.max(end - TACHYCARDIA.intervals - 1, 0), end);
  const usual = median(before.slice(1).map((beat, at) => beat.seconds - before[at].seconds));
  return (
    before.filter((beat) => beat.label !== "/").length >= TACHYCARDIA.intervals &&
    first - before[before.length - 1].seconds <= 2 * TACHYCARDIA.longestSeconds &&
    usual <= TACHYCARDIA.longestSeconds &&
    interval >= TACHYCARDIA.leastShare * usual &&
    interval <= TACHYCARDIA.mostShare * usual
  );
}

export function findBursts(pulses: readonly Pulse[], beats: readonly Beat[]): Span[] {
  const times = pulses
    .map((pulse) => pulse.seconds)
    .filter((seconds, at, all) => !(seconds - all[at - 1] <= PAIR_SECONDS));
  const gap = (at: number): number => times[at + 1] - times[at];
  const isFast = (at: number): boolean => gap(at) >= BURST.shortest && gap(at) <= BURST.longest;
  const bursts: Span[] = [];
  for (let first = 0, last = 0; first < times.length; first = Math.max(last, first + 1)) {
    if (!isFast(first)) continue;
    for (last = first + 1; isFast(last); last++) {
      const change = gap(last) - gap(last - 1);
      if (change > BURST.longer || change < -BURST.shorter) break;
    }
    const count = last - first + 1;
    if (count < BURST.least || count > BURST.most || gap(first - 1) < UNPACED_CYCLES * gap(first))
      continue;
    if (!followsTachycardia(times[first], gap(first), beats)) continue;
    const endSeconds = times[last] + gap(last - 1);
    bursts.push({ startSeconds: times[first], endSeconds });
  }
  return bursts;
}
