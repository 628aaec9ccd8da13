// Where a beat may have passed unseen: under a large pulse, or in a paced beat's large T wave. A pulse
// there counts as neither lost nor overdue.

import { countWithin, indexFrom, type Timed } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Pulse } from "../../../../card/pulses.js";
import { marksWithin } from "../../network/marks.js";
import type { BeatMarks } from "../../network/peaks.js";
import { hidesQrs } from "../../pulse-bridge.js";
import { oddsOfBeat } from "../confidence.js";
import { hasAtrial, hasVentricular, latencyOf, type PacedCycle } from "../paced-cycles.js";
import { EARLY, ONSET_SECONDS, TWaves } from "../shapes/t-waves.js";
import { EVOKED_SECONDS, isClear } from "../timing.js";

/** Nothing can answer a pulse this soon after a beat. */
const REFRACTORY_SECONDS = 0.3;
/** A beat this soon after a pulse lies where the T wave is sought, and would pass for one. */
const COVERED_SECONDS = 0.37;
/**
 * With this share of the usual T wave after it, or where the models differ by as much, a pulse may have
 * had its beat. Less will do for one that stands alone, or in a patient whose pulses do hide beats.
 */
const SHARE = { inRow: 0.6, alone: 0.35, habitual: 0.25 };
/** That is one with so many such pulses within this reach. */
const HABIT = { seconds: 600, beats: 3 };
/** The heart competes with the pacemaker if it conducts so many beats within this reach. */
const COMPETING = { seconds: 30, beats: 3, odds: -1 };
/**
 * The log odds at which a peak may be a beat: where one is likely; where it comes too early to be the
 * pulse's tail; and otherwise after a small pulse, and after a large one.
 */
const PEAK = { likely: -2, early: -1.2, plain: 0.5, overTail: 2.5, onPulseSeconds: 0.015 };
/** Ectopic beats come within this time of the last. */
const COUPLING_SECONDS = 0.6;
/** A peak this soon after a pulse, with less than this share of a T wave after it, is the pulse's tail. */
const TAIL = { seconds: 0.12, share: 0.25 };
/** A cycle with a hidden beat is this much longer than one beside it, and then has one more of about this length. */
const LONG = { factor: 1.08, sameShare: 0.02, slower: 1.25, usualSeconds: 1.3 };
/** A beat that peaks later than this may not be the pulse's doing. */
const LATE_SECONDS = 0.2;
/** Where so many pulses in a row have no beat, capture is really failing. */
const MOST_IN_VAIN = 20;

const isLarge = (pulses: readonly Pulse[], seconds: number): boolean =>
  hidesQrs(pulses[indexFrom(pulses, seconds)]);

interface Unanswered extends Timed {
  readonly at: number;
  readonly share: number;
}

function underPulses(tWaves: TWaves, pulses: readonly Pulse[], marks: BeatMarks): number[] {
  const { cycles, beats } = tWaves;
  let inVain = 0;
  const unanswered = cycles.flatMap((cycle, at): Unanswered | [] => {
    const seconds = cycle.ventricular;
    inVain = !hasVentricular(cycle) || latencyOf(cycle) <= LATE_SECONDS ? 0 : inVain + 1;
    if (inVain === 0 || !isClear(beats, seconds - REFRACTORY_SECONDS, seconds)) return [];
    const isCovered = !isClear(beats, seconds, seconds + COVERED_SECONDS);
    return { at, seconds, share: inVain > MOST_IN_VAIN || isCovered ? 0 : tWaves.shareAfter(at) };
  });
  const plain = unanswered.filter(({ share }) => share > SHARE.inRow);
  const isHidden = ({ at, seconds, share }: Unanswered, place: number): boolean => {
    const oddsUntil = (afterSeconds: number): number =>
      Math.max(...marksWithin(marks, seconds - ONSET_SECONDS, seconds + afterSeconds).odds);
    const [early, evoked] = [PEAK.onPulseSeconds, EVOKED_SECONDS].map(oddsUntil);
    const hides = isLarge(pulses, seconds);
    // Beside a small pulse the QRS would show, so there the T wave needs a peak to bear it out.
    if (!hides && evoked === -Infinity && share < SHARE.inRow) return false;
    const isHabit = countWithin(plain, seconds, HABIT.seconds) >= HABIT.beats;
    const isInRow = [-1, 1].some((step) => {
      const other = unanswered[place + step];
      return other?.at === at + step && other.share <= SHARE.inRow;
    });
    if (isInRow) return share > SHARE[isHabit ? "habitual" : "inRow"];
    if (share > SHARE.alone || early > PEAK.early) return true;
    const conducted = beats
      .slice(
        indexFrom(beats, seconds - COMPETING.seconds),
        indexFrom(beats, seconds + COMPETING.seconds),
      )
      .filter(
        (it) =>
          it.label === "f" ||
          (it.label === "N" && oddsOfBeat(marks, "ventricular", it) < COMPETING.odds),
      );
    // A fused beat may have next to no T wave, but it leaves some peak, or is one of many.
    if (conducted.length >= COMPETING.beats && (isHabit || evoked > -Infinity)) return true;
    const mayBeEctopic = hides && seconds - cycles[at].lastBeat < COUPLING_SECONDS;
    return evoked > (mayBeEctopic || isHabit ? PEAK.likely : hides ? PEAK.overTail : PEAK.plain);
  };
  return unanswered.filter(isHidden).map(({ seconds }) => seconds);
}

function inTWaves(tWaves: TWaves): number[] {
  const { cycles, beats } = tWaves;
  return cycles.flatMap((cycle, at) => {
    if (!hasVentricular(cycle) || !cycle.beat) return [];
    const next = indexFrom(beats, cycle.beat.seconds) + 1;
    const rrAt = (place: number): number => beats[place]?.seconds - beats[place - 1]?.seconds;
    const near = [next - 2, next - 1, next + 1].map(rrAt).filter(Boolean);
    const restSeconds = (place: number): number =>
      cycles[place + 1]?.seconds - cycles[place]?.ventricular;
    // A beat that the pacemaker sensed would have put its next pulse off, and by one cycle at most.
    const isPutOff =
      hasAtrial(cycles[at]) !== hasAtrial(cycles[at + 1]) ||
      !(Math.abs(restSeconds(at) / restSeconds(at - 1) - 1) < LONG.sameShare);
    if (!isPutOff || !(rrAt(next) > LONG.factor * Math.min(...near))) return [];
    const latest = Math.max(LONG.slower * median(near), LONG.usualSeconds);
    return rrAt(next) > latest + EARLY.to
      ? []
      : tWaves.extraWave(at).filter((it) => beats[next].seconds - it <= latest);
  });
}

/** Their times, in no order. */
export function hiddenBeats(
  card: Card,
  cycles: readonly PacedCycle[],
  { beats, pulses }: Pick<Card, "beats" | "pulses">,
  marks: BeatMarks,
): number[] {
  const tWaves = new TWaves(card, cycles, beats);
  return [...underPulses(tWaves, pulses, marks), ...inTWaves(tWaves)];
}

/** In a row of large pulses that seem to capture nothing, the beats that only the network found. */
export function tailsIn(
  card: Card,
  cycles: readonly PacedCycle[],
  { beats, pulses }: Pick<Card, "beats" | "pulses">,
): Set<Beat | undefined> {
  const tWaves = new TWaves(card, cycles, beats);
  // Without models to compare with, the share is 0 and says nothing.
  const lacksTWave = (at: number): boolean => {
    const share = tWaves.shareAfter(at);
    return share > 0 && share < TAIL.share;
  };
  const isTail = cycles.map(
    (cycle, at) =>
      cycle.beat?.template === 0 &&
      latencyOf(cycle) < TAIL.seconds &&
      isLarge(pulses, cycle.ventricular) &&
      lacksTWave(at),
  );
  const isLost = (at: number): boolean =>
    isTail[at] || (hasVentricular(cycles[at]) && !cycles[at].beat);
  return new Set(
    cycles.flatMap(({ beat }, at) =>
      isTail[at] && (isLost(at - 1) || isLost(at + 1)) ? beat : [],
    ),
  );
}
