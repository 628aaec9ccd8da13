// Recordings whose atrial rhythm is known, for the fit of the P wave's judges.

import { SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Random } from "../../../../../host/base/random.js";
import { median } from "../../../../../host/base/statistics.js";
import type { Span } from "../../../../../host/card/events.js";
import type { WaveSource } from "../../../../../host/desk/analysis/waves/strip.js";
import { markedBeats } from "../../../suites/waves/qt.js";
import type { Labelled } from "./variants.js";

export interface KnownAtria extends Labelled {
  /** `marked`: the labels have the P waves. `sinus`: every beat has one, at a usual PQ. */
  readonly rhythm: "marked" | "sinus" | "none" | "flutter";
  /** The only part that is read. */
  readonly span?: Span;
  readonly weight: number;
}

const FLUTTER_CYCLE_SECONDS = [0.18, 0.29] as const;
/** Flutter is rare, and most records make one. */
const FLUTTER_WEIGHT = 0.08;
const WAVE_MV = [0.04, 0.25] as const;

function withSamples(source: WaveSource, change: (counts: Int16Array) => void): WaveSource {
  const leads = source
    .readRecord(0, Math.floor(source.durationSeconds * SLOW_RATE_HZ))
    .map((lead) => lead.slice());
  leads.forEach(change);
  const { beats, pulses, events, durationSeconds } = source;
  const readRecord: WaveSource["readRecord"] = (first, periods) =>
    leads.map((lead) => lead.subarray(first, first + periods));
  return { leads: source.leads, beats, pulses, events, durationSeconds, readRecord };
}

/** A junctional rhythm with a real patient's T and U waves: each labelled P wave is bridged. */
export function withoutPWaves({ source, labels }: Labelled): KnownAtria {
  const erased = withSamples(source, (counts) => {
    for (const [at, { symbol }] of labels.entries()) {
      if (symbol !== "p" || !labels[at - 1] || !labels[at + 1]) continue;
      const from = Math.max(Math.round(labels[at - 1].seconds * SLOW_RATE_HZ) - 3, 1);
      const to = Math.round(labels[at + 1].seconds * SLOW_RATE_HZ) + 3;
      for (let place = from; place < to; place++)
        counts[place] = Math.round(
          counts[from] + ((counts[to] - counts[from]) * (place - from)) / (to - from),
        );
    }
  });
  const beats = markedBeats(labels);
  const span = {
    startSeconds: beats[0].seconds + 0.1,
    endSeconds: beats[beats.length - 1].seconds + 0.5,
  };
  return { source: erased, labels, rhythm: "none", span, weight: 0.3 };
}

/** Complete block: P waves that keep their own time are laid over such a rhythm. None is tied to a QRS. */
export function withFreeAtria(still: KnownAtria, random: Random): KnownAtria {
  const { beats } = still.source;
  const rr = median(beats.slice(1).map((beat, at) => beat.seconds - beats[at].seconds)) || 1;
  // Well away from a whole number, at which they would keep step.
  const cycle = (SLOW_RATE_HZ * rr) / (1 + random.uniform(0.2, 0.8));
  const [first, width] = [random.uniform(0, cycle), random.uniform(4.5, 6.5)];
  const source = withSamples(still.source, (counts) => {
    const size = random.pick([-1, 1, 1]) * random.logUniform(...WAVE_MV) * SLOW_COUNTS_PER_MV;
    for (let at = 0; at < counts.length; at++)
      counts[at] += Math.round(
        size * Math.exp(-(((((at + first) % cycle) - cycle / 2) / width) ** 2) / 2),
      );
  });
  return { ...still, source };
}

/** Lays a sawtooth over such a rhythm, with a whole number of waves to each beat, if the rate allows one. */
export function withFlutter(still: KnownAtria, random: Random): KnownAtria[] {
  const places = still.source.beats.map(({ seconds }) => Math.round(seconds * SLOW_RATE_HZ));
  const intervals = places.slice(1).map((place, at) => place - places[at]);
  const rrSeconds = median(intervals) / SLOW_RATE_HZ;
  const parts = Math.round(rrSeconds / random.uniform(...FLUTTER_CYCLE_SECONDS));
  if (!(parts >= 2 && rrSeconds / parts >= FLUTTER_CYCLE_SECONDS[0])) return [];
  const phase = random.uniform();
  const source = withSamples(still.source, (counts) => {
    const size = (random.pick([-1, 1]) * random.logUniform(...WAVE_MV) * SLOW_COUNTS_PER_MV) / 2;
    const [second, skew] = [random.uniform(0, 0.5), random.uniform(0, 2 * Math.PI)];
    for (const [beat, length] of intervals.entries()) {
      for (let at = 0; at < length; at++) {
        const angle = 2 * Math.PI * (phase + (parts * at) / length);
        counts[places[beat] + at] += Math.round(
          size * (Math.sin(angle) + second * Math.sin(2 * angle + skew)),
        );
      }
    }
  });
  return [{ ...still, source, rhythm: "flutter", weight: FLUTTER_WEIGHT }];
}
