// A defibrillator's bursts of anti-tachycardia pacing. The recorder pairs such pulses as two chambers'
// and loses most of their beats, so the desk sets them apart and finds the beats again.

import { greatest } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Span } from "../../../../card/events.js";
import type { Pulse } from "../../../../card/pulses.js";
import { SpanSet } from "../../spans.js";
import { PAIR_SECONDS } from "../timing.js";
import { foundBeat } from "./found-beat.js";
import { Trace } from "./trace.js";
import { Background, dot, meanWindow, offsetsOf, unlikeness } from "./windows.js";

/** A burst keeps its interval, and a ramp takes up to 40 ms off each. */
const BURST = { least: 3, most: 40, shortest: 0.15, longest: 0.55, longer: 0.01, shorter: 0.045 };
/** It follows a tachycardia, at 69% to 97% of that one's interval. */
const TACHYCARDIA = { intervals: 6, longestSeconds: 0.6, leastShare: 0.62, mostShare: 0.975 };
/** While the device watched that tachycardia it gave no pulse, for at least so many cycles. */
const UNPACED_CYCLES = 4;
/** A paced QRS peaks between these times, and turns within the third. */
const QRS_SECONDS = { from: 0.072, to: 0.16, turn: 0.048 };
/** A pulse has captured if what follows it is at least this high, and like what follows the rest. */
const CAPTURE = { leastMv: 0.08, mostUnlike: 0.4 };

export interface Burst extends Span {
  /** The first pulse of each cycle. */
  readonly times: readonly number[];
}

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

export function findBursts(pulses: readonly Pulse[], beats: readonly Beat[]): Burst[] {
  const times = pulses
    .map((pulse) => pulse.seconds)
    .filter((seconds, at, all) => !(seconds - all[at - 1] <= PAIR_SECONDS));
  const gap = (at: number): number => times[at + 1] - times[at];
  const isFast = (at: number): boolean => gap(at) >= BURST.shortest && gap(at) <= BURST.longest;
  const bursts: Burst[] = [];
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
    bursts.push({ startSeconds: times[first], endSeconds, times: times.slice(first, last + 1) });
  }
  return bursts;
}

/** The beats that a burst evoked: none, if the tachycardia ran on through it. */
function evokedBy({ times }: Burst, trace: Trace): Beat[] {
  const offsets = offsetsOf(QRS_SECONDS.from - QRS_SECONDS.turn, QRS_SECONDS.to, 0.008);
  const background = new Background(offsets);
  trace.load(times[0], times[times.length - 1] + QRS_SECONDS.to + QRS_SECONDS.turn);
  const windows = times.map((seconds) => background.removeFrom(trace.window(seconds, offsets)));
  const mean = meanWindow(windows);
  if (dot(mean, mean) < offsets.length * (CAPTURE.leastMv / 2) ** 2) return [];
  const captured = times.filter((_, at) => unlikeness(windows[at], mean) <= CAPTURE.mostUnlike);
  const latency = greatest(offsetsOf(QRS_SECONDS.from, QRS_SECONDS.to, 0.004), (offset) =>
    captured.reduce((sum, seconds) => sum + trace.bumpSize(seconds + offset, QRS_SECONDS.turn), 0),
  );
  if (2 * captured.length < times.length) return [];
  // The first pulses fuse with the tachycardia, and so look otherwise, but their beats are paced too.
  return times.map((seconds) => foundBeat(seconds + Number(latency), "/"));
}

/** The beats, with those of each burst that captured in place of what the recorder made of it. */
export function withBurstBeats(
  card: Card,
  beats: readonly Beat[],
  bursts: readonly Burst[],
): readonly Beat[] {
  if (bursts.length === 0) return beats;
  const trace = new Trace(card);
  const parts: (readonly Beat[])[] = [];
  let next = 0;
  for (const burst of bursts) {
    const evoked = evokedBy(burst, trace);
    if (evoked.length === 0) continue;
    parts.push(beats.slice(next, indexFrom(beats, burst.startSeconds - QRS_SECONDS.turn)), evoked);
    next = indexFrom(beats, burst.endSeconds + QRS_SECONDS.turn);
  }
  return [...parts, beats.slice(next)].flat();
}

/** The beats of `runs`, but for those in a burst that left only paced ones among `beats`. */
export function withBurstsOver(
  runs: readonly Beat[],
  bursts: readonly Span[],
  beats: readonly Beat[],
): Beat[] {
  const captured = bursts.filter(({ startSeconds, endSeconds }) =>
    beats
      .slice(indexFrom(beats, startSeconds), indexFrom(beats, endSeconds))
      .every(({ label }) => label === "/"),
  );
  const spans = new SpanSet(captured);
  return runs.filter(
    ({ seconds }) => !spans.touches(seconds - QRS_SECONDS.turn, seconds + QRS_SECONDS.turn),
  );
}
