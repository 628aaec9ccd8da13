// The viewer's filters. All are of zero phase, so no wave moves and calipers stay true.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { Butterworth } from "../../../base/dsp/filters.js";
import { toMillivolts } from "../../../card/as-recording.js";
import type { Card } from "../../../card/card.js";
import { preservePulses } from "../../filters/pulse-preserving.js";
import { removeLines } from "../../filters/spectral.js";

/** Below the slowest heart rate, so that the ST segment keeps its level. */
const BASELINE_HZ = 0.5;
/** The usual top of a monitor's band. */
const MUSCLE_HZ = 40;
const MAINS_HZ = [50, 60];
/** Half the width of the band that is taken out around each. */
const MAINS_REACH_HZ = 1;
/** A filter runs this far beyond both ends of a tile, so that neighbouring tiles meet. */
const MARGIN_PERIODS = 6 * SLOW_RATE_HZ;

/** Forwards and then backwards. Each pass starts settled on the mean of its first samples. */
function lowPass(samples: Float32Array, cornerHz: number): Float32Array {
  const pass = (input: Float32Array): Float32Array => {
    const head = input.subarray(0, Math.ceil(SLOW_RATE_HZ / cornerHz / 2));
    const level = head.reduce((sum, value) => sum + value, 0) / head.length;
    const filter = new Butterworth("low-pass", cornerHz, SLOW_RATE_HZ);
    return input.map((value) => filter.push(value - level) + level).reverse();
  };
  return pass(pass(samples));
}

function withoutBaseline(samples: Float32Array): Float32Array {
  const baseline = lowPass(samples, BASELINE_HZ);
  return samples.map((value, at) => value - baseline[at]);
}

/** Follows the hum's strength in each of two phases, and takes that much of each away. */
function withoutHum(samples: Float32Array, hz: number): Float32Array {
  const cleaned = samples.slice();
  for (const wave of [Math.sin, Math.cos]) {
    const carrier = samples.map((_, at) => wave((2 * Math.PI * hz * at) / SLOW_RATE_HZ));
    const strength = lowPass(
      samples.map((value, at) => 2 * value * carrier[at]),
      MAINS_REACH_HZ,
    );
    for (let at = 0; at < cleaned.length; at++) cleaned[at] -= strength[at] * carrier[at];
  }
  return cleaned;
}

/** Each is given a stretch of one lead of the record, in mV, with no sample missing. */
export const FILTERS = {
  raw: { title: "None", apply: (samples) => samples },
  baseline: { title: "Baseline", apply: withoutBaseline },
  muscle: {
    title: "Baseline, muscle",
    apply: (samples) => lowPass(withoutBaseline(samples), MUSCLE_HZ),
  },
  mains: {
    title: "Baseline, mains",
    apply: (samples) => MAINS_HZ.reduce(withoutHum, withoutBaseline(samples)),
  },
  spectral: { title: "Spectral (Sydykov)", apply: (samples) => removeLines(samples, SLOW_RATE_HZ) },
  "pulse-preserving": {
    title: "Pulse-preserving (Shchepetov)",
    apply: (samples) => preservePulses(samples, SLOW_RATE_HZ),
  },
} satisfies Record<string, { title: string; apply(samples: Float32Array): Float32Array }>;

export type FilterName = keyof typeof FILTERS;
export const FILTER_NAMES = Object.keys(FILTERS) as FilterName[];

/** Each lead of a range of the record, in mV. A filter starts afresh after missing samples. */
export function filteredRecord(
  card: Card,
  firstPeriod: number,
  periods: number,
  name: FilterName,
): Float32Array[] {
  const first = Math.max(firstPeriod - MARGIN_PERIODS, 0);
  const end = Math.min(firstPeriod + periods + MARGIN_PERIODS, card.periods);
  return card.readRecord(first, end - first).map((counts) => {
    const samples = toMillivolts(counts);
    for (let from = 0, to = 0; from < samples.length; from = ++to) {
      while (to < samples.length && !Number.isNaN(samples[to])) to++;
      if (to > from) samples.set(FILTERS[name].apply(samples.subarray(from, to)), from);
    }
    return samples.subarray(firstPeriod - first, firstPeriod - first + periods);
  });
}
