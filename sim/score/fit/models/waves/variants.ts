// Makes other patients of a labelled one. The databases have few with a long or a flat T wave, or
// with a P wave close behind it, and those are the ones in whom a delineator goes far wrong.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Random } from "../../../../../host/base/random.js";
import { median } from "../../../../../host/base/statistics.js";
import type { WaveSource } from "../../../../../host/desk/analysis/waves/strip.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { markedBeats } from "../../../suites/waves/qt.js";

export interface Labelled {
  readonly source: WaveSource;
  readonly labels: readonly Mark[];
}

/** The ST segment begins this long after the R peak, and a P wave this long before its own peak. */
const JUNCTION_SECONDS = 0.07;
const HALF_P_SECONDS = 0.06;

/** Each cycle's ST-T is stretched and scaled, its diastole cut short, and its PQ drawn out. */
export function variantOf({ source, labels }: Labelled, random: Random): Labelled {
  const marked = markedBeats(labels);
  const tEnd = median(marked.map((beat) => beat.tEndSeconds - beat.seconds)) || 0.35;
  const onset = median(marked.map((beat) => beat.seconds - beat.onsetSeconds)) || 0.05;
  const pPeak = median(marked.map((beat) => beat.seconds - beat.pSeconds)) || onset;
  const stretch = random.logUniform(0.75, 1.45);
  const gain = random.logUniform(0.35, 1.2);
  const keptDiastole = Math.min(random.uniform(0, 1.5), 1);
  const slowing = Math.max(random.uniform(-1, 2), 1);
  const pGain = random.logUniform(0.7, 2);
  const addedPqSeconds = Math.max(random.uniform(-0.16, 0.18), 0);

  // For each sample: how many it becomes, and what its step from the one before is multiplied by.
  const leads = source.readRecord(0, Math.floor(source.durationSeconds * SLOW_RATE_HZ));
  const lengths = new Float32Array(leads[0].length).fill(1);
  const gains = lengths.slice();
  const set = (from: number, to: number, length: number, scale: number): void => {
    const [first, last] = [from, to].map((at) => Math.max(Math.round(at * SLOW_RATE_HZ), 0));
    lengths.fill(length, first, last);
    gains.fill(scale, first, last);
  };
  for (const [at, { seconds }] of source.beats.entries()) {
    const next = source.beats[at + 1]?.seconds ?? Infinity;
    const pOnset = next - pPeak - HALF_P_SECONDS;
    const end = Math.min(seconds + tEnd + 0.03, pOnset);
    set(seconds + JUNCTION_SECONDS, end, stretch, gain);
    if (next === Infinity) break;
    set(end, pOnset, slowing, 1);
    set(pOnset, next - onset, 1, pGain);
    set(end + keptDiastole * (pOnset - end), pOnset, 0, 0);
    set(next - onset - 0.024, next - onset - 0.008, 1 + addedPqSeconds / 0.016, 1);
  }
  const places = new Float64Array(lengths.length);
  for (let at = 1; at < places.length; at++) places[at] = places[at - 1] + lengths[at];
  const warped = leads.map((counts) => {
    const out = new Int16Array(Math.floor(places[places.length - 1]));
    // The first sample may be missing.
    for (let at = 2, next = 0, level = 0; at < counts.length; at++) {
      const step = gains[at] * (counts[at] - counts[at - 1]);
      for (; next < places[at]; next++)
        out[next] = Math.round(level + (step * Math.max(next - places[at - 1], 0)) / lengths[at]);
      level += step;
    }
    return out;
  });
  const moved = <T extends { seconds: number }>(item: T): T => ({
    ...item,
    seconds:
      places[Math.min(Math.round(item.seconds * SLOW_RATE_HZ), places.length - 1)] / SLOW_RATE_HZ,
  });
  return {
    labels: labels.map(moved),
    source: {
      leads: source.leads,
      durationSeconds: warped[0].length / SLOW_RATE_HZ,
      beats: source.beats.map(moved),
      pulses: source.pulses.map(moved),
      events: [],
      readRecord: (first, periods) => warped.map((lead) => lead.subarray(first, first + periods)),
    },
  };
}
