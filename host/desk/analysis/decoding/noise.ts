// The time that cannot be read, and with it the silences that are no pauses.

import { clamp, extentOf } from "../../../base/numbers.js";
import { indexFrom } from "../../../base/search.js";
import { median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { marksWithin, nearestMark } from "../network/marks.js";
import { type Perception, STEP_SECONDS, type Steps } from "../network/pass.js";
import { PAUSE_SECONDS, pausesOf } from "../rhythm/pauses.js";
import { around, lengthOf, SpanSet } from "../spans.js";
import { isAtStep, type Stepped } from "./beats.js";
import { bridged, during, episodesOf } from "./episodes.js";

const UNREADABLE = { even: 0, most: 4, edge: 1.2 };
/** Where there is no beat, less noise is enough to have hidden one. */
const IN_SILENCE = { even: -2.5, most: 4, edge: 0.5 };
/** A scrap of signal between two spans of noise is not worth reading. */
const isScrap = (gap: Span): boolean => lengthOf(gap) < PAUSE_SECONDS;

/** Skin is never as still as two counts of the converter. */
const FLAT_MV = 0.011;

/** Under this share of the patient's beats, and under this size, a swing can hide no beat. */
const QUIET = { share: 0.25, mv: 0.15, sureOdds: 2 };

/** The network may take a still line for a lost electrode, but asystole is as still. */
function noiseIn({ steps, beats }: Perception, rule: typeof UNREADABLE): SpanSet {
  const sure = beats.seconds.filter((_, at) => beats.odds[at] > QUIET.sureOdds);
  const beatMv = median(
    sure.map((seconds) => steps.swingMv[nearestMark(steps, seconds, STEP_SECONDS)]),
  );
  const quietMv = clamp(QUIET.share * beatMv || 0, FLAT_MV, QUIET.mv);
  const oddsAt = (step: number): number =>
    steps.swingMv[step] < quietMv ? -rule.most : steps.unreadable[step];
  return episodesOf(steps, oddsAt, rule);
}

export function unreadableIn(perception: Perception): SpanSet {
  return bridged(noiseIn(perception, UNREADABLE), isScrap);
}

/** The beat before has its T wave in the silence, and the beat after its onset. */
const OWN_SECONDS = { after: 0.9, before: 0.4 };
/** A swing of this share of the beat before, and larger than any P wave, is no still heart's. */
const SWING = { share: 0.7, mv: 0.5 };
/** A peak with these odds may be a beat after all. */
const DOUBTFUL = { odds: -1, seconds: 0.3 };

/** Where a silence has a wave that may be a beat, or a swing that may hide one. */
function unrestIn(
  { steps, beats }: Perception,
  card: Stepped,
  { startSeconds, endSeconds }: Span,
): Span[] {
  const [, beatMv] = extentOf(during(steps, steps.swingMv, around(startSeconds, STEP_SECONDS)));
  const [from, to] = [startSeconds + OWN_SECONDS.after, endSeconds - OWN_SECONDS.before];
  const [ownSteps, peaks] = [marksWithin(steps, from, to), marksWithin(beats, from, to)];
  const most = Math.max(SWING.share * beatMv, SWING.mv);
  return [
    ...ownSteps.seconds.filter((_, at) => ownSteps.swingMv[at] > most),
    ...peaks.seconds.filter(
      (seconds, at) => peaks.odds[at] > DOUBTFUL.odds && !isAtStep(card, seconds),
    ),
  ].map((seconds) => around(seconds, DOUBTFUL.seconds));
}

/** A deaf amplifier slides smoothly back from its limit: by so much in all, and ever more slowly. */
const RECOVERY = { steps: 4, mv: 1.2, leastMv: 0.04, swingShare: 0.5 };

function recoveriesIn({ seconds, driftMv, swingMv }: Steps): Span[] {
  const slides = (at: number): boolean =>
    driftMv[at] > RECOVERY.leastMv && swingMv[at] < RECOVERY.swingShare * driftMv[at];
  const spans: Span[] = [];
  for (let first = 0, end = 0; first < seconds.length; first = ++end) {
    let mv = 0;
    while (slides(end)) mv += driftMv[end++];
    if (end - first >= RECOVERY.steps && mv > RECOVERY.mv)
      spans.push({
        startSeconds: seconds[first] - STEP_SECONDS,
        endSeconds: seconds[end - 1] + STEP_SECONDS,
      });
  }
  return spans;
}

/** The parts of the silences outside `beatless` in which a beat could have passed unseen. */
export function hidingSilences(
  perception: Perception,
  beats: readonly Beat[],
  beatless: SpanSet,
  card: Stepped,
): Span[] {
  const { steps } = perception;
  const silences = pausesOf(beats, beatless, card.durationSeconds);
  if (silences.length === 0) return [];
  const restless = noiseIn(perception, IN_SILENCE);
  return silences.flatMap((silence) => {
    const { startSeconds, endSeconds } = silence;
    // Nobody is known to wear the electrodes until the first beat.
    if (indexFrom(beats, endSeconds) === 0 && startSeconds === 0) return silence;
    const late = around(endSeconds - 1, 0.5);
    const isFlat = extentOf(during(steps, steps.swingMv, late))[1] < FLAT_MV;
    // A line that is dead flat after noise has lost its electrode.
    if (isFlat && restless.touches(startSeconds - 0.5, late.startSeconds)) return silence;
    // So has one that no beat leads into, if the network mostly cannot read it.
    const isAfterNoise =
      startSeconds > (beats[indexFrom(beats, endSeconds) - 1]?.seconds ?? 0) &&
      beatless.touches(startSeconds - 0.1);
    if (isAfterNoise && median(during(steps, steps.unreadable, silence)) > 0) return silence;
    const unrest = [
      ...restless.within(startSeconds, endSeconds),
      ...unrestIn(perception, card, silence),
      ...recoveriesIn(marksWithin(steps, startSeconds, endSeconds)),
    ];
    return bridged(new SpanSet(unrest), isScrap).within(startSeconds, endSeconds);
  });
}
