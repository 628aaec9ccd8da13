// Single waves, to lay out again: a real patient's, or drawn ones of any shape.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../../assembly/contract/signal.js";
import type { Random } from "../../../../../../host/base/random.js";
import type { KnownBeat } from "../labels.js";
import type { Source } from "../source.js";

/** Times are seconds from its R peak. */
export interface Donor {
  readonly edges: NonNullable<KnownBeat["edges"]>;
  readonly leadCount: number;
  millivolts(lead: number, seconds: number): number;
}

/** Each entry is one patient's beats. */
export interface Donors {
  readonly normal: readonly (readonly Donor[])[];
  readonly ventricular: readonly (readonly Donor[])[];
}

const KEPT_BEATS = { normal: 8, ventricular: 30 };
const MARGIN_SECONDS = 0.8;

function donorsIn({ leads, beats }: Source, kind: "N" | "V"): Donor[] {
  return beats.flatMap(({ seconds, edges, hasAllP, ...beat }, at): Donor | [] => {
    const next = beats[at + 1];
    if (beat.kind !== kind || !edges || !next?.followsOn || (kind === "N" && !hasAllP)) return [];
    // Its T wave is over before the next P wave begins.
    if (!(edges.qrsOnset < 0 && seconds + edges.tEnd + 0.24 < next.seconds)) return [];
    const [from, to] = [-1, 1].map((side) => (seconds + side * MARGIN_SECONDS) * SLOW_RATE_HZ);
    if (from < 0 || to >= leads[0].length) return [];
    if (leads.some((counts) => counts.subarray(from, to).includes(MISSING))) return [];
    return {
      edges,
      leadCount: leads.length,
      millivolts(lead, since) {
        const counts = leads[lead % leads.length];
        const place = (seconds + since) * SLOW_RATE_HZ;
        const low = Math.floor(place);
        return (counts[low] + (place - low) * (counts[low + 1] - counts[low])) / SLOW_COUNTS_PER_MV;
      },
    };
  });
}

export function donorsOf(sources: readonly Source[]): Donors {
  const of = (kind: "N" | "V", most: number): Donor[][] =>
    sources
      .map((source) => donorsIn(source, kind).slice(0, most))
      .filter(({ length }) => length > 0);
  return {
    normal: of("N", KEPT_BEATS.normal).filter(({ length }) => length > 2),
    ventricular: of("V", KEPT_BEATS.ventricular),
  };
}

/** Another patient's normal beat, drawn out, passes for a ventricular one. They come in far more shapes. */
export function broadened(donor: Donor, random: Random): Donor {
  const { qrsOnset, qrsEnd, tEnd } = donor.edges;
  const factor = Math.max(random.uniform(0.125, 0.2) / (qrsEnd - qrsOnset), 1.1);
  const later = qrsEnd * (factor - 1);
  // The T wave of a ventricular beat opposes its QRS.
  const tMv = [0, 1, 2].map((lead) => {
    const level = donor.millivolts(lead, qrsOnset);
    const swings = [0.2, 0.35, 0.5, 0.65, 0.8].map(
      (part) => donor.millivolts(lead, qrsOnset + part * (qrsEnd - qrsOnset)) - level,
    );
    return -random.uniform(0.1, 0.3) * swings.reduce((a, b) => a + b);
  });
  return {
    leadCount: donor.leadCount,
    edges: {
      ...donor.edges,
      qrsOnset: factor * qrsOnset,
      qrsEnd: factor * qrsEnd,
      tEnd: tEnd + later,
    },
    millivolts(lead, seconds) {
      if (seconds < factor * qrsEnd) return donor.millivolts(lead, seconds / factor);
      const part = Math.min((seconds - later - qrsEnd) / (tEnd - qrsEnd), 1);
      return donor.millivolts(lead, seconds - later) + tMv[lead] * Math.sin(Math.PI * part) ** 2;
    },
  };
}

/** A sum of Gaussians, as a signal generator makes. It may lack its P wave or its T wave. */
export function drawnDonor(isBroad: boolean, random: Random): Donor {
  const sigma = isBroad ? random.uniform(0.02, 0.06) : random.uniform(0.006, 0.018);
  const p = { at: -random.uniform(0.13, 0.19), sigma: random.uniform(0.016, 0.028) };
  const t = {
    at: random.uniform(isBroad ? 0.1 : 0.2, 0.32) + sigma,
    sigma: random.uniform(0.03, 0.065),
  };
  const [hasP, hasT] = [random.uniform() < 0.85, random.uniform() < 0.85];
  const leads = [0, 1, 2].map(() => {
    const r = random.logUniform(0.3, 2.5);
    return [
      [0, sigma, r],
      [-2 * sigma, 0.8 * sigma, -r * random.pick([0, random.uniform(0, 0.25)])],
      [2 * sigma, sigma, -r * random.pick([0, random.uniform(0, 0.8)])],
      [p.at, p.sigma, Number(hasP) * random.uniform(0.05, 0.25)],
      [
        t.at,
        t.sigma,
        Number(hasT) * r * (isBroad ? -random.uniform(0.15, 0.9) : random.uniform(-0.2, 0.7)),
      ],
    ];
  });
  return {
    edges: {
      pOnset: hasP ? p.at - 2.5 * p.sigma : Number.NaN,
      pEnd: hasP ? p.at + 2.5 * p.sigma : Number.NaN,
      qrsOnset: -(isBroad ? 2.5 : 3) * sigma,
      qrsEnd: (isBroad ? 2.2 : 3.5) * sigma,
      tEnd: hasT ? t.at + 2.4 * t.sigma : Number.NaN,
    },
    leadCount: random.pick([1, 1, 2, 3]),
    millivolts(lead, seconds) {
      let sum = 0;
      for (const [at, width, mv] of leads[lead])
        if (Math.abs(seconds - at) < 4 * width)
          sum += mv * Math.exp(-(((seconds - at) / width) ** 2) / 2);
      return sum;
    },
  };
}
