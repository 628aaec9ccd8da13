// Makes an excerpt another patient's, on another recorder, on a worse day.

import { SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import { Butterworth } from "../../../../../../host/base/dsp/filters.js";
import { clamp } from "../../../../../../host/base/numbers.js";
import type { Random } from "../../../../../../host/base/random.js";
import { quantileOf } from "../../../../../../host/base/statistics.js";
import { STEP_PERIODS, WINDOW_PERIODS, WINDOW_STEPS } from "../window.js";
import { gateOf, type NoiseRecords, noiseKind, noiseOf } from "./noise.js";

/** In the band of a QRS. Noise is set against this much where there is no larger beat. */
const LEAST_BEAT_MV = 0.06;
const BAND_LAG = 8;

function mixed(a: Float32Array, b: Float32Array, random: Random): Float32Array {
  const angle = random.uniform(0, 2 * Math.PI);
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const mix = new Float32Array(a.length);
  for (let at = 0; at < mix.length; at++) mix[at] = x * a[at] + y * b[at];
  return mix;
}

/** One to three leads, in any order, some of them mixtures. */
export function otherLeads(leads: readonly Float32Array[], random: Random): Float32Array[] {
  const left = [...leads];
  const shuffled = leads.map((_, at) => {
    // The first lead is the one that recordings of one lead tend to have.
    const next =
      at === 0 && random.uniform() < 0.45 ? 0 : Math.floor(random.uniform(0, left.length));
    return left.splice(next, 1)[0];
  });
  const count = random.pick(
    [
      [1, 1, 1, 1, 1, 1, 2, 3],
      [1, 1, 2, 2, 2, 2, 2, 3],
      [1, 1, 2, 2, 3, 3, 3, 3],
    ][leads.length - 1],
  );
  return Array.from({ length: count }, (_, at) => {
    const own = shuffled[at % leads.length];
    if (leads.length === 1) return own.slice();
    const isMixed = at >= leads.length || random.uniform() < 0.15;
    return isMixed ? mixed(own, shuffled[(at + 1) % leads.length], random) : own.slice();
  });
}

function filter(mv: Float32Array, kind: "low-pass" | "high-pass", hz: number): void {
  const section = new Butterworth(kind, hz, SLOW_RATE_HZ);
  const start = mv.find((value) => !Number.isNaN(value)) ?? 0;
  for (let at = 0; at < mv.length; at++)
    if (!Number.isNaN(mv[at])) mv[at] = section.push(mv[at] - start);
}

/** Another recorder's gain and filters. Returns whether those change the shape of the slow waves. */
export function otherRecorder(
  leads: readonly Float32Array[],
  gain: number,
  random: Random,
): boolean {
  const lowHz = random.uniform() < 0.15 ? random.logUniform(22, 70) : 0;
  const highHz = random.uniform() < 0.12 ? random.logUniform(0.4, 4) : 0;
  // A turn in bed changes the size within a second.
  const turn = random.uniform(0, WINDOW_PERIODS);
  const turned = random.uniform() < 0.04 ? random.logUniform(0.25, 3) : 1;
  for (const mv of leads) {
    if (lowHz) filter(mv, "low-pass", lowHz);
    if (highHz) filter(mv, "high-pass", highHz);
    const own = gain * random.logUniform(0.75, 1.33);
    for (let at = 0; at < mv.length; at++)
      mv[at] *= own * (1 + (turned - 1) * clamp((at - turn) / SLOW_RATE_HZ, 0, 1));
  }
  return highHz > 1;
}

/** A bedside monitor cuts off what leaves its screen. Returns whether this one does. */
export function clip(leads: readonly Float32Array[], random: Random): boolean {
  if (random.uniform() >= 0.04) return false;
  for (const mv of leads) {
    const known = mv.filter((value) => !Number.isNaN(value));
    const [low, level, high] = [0.005, 0.5, 0.995].map((share) => quantileOf(known, share));
    const swing = Math.max(high - level, level - low);
    const [below, above] = [0, 1].map(() => swing * random.uniform(0.5, 1.2));
    for (let at = 0; at < mv.length; at++) mv[at] = clamp(mv[at], level - below, level + above);
  }
  return true;
}

/** For each step, the largest swing in the band of a QRS. */
function bandPeaks(mv: Float32Array): Float32Array {
  const peaks = new Float32Array(WINDOW_STEPS);
  const mean = (at: number): number =>
    (mv[at - 2] + mv[at - 1] + mv[at] + mv[at + 1] + mv[at + 2]) / 5;
  for (let at = BAND_LAG + 2; at < mv.length - BAND_LAG - 2; at += 3) {
    const swing = Math.abs(mean(at) - (mean(at - BAND_LAG) + mean(at + BAND_LAG)) / 2);
    const step = Math.floor(at / STEP_PERIODS);
    if (swing > peaks[step]) peaks[step] = swing;
  }
  return peaks;
}

/** The amplifier is driven to its limit or loses its lead, and then recovers. Returns those steps. */
function blind(mv: Float32Array, [from, to]: readonly number[], random: Random): [number, number] {
  const level = random.pick([Number.NaN, 1, -1, 1, -1, 1, -1]) * random.logUniform(0.8, 8);
  // A coupling capacitor lets the level sink even while the amplifier is deaf.
  const sinking = Math.exp(-1 / random.pick([Infinity, random.logUniform(100, 1200)]));
  const [rise, recovery] = [random.logUniform(3, 100), random.logUniform(10, 300)];
  const start = mv[from] || 0;
  for (let at = from, offset = level; at < mv.length; at++) {
    const risen = Math.min((at - from) / rise, 1);
    const heard = at < to ? 1 - risen : Math.min((4 * (at - to)) / recovery, 1);
    if (at === to) offset ||= 0;
    mv[at] = start + heard * (mv[at] - start) + risen * offset;
    offset *= at < to ? sinking : 1 - 1 / recovery;
  }
  return [Math.round((from + rise) / STEP_PERIODS), Math.round(to / STEP_PERIODS)];
}

/**
 * Adds noise, with a chance that `harshness` scales. Returns, for each step, the noise over the beats
 * in the best lead.
 */
export function addNoise(
  leads: readonly Float32Array[],
  records: NoiseRecords,
  harshness: number,
  random: Random,
): Float32Array {
  const spoilt = new Float32Array(WINDOW_STEPS).fill(Infinity);
  const bursts = [0.55, 0.15].flatMap((chance) =>
    random.uniform() < harshness * chance
      ? {
          kind: noiseKind(random),
          gate: gateOf(random),
          size: random.pick([0, 1, 1]) ? random.logUniform(0.15, 3) : random.logUniform(0.03, 12),
          isShared: random.uniform() < 0.3,
        }
      : [],
  );
  const shared = bursts.map(({ kind, isShared }) =>
    isShared ? noiseOf(kind, records, random) : undefined,
  );
  const from = Math.floor(random.uniform(0, WINDOW_PERIODS));
  const outage = [from, from + Math.round(SLOW_RATE_HZ * random.logUniform(0.5, 10))];
  const blindShare = random.uniform() < 0.08 * harshness ? random.pick([0.5, 1]) : 0;
  const dead = leads.length > 1 && random.uniform() < 0.06 ? random.pick(leads) : undefined;
  for (const mv of leads) {
    const beatMv = Math.max(quantileOf(bandPeaks(mv), 0.9), LEAST_BEAT_MV);
    const noise = new Float32Array(WINDOW_PERIODS);
    for (const [at, { kind, gate, size }] of bursts.entries()) {
      const wave = shared[at] ?? noiseOf(kind, records, random);
      const own = beatMv * size * random.pick([1, 1, 1, 0.2]) * random.logUniform(0.5, 2);
      for (let place = 0; place < noise.length; place++)
        noise[place] += own * gate(place) * wave[place];
    }
    const ratios =
      bursts.length > 0
        ? bandPeaks(noise).map((peak) => peak / beatMv)
        : new Float32Array(WINDOW_STEPS);
    for (let at = 0; at < mv.length; at++) mv[at] = (mv === dead ? 0 : 1) * mv[at] + noise[at];
    if (mv === dead) continue;
    if (random.uniform() < blindShare) ratios.fill(Infinity, ...blind(mv, outage, random));
    for (let step = 0; step < WINDOW_STEPS; step++) {
      // A lull of a quarter of a second does not make noise readable.
      const [before, after] = [
        ratios[Math.max(step - 1, 0)],
        ratios[Math.min(step + 1, WINDOW_STEPS - 1)],
      ];
      const near = Number.isFinite(before + after)
        ? (before + ratios[step] + after) / 3
        : ratios[step];
      spoilt[step] = Math.min(spoilt[step], near);
    }
  }
  return spoilt;
}
