// Turns a track's odds into episodes of ventricular fibrillation, with the whole of each in view.

import { clamp } from "../../../base/numbers.js";
import { median } from "../../../base/statistics.js";
import type { Span } from "../../../card/events.js";
import { momentSeconds, type Track } from "./tracks.js";

/** Moments of a track, from `from` up to `to`. */
interface Stretch {
  readonly from: number;
  to: number;
}

/** An episode is confirmed by so much evidence in a row, which takes 3 s at the least. */
const CONFIRMING_NATS = 24;
const MAX_NATS = 3;
/** Fibrillation seldom stops by itself, so once confirmed it reaches through doubt and artefact. */
const STAY_NATS = 1;
const MAX_DOUBT_NATS = 1;
/** It is given up when this much has spoken against it. */
const ENDING_NATS = 40;
/** Two seconds end it in which the odds are long and the usual QRS fits, or beats repeat. */
const BEATING = { nats: -2, fit: 0.75, cost: 8 };
/** The long window blurs an edge, so the short one may move it by a second. */
const EDGE = { moments: 3, nats: -1 };
/** Under about 0.2 mV from crest to trough it counts as asystole, as it does for a defibrillator. */
const FINE = { levelMv: 0.07, nats: -3 };
/** A wave that repeats itself this well at under 190 a minute speaks for tachycardia instead. */
const ORDERLY = { repetition: 0.85, cycleSeconds: 0.32, nats: -2 };
/** One that repeats itself exactly throughout is a tachycardia up to 240 a minute. */
const MONOMORPHIC = { repetition: 0.95, cycleSeconds: 0.25 };

/** The two models have an equal say: one knows fibrillation's signal, the other the beats too. */
function evidenceOf({ fibrillation, ventricular, level, repetition, cycle }: Track): Float32Array {
  return fibrillation.map((own, at) => {
    const nats = (own + ventricular[at]) / 2;
    if (level[at] < FINE.levelMv) return Math.min(nats, FINE.nats);
    const isOrderly = repetition[at] > ORDERLY.repetition && cycle[at] > ORDERLY.cycleSeconds;
    return isOrderly ? Math.min(nats, ORDERLY.nats) : nats;
  });
}

/** The stretches over which the evidence adds up to a confirmation. */
function seedsOf(evidence: Float32Array): Stretch[] {
  const seeds: Stretch[] = [];
  let sum = 0;
  let best = 0;
  let from = 0;
  let to = 0;
  for (let at = 0; at <= evidence.length; at++) {
    sum = at < evidence.length ? sum + clamp(evidence[at], -MAX_NATS, MAX_NATS) : 0;
    if (sum > best) [best, to] = [sum, at + 1];
    if (sum > Math.max(best - CONFIRMING_NATS / 2, 0)) continue;
    if (best >= CONFIRMING_NATS) seeds.push({ from, to });
    [sum, best, from] = [0, 0, at + 1];
  }
  return seeds;
}

/** The last moment of an episode, going on by `step` from `start`, which is in it. */
function edgeOf(track: Track, evidence: Float32Array, start: number, step: number): number {
  let sum = 0;
  let edge = start;
  for (let at = start + step; at >= 0 && at < evidence.length && sum > -ENDING_NATS; at += step) {
    sum += clamp(evidence[at] + STAY_NATS, -MAX_DOUBT_NATS, MAX_NATS);
    const hasBeat = track.usualFit[at] > BEATING.fit || track.conducted[at] > 0;
    if (hasBeat && evidence[at] < BEATING.nats) sum -= BEATING.cost;
    if (sum > 0) [sum, edge] = [0, at];
  }
  for (let moved = 0; moved <= EDGE.moments; moved++)
    if (!(track.ventricular[edge + (moved + 1) * step] > EDGE.nats)) return edge + moved * step;
  // What goes on beyond is a tachycardia.
  return edge;
}

function isMonomorphic({ repetition, cycle }: Track, { from, to }: Stretch): boolean {
  return (
    median(repetition.subarray(from, to)) >= MONOMORPHIC.repetition &&
    median(cycle.subarray(from, to)) >= MONOMORPHIC.cycleSeconds
  );
}

export function fibrillationIn(track: Track): Span[] {
  const evidence = evidenceOf(track);
  const episodes: Stretch[] = [];
  for (const seed of seedsOf(evidence)) {
    const last = episodes.at(-1);
    if ((last && seed.to <= last.to) || isMonomorphic(track, seed)) continue;
    const from = edgeOf(track, evidence, seed.from, -1);
    const to = edgeOf(track, evidence, seed.to - 1, 1) + 1;
    if (last && from <= last.to) last.to = to;
    else episodes.push({ from, to });
  }
  return episodes.map(({ from, to }) => ({
    startSeconds: Math.max(momentSeconds(track, from - 0.5), track.startSeconds),
    endSeconds: to === evidence.length ? track.endSeconds : momentSeconds(track, to - 0.5),
  }));
}
