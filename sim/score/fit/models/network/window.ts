// Ten seconds of a source, played at some speed.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../../host/base/numbers.js";
import type { Random } from "../../../../../host/base/random.js";
import type { ErasedPulse } from "../../../../../host/desk/analysis/network/input.js";
import { FRAME_PERIODS, STEP_FRAMES } from "../../../../../host/desk/analysis/network/layers.js";
import type { Labels } from "./labels.js";
import type { Group, Source } from "./source.js";

export const WINDOW_STEPS = 40;
export const STEP_PERIODS = STEP_FRAMES * FRAME_PERIODS;
export const WINDOW_PERIODS = WINDOW_STEPS * STEP_PERIODS;

export interface Excerpt {
  /** In mV, with `NaN` where there is no sample. */
  readonly leads: readonly Float32Array[];
  /** In its own time. */
  readonly pulses: readonly ErasedPulse[];
  /** In its source's time, of which it shows `speed` seconds in each of its own, from `startSeconds` on. */
  readonly labels: Labels;
  readonly startSeconds: number;
  readonly speed: number;
  /** The labels of spikes that were laid over it, in its own time. */
  readonly strays?: Labels;
}

/** A child's heart is an adult's played faster. Few patients have had an arrest, so theirs vary widely. */
function speedFor(group: Group, random: Random): number {
  const chance = random.uniform();
  if (group === "virtual") return 1;
  if (group === "arrest") return random.logUniform(0.77, 1.3);
  if (/^(resting|handheld|waves)$/.test(group) && chance < 0.13) return random.uniform(1.25, 2.1);
  if (group.endsWith("Fibrillation") && chance < 0.15) return random.uniform(0.7, 0.9);
  return group === "waves" ? random.logUniform(0.9, 1.1) : random.logUniform(0.85, 1.18);
}

/** By Catmull and Rom's cubic. */
export function resampled(counts: Int16Array, first: number, speed: number): Float32Array {
  const mv = new Float32Array(WINDOW_PERIODS).fill(Number.NaN);
  for (let at = 0; at < mv.length; at++) {
    const place = first + speed * at;
    const low = Math.floor(place);
    if (low < 1 || low + 2 >= counts.length) continue;
    const [a, b, c, d] = [counts[low - 1], counts[low], counts[low + 1], counts[low + 2]];
    if (a === MISSING || b === MISSING || c === MISSING || d === MISSING) continue;
    const t = place - low;
    const value =
      b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
    mv[at] = value / SLOW_COUNTS_PER_MV;
  }
  return mv;
}

export function excerptOf(source: Source, random: Random): Excerpt {
  const { labels, highlights } = source;
  const speed = speedFor(source.group, random);
  const length = speed * WINDOW_PERIODS;
  const room = source.leads[0].length - length;
  const wanted =
    highlights.length > 0 && random.uniform() < (source.group === "waves" ? 1 : 0.55)
      ? random.pick(highlights) * SLOW_RATE_HZ - random.uniform(0.1, 0.9) * length
      : random.uniform(0, room);
  // A record that is too short begins with the window, as it does at the desk, or anywhere in it.
  const first = Math.round(
    room < 0 ? random.pick([0, random.uniform(room, 0)]) : clamp(wanted, 0, room),
  );
  const startSeconds = first / SLOW_RATE_HZ;
  const pulses = source.pulses
    .map((pulse) => ({ ...pulse, seconds: (pulse.seconds - startSeconds) / speed }))
    .filter(({ seconds }) => seconds >= 0 && seconds < WINDOW_PERIODS / SLOW_RATE_HZ);
  const leads = source.leads.map((counts) => resampled(counts, first, speed));
  return { leads, pulses, labels, startSeconds, speed };
}
