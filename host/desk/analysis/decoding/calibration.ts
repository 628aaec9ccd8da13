// Finds a recorder's calibration wave: square steps, up and down in turn, at a crystal's pace.

import { MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { extentOf } from "../../../base/numbers.js";
import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { Span } from "../../../card/events.js";

type Source = Pick<Card, "beats" | "readRecord">;

/** The steps are sought at half the record's rate. */
const RATE_HZ = SLOW_RATE_HZ / 2;

/** The recorder takes one edge or both for beats, so every second interval is the same to within this. */
const JITTER_SECONDS = 0.013;
const STEADY_BEATS = 6;
/** A paced heart is as steady, so only the first seconds of a steady stretch are read, at first. */
const PROBE_SECONDS = 5;
/** A stretch is always read if two of its intervals make a round time, as most such waves' do. */
const ROUND_SECONDS = [0.5, 1, 2, 4];
/** No calibration goes on for longer. */
const LONGEST_SECONDS = 1800;
const MARGIN_SECONDS = 2;
/** A step is over within 24 ms to either side, and is level for the next 40 ms, as no QRS is. */
const RISE = 3;
const LEVEL = 5;
const MIN_STEP_MV = 0.25;
const LEVEL_SHARE = 0.15;
const MIN_STEPS = 4;
const MAX_GAP_SECONDS = 2.1;
const REACH_SECONDS = 0.15;

/** The stretches of beats that keep time exactly. */
function steadySpans(beats: readonly Beat[]): Span[] {
  const isInTime = (at: number): boolean =>
    Math.abs(
      beats[at].seconds - beats[at - 1].seconds - (beats[at - 2].seconds - beats[at - 3].seconds),
    ) <= JITTER_SECONDS && beats[at].pacing === "intrinsic";
  const spans: Span[] = [];
  for (let from = 3, to = 3; from < beats.length; from = ++to) {
    while (to < beats.length && isInTime(to)) to++;
    if (to - from + 3 >= STEADY_BEATS)
      spans.push({ startSeconds: beats[from - 3].seconds, endSeconds: beats[to - 1].seconds });
  }
  return spans;
}

function swingOf(samples: Float32Array, from = 0, to = samples.length): number {
  const [least, most] = extentOf(samples.subarray(from, to));
  return most - least;
}

/** In mV. Where samples are missing, the nearest is held. */
function halved(counts: Int16Array): Float32Array {
  let held = counts.find((count) => count !== MISSING) ?? 0;
  const next = (at: number): number => {
    if (counts[at] !== MISSING) held = counts[at];
    return held / SLOW_COUNTS_PER_MV;
  };
  return new Float32Array(counts.length >> 1).map((_, at) => (next(2 * at) + next(2 * at + 1)) / 2);
}

/** The rows of steps in one lead. Any other quick movement ends a row. */
function rowsIn(startSeconds: number, raw: Float32Array): Span[] {
  const rows: number[][] = [[]];
  let lastRise = 0;
  const stepAt = (at: number): number => Math.abs(raw[at + 1] - raw[at - 1]);
  for (let at = RISE + LEVEL; at < raw.length - RISE - LEVEL; at++) {
    if (stepAt(at) < MIN_STEP_MV || stepAt(at + 1) > stepAt(at)) continue;
    const rise = raw[at + RISE] - raw[at - RISE];
    const wobble = Math.max(
      swingOf(raw, at - RISE - LEVEL, at - RISE + 1),
      swingOf(raw, at + RISE, at + RISE + LEVEL + 1),
    );
    const isStep = wobble < LEVEL_SHARE * Math.abs(rise);
    const seconds = startSeconds + at / RATE_HZ;
    const last = rows[rows.length - 1].at(-1) ?? seconds;
    if (!isStep || rise * lastRise > 0 || seconds - last > MAX_GAP_SECONDS) rows.push([]);
    if (isStep) rows[rows.length - 1].push(seconds);
    lastRise = rise;
    at += RISE;
  }
  return rows
    .filter((row) => row.length >= MIN_STEPS)
    .map((row) => ({
      startSeconds: row[0] < MAX_GAP_SECONDS ? 0 : row[0] - REACH_SECONDS,
      endSeconds: row[row.length - 1] + REACH_SECONDS,
    }));
}

/** A lead that is off or silent has no steps, and one that shows a heart denies them. */
function stepsWithin(source: Source, from: number, seconds: number): Span[] {
  const [first, periods] = [from, seconds].map((time) => Math.round(time * SLOW_RATE_HZ));
  const leads = source.readRecord(first, periods).map(halved);
  const live = leads.filter((raw) => swingOf(raw) >= MIN_STEP_MV);
  const rows = live.map((raw) => rowsIn(first / SLOW_RATE_HZ, raw));
  return rows.every((own) => own.length > 0) ? rows.flat() : [];
}

export function calibrationSpans(source: Source): Span[] {
  let probedSeconds = -Infinity;
  return steadySpans(source.beats).flatMap(({ startSeconds, endSeconds }) => {
    const first = indexFrom(source.beats, startSeconds);
    const pair = source.beats[first + 2].seconds - startSeconds;
    const isRound = ROUND_SECONDS.some((seconds) => Math.abs(pair - seconds) <= JITTER_SECONDS / 2);
    if (startSeconds < probedSeconds && !isRound) return [];
    const length = Math.min(endSeconds - startSeconds, LONGEST_SECONDS);
    const probe = Math.min(length, PROBE_SECONDS) + 2 * REACH_SECONDS;
    if (stepsWithin(source, startSeconds - REACH_SECONDS, probe).length > 0)
      return stepsWithin(source, startSeconds - MARGIN_SECONDS, length + 2 * MARGIN_SECONDS);
    // A heart that keeps time this well does so again and again, so the looks grow rarer.
    probedSeconds = startSeconds + Math.min(startSeconds / 4, 600);
    return [];
  });
}
