// Where the recorder's beats give reason to look at the signal, and which beats give none.

import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { lengthOf, type SpanSet, unusableSpans, widened } from "../spans.js";
import type { Source } from "./excerpt.js";

const MARGIN_SECONDS = 1.5;
/** A silence may hide waves that the detector passed over: one this long, or so many usual intervals. */
const SILENCE = { seconds: 2, intervals: 2.2, intervalsBesideOdd: 1.7 };
/** Two odd beats this close, with at most one between them, may be all that was found of a run. */
const ODD_SECONDS = 1.1;
/** Three intervals above 100 a minute are suspect if the beats are strange, and above 180 always. */
const FAST_SECONDS = 3 * 0.6;
const RACING_SECONDS = 3 * 0.33;
/** A short run can pass for a burst of noise. A long one shows in the beats too. */
const BURST_SECONDS = 6;
const BROAD_MS = 120;
/** A beat that comes faster than 120 a minute is the patient's usual one only if it is narrow. */
const CALM_SECONDS = 0.5;

const REPEATS = { least: 2, withinBeats: 3, withinSeconds: 8 };

const isOdd = ({ label }: Beat): boolean => label === "V" || label === "Q" || label === "F";

function isFastAndStrange(beats: readonly Beat[], at: number): boolean {
  const seconds = beats[at].seconds - beats[at - 3].seconds;
  if (seconds > FAST_SECONDS || beats[at].label === "/") return false;
  let strange = 0;
  for (let own = at - 2; own <= at; own++) {
    const { widthMs, template } = beats[own];
    if ((widthMs >= BROAD_MS && seconds < 3 * CALM_SECONDS) || template !== beats[own - 1].template)
      strange++;
  }
  return strange >= 2 || seconds < RACING_SECONDS;
}

export function suspectSpans(source: Source): SpanSet {
  const { beats, events, leads, durationSeconds } = source;
  const seeds: Span[] = events.filter((it) => it.type === "noise" && lengthOf(it) <= BURST_SECONDS);
  const suspect = (from: number, to: number): number =>
    seeds.push({ startSeconds: from, endSeconds: to });
  let usualSeconds = 1;
  for (let at = 0; at <= beats.length; at++) {
    const before: Beat | undefined = beats[at - 1];
    const beat: Beat | undefined = beats[at];
    const from = before?.seconds ?? 0;
    const to = beat?.seconds ?? durationSeconds;
    const isBesideOdd = (before && isOdd(before)) || (beat && isOdd(beat));
    const intervals = isBesideOdd ? SILENCE.intervalsBesideOdd : SILENCE.intervals;
    if (to - from >= Math.min(SILENCE.seconds, intervals * usualSeconds)) suspect(from, to);
    usualSeconds += (Math.min(to - from, SILENCE.seconds) - usualSeconds) / 8;
    if (!beat || !before) continue;
    if (isOdd(beat)) {
      if (isOdd(before)) suspect(from, to);
      else if (at > 1 && isOdd(beats[at - 2]) && to - beats[at - 2].seconds < ODD_SECONDS)
        suspect(beats[at - 2].seconds, to);
    }
    if (at > 2 && isFastAndStrange(beats, at)) suspect(beats[at - 3].seconds, to);
  }
  // A short gap, such as a shock makes, does not end an episode. A long one holds nothing to read.
  const absent = unusableSpans({ leads, events: events.filter(({ type }) => type !== "noise") });
  const present = widened(absent.spans, -MARGIN_SECONDS).complement(durationSeconds);
  return widened(seeds, MARGIN_SECONDS).intersect(present);
}

/** Such a row holds most of the recording's beats. */
const ROW = { least: 7, share: 0.6, longestSeconds: 1.6 };

/** The beats that show what is usual for the patient: conducted or paced, and like a neighbour. */
export function calmBeats(beats: readonly Beat[], suspects: SpanSet): Beat[] {
  return beats.filter((beat, at) => {
    if (at < 2 || isOdd(beat)) return false;
    const isRepeated =
      beat.template === beats[at - 1].template || beat.template === beats[at - 2].template;
    const isSlow = beat.seconds - beats[at - 1].seconds >= CALM_SECONDS;
    return isRepeated && (isSlow || (beat.widthMs < BROAD_MS && !suspects.touches(beat.seconds)));
  });
}

/** Noise can keep every beat from matching a template, but not from coming one after another. */
function hasUnbrokenRow(beats: readonly Beat[]): boolean {
  for (let at = 1, row = 0; at < beats.length; at++) {
    const isNext = beats[at].seconds - beats[at - 1].seconds < ROW.longestSeconds;
    row = isNext && beats[at].label !== "Q" ? row + 1 : 0;
    if (row >= Math.max(ROW.least, ROW.share * beats.length)) return true;
  }
  return false;
}

/** A heart repeats itself, so a recording holds one if even a few beats are like a neighbour. */
export function holdsEcg(beats: readonly Beat[], durationSeconds: number): boolean {
  let repeats = 0;
  for (let at = 1; at < beats.length && repeats < REPEATS.least; at++) {
    const { template, seconds } = beats[at];
    const isLike = (other: Beat): boolean =>
      other.template === template && seconds - other.seconds < REPEATS.withinSeconds;
    if (beats.slice(Math.max(at - REPEATS.withinBeats, 0), at).some(isLike)) repeats++;
  }
  return (
    repeats >= REPEATS.least || hasUnbrokenRow(beats) || durationSeconds < REPEATS.withinSeconds
  );
}
