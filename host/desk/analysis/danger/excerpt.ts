// A stretch of the record at half its rate, split into the bands that tell rhythms from artefacts.

import { MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../base/search.js";
import type { Card } from "../../../card/card.js";

export type Source = Pick<
  Card,
  "beats" | "pulses" | "events" | "leads" | "durationSeconds" | "readRecord"
>;

export const RATE_HZ = SLOW_RATE_HZ / 2;

/** One lead, in mV. Where samples are missing, and past the record's ends, the nearest is held. */
export interface Bands {
  readonly raw: Float32Array;
  /** Below 1 Hz. */
  readonly baseline: Float32Array;
  /** From 1 to 25 Hz, without the mains. */
  readonly wave: Float32Array;
  /** Its part below 8 Hz, which holds nearly all of fibrillation and little of a narrow QRS. */
  readonly smooth: Float32Array;
  /** The rest of it, in which a QRS shows through the swings of a shaken electrode. */
  readonly sharp: Float32Array;
  /** From each sample of the wave to the next. */
  readonly steps: Float32Array;
}

export interface Excerpt {
  readonly startSeconds: number;
  readonly length: number;
  readonly leads: readonly Bands[];
}

/** The half-widths of moving averages, each taken twice. */
const REACH = { baseline: 36, smooth: 2 };
/** A pacing pulse and its ringing take these periods around it. */
const PULSE_PERIODS = { before: 3, after: 6 };

function averaged(samples: Float32Array, reach: number): Float32Array {
  const last = samples.length - 1;
  const means = new Float32Array(samples.length);
  const gain = 1 / (2 * reach + 1);
  let sum = 0;
  for (let at = -reach; at <= reach; at++) sum += samples[Math.min(Math.max(at, 0), last)];
  for (let at = 0; at <= last; at++) {
    means[at] = sum * gain;
    sum += samples[Math.min(at + reach + 1, last)] - samples[Math.max(at - reach, 0)];
  }
  return means;
}

function bandsOf(counts: Int16Array): Bands {
  const raw = new Float32Array(counts.length >> 1);
  let held = counts.find((count) => count !== MISSING) ?? 0;
  for (let at = 0; at < raw.length; at++) {
    const first = counts[2 * at] === MISSING ? held : counts[2 * at];
    held = counts[2 * at + 1] === MISSING ? first : counts[2 * at + 1];
    raw[at] = (first + held) / (2 * SLOW_COUNTS_PER_MV);
  }
  const baseline = averaged(averaged(raw, REACH.baseline), REACH.baseline);
  const wave = new Float32Array(raw.length);
  for (let at = 1; at < raw.length - 1; at++)
    wave[at] = (raw[at - 1] + 2 * raw[at] + raw[at + 1]) / 4 - baseline[at];
  const smooth = averaged(averaged(wave, REACH.smooth), REACH.smooth);
  const [sharp, steps] = [new Float32Array(raw.length), new Float32Array(raw.length)];
  for (let at = 1; at < raw.length - 2; at++) {
    sharp[at] = wave[at] - smooth[at];
    steps[at] = wave[at + 1] - wave[at];
  }
  return { raw, baseline, wave, smooth, sharp, steps };
}

export function readExcerpt(source: Source, fromSeconds: number, length: number): Excerpt {
  const first = Math.round(fromSeconds * SLOW_RATE_HZ);
  const counts = source.readRecord(first, 2 * length);
  const { pulses } = source;
  const toSeconds = fromSeconds + length / RATE_HZ;
  for (let at = indexFrom(pulses, fromSeconds); pulses[at]?.seconds < toSeconds; at++) {
    const place = Math.round(pulses[at].seconds * SLOW_RATE_HZ) - first;
    for (const lead of counts)
      lead.fill(MISSING, Math.max(place - PULSE_PERIODS.before, 0), place + PULSE_PERIODS.after);
  }
  return { startSeconds: first / SLOW_RATE_HZ, length, leads: counts.map(bandsOf) };
}

export function samplesIn(seconds: number): number {
  return Math.round(seconds * RATE_HZ);
}

export function placeOf({ startSeconds }: Excerpt, seconds: number): number {
  return samplesIn(seconds - startSeconds);
}

export function timeOf({ startSeconds }: Excerpt, place: number): number {
  return startSeconds + place / RATE_HZ;
}

/** The distance from the lowest sample to the highest. */
export function swingOf(samples: Float32Array, from = 0, to = samples.length): number {
  let least = Infinity;
  let most = -Infinity;
  for (let at = Math.max(from, 0); at < Math.min(to, samples.length); at++) {
    if (samples[at] < least) least = samples[at];
    if (samples[at] > most) most = samples[at];
  }
  return Math.max(most - least, 0);
}
