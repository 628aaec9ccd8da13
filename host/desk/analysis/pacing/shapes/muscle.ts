// Muscle noise that inhibits a pacemaker also blinds the recorder, or passes for beats. But it is
// far quicker than a QRS, so with the noise smoothed away the desk can see that the heart stood still.

import { clamp } from "../../../../base/numbers.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { CardEvent, Span } from "../../../../card/events.js";
import { SpanSet, spansOfType } from "../../spans.js";
import { hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { isClear } from "../timing.js";
import { ROUGH_MV, Trace } from "./trace.js";
import { offsetsOf } from "./windows.js";

/** This keeps two thirds of a narrow QRS's height, and a tenth of muscle noise. */
const SMOOTHING_SECONDS = 0.011;
const QRS_TURN_SECONDS = 0.072;
const STEP_SECONDS = 0.012;
/** A beat's own waves are over this long after its pulse, and begin this long before its peak. */
const BEAT_SECONDS = { after: 0.56, before: 0.12 };
/** The patient needs the pacemaker if so many of the last cycles followed one another. */
const DEPENDENT = { cycles: 3, of: 6 };
/** Silences of these lengths are looked into: so many paced cycles at least, and seconds at most. */
const SILENCE = { cycles: 1.4, mostSeconds: 30 };
/** A wave may be a QRS from this share of the patient's beats' size, and always from this height. */
const QRS = { share: 0.4, surelyMv: 0.4, models: 5, reach: 200 };
/** Smoothed noise stays within this many times its median, and may raise that share up to this. */
const NOISE = { factor: 5, mostShare: 0.7 };
/** What is seen through reaches past the pulses at its ends, so that they can be judged. */
const MARGIN_SECONDS = 0.45;

function sizeAt(trace: Trace, seconds: number): number {
  const sizes = [-2, -1, 0, 1, 2].map((step) =>
    trace.bumpSize(seconds + step * STEP_SECONDS, QRS_TURN_SECONDS),
  );
  return Math.max(...sizes);
}

/** The size of the paced beats nearby, or of the conducted ones if they are smaller. */
function qrsSizeMv(trace: Trace, beats: readonly Beat[], next: number, noise: SpanSet): number {
  const near = beats.slice(Math.max(next - QRS.reach, 0), next);
  const sizes = ["/", "N"].map((label) => {
    const models = near.filter((beat) => beat.label === label && !noise.touches(beat.seconds));
    if (label === "N" && models.length < 2 * QRS.models) return Infinity;
    const own = models.slice(-QRS.models).map(({ seconds }) => {
      trace.load(seconds - BEAT_SECONDS.before, seconds + BEAT_SECONDS.before);
      return sizeAt(trace, seconds);
    });
    return median(own);
  });
  return Math.min(...sizes);
}

/** The least size of a wave that may be a beat: clear of the noise, if the beats' own size allows. */
function leastQrsMv(trace: Trace, { startSeconds, endSeconds }: Span, sizeMv: number): number {
  const times = offsetsOf(
    startSeconds + BEAT_SECONDS.after,
    endSeconds - BEAT_SECONDS.before,
    4 * STEP_SECONDS,
  );
  const noiseMv = median(times.map((seconds) => trace.bumpSize(seconds, QRS_TURN_SECONDS)));
  return clamp(
    NOISE.factor * noiseMv,
    Math.min(QRS.surelyMv, QRS.share * sizeMv),
    NOISE.mostShare * sizeMv,
  );
}

/** How far a silence can be followed: to its end, or to a wave that may be a beat and was missed. */
function follow(
  trace: Trace,
  { startSeconds, endSeconds }: Span,
  beats: readonly Beat[],
  leastMv: number,
): { readonly still: Span[]; readonly untilSeconds: number } {
  const still: Span[] = [];
  const end = endSeconds - BEAT_SECONDS.before;
  let from = startSeconds + BEAT_SECONDS.after;
  for (let seconds = from; seconds < end; seconds += STEP_SECONDS) {
    if (trace.bumpSize(seconds, QRS_TURN_SECONDS) < leastMv) continue;
    const before = seconds - BEAT_SECONDS.before;
    still.push({ startSeconds: from, endSeconds: before });
    if (isClear(beats, before, seconds + 2 * BEAT_SECONDS.before))
      return { still, untilSeconds: before };
    from = seconds + BEAT_SECONDS.after + QRS_TURN_SECONDS;
    seconds = from;
  }
  still.push({ startSeconds: from, endSeconds: end });
  return { still, untilSeconds: endSeconds + MARGIN_SECONDS };
}

/** The beats without those that were muscle, and the events without the noise that was seen through. */
export function seeThroughMuscle(
  card: Card,
  cycles: readonly PacedCycle[],
  { beats, events }: Pick<Card, "beats" | "events">,
): Pick<Card, "beats" | "events"> {
  const noise = spansOfType(events, "noise");
  const trace = new Trace(card, SMOOTHING_SECONDS);
  const still: Span[] = [];
  const seen: Span[] = [];
  for (const [at, { seconds: endSeconds, ownBeats }] of cycles.entries()) {
    const last = cycles[at - 1];
    if (!hasVentricular(last)) continue;
    const silence = { startSeconds: last.ventricular, endSeconds };
    const { startSeconds } = silence;
    if (ownBeats === 0 && !noise.touches(startSeconds, endSeconds)) continue;
    const recent = cycles.slice(Math.max(at - DEPENDENT.of, 0), at);
    const steady = recent.filter((cycle) => cycle.ownBeats === 0 && cycle.beat);
    const least = SILENCE.cycles * median(steady.map((cycle) => cycle.interval));
    const isLong =
      endSeconds - last.seconds >= least && endSeconds - startSeconds <= SILENCE.mostSeconds;
    if (steady.length < DEPENDENT.cycles || !isLong) continue;
    trace.load(startSeconds, endSeconds);
    const middle = [startSeconds + BEAT_SECONDS.before, endSeconds - BEAT_SECONDS.before] as const;
    if (trace.roughness(...middle) < ROUGH_MV) continue;
    const sizeMv = qrsSizeMv(trace, beats, indexFrom(beats, startSeconds), noise);
    trace.load(startSeconds, endSeconds);
    const leastMv = leastQrsMv(trace, silence, sizeMv);
    const followed = follow(trace, silence, beats, leastMv || 0);
    if (!leastMv || followed.untilSeconds - last.seconds < least) continue;
    still.push(...followed.still);
    seen.push({ startSeconds: startSeconds - MARGIN_SECONDS, endSeconds: followed.untilSeconds });
  }
  if (seen.length === 0) return { beats, events };
  const beatless = new SpanSet(still);
  const unseen = new SpanSet(seen).complement(card.durationSeconds);
  return {
    beats: beats.filter(({ seconds }) => !beatless.touches(seconds)),
    events: events.flatMap((event): CardEvent[] =>
      event.type === "noise"
        ? unseen.within(event.startSeconds, event.endSeconds).map((part) => ({ ...event, ...part }))
        : [event],
    ),
  };
}
