// Atrial undersensing with two chambers: a P wave on time and clear of any refractory period, and then
// an atrial pulse all the same.

import { clamp } from "../../../../base/numbers.js";
import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { CardEvent } from "../../../../card/events.js";
import { marksWithin, nearestMark } from "../../network/marks.js";
import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import { outrunningSinus } from "../sinus.js";
import { type AtrialWaves, NO_WAVE, PACED_PEAK_SECONDS } from "./cycles.js";

/** A P wave that peaks this long after a paced R peak, or after an own one, is past the PVARP. */
const ALERT_SECONDS = { paced: 0.3, own: 0.55 };
/** A wave is on time within this share of the sinus cycle. The network marks it within the second. */
const ON_TIME = { share: 0.12, markSeconds: 0.05 };
/**
 * In log odds. A wave counts by its likeness over the first, times the second, and by the network's odds,
 * within the third. Waves a few seconds apart bear one another out, and together they need the last.
 */
const EVIDENCE = { likeness: 0.5, weight: 8, network: 0.5, apartSeconds: 3.5, least: 4 };

interface Ignored {
  readonly seconds: number;
  readonly evidence: number;
  /** Whether the network has a peak there too. */
  readonly isMarked: boolean;
}

export interface Undersensing {
  readonly failures: readonly CardEvent[];
  /** The pulses before which the test fired as well at times when no P wave was due. */
  readonly noisy: readonly number[];
}

export function ignoredPWaves(
  cycles: readonly PacedCycle[],
  beats: readonly Beat[],
  { peaks, sinusWaves }: AtrialWaves,
): Undersensing {
  const evidenceOf = (seconds: number, likeness: number): number => {
    const odds =
      peaks.pWaves.odds[nearestMark(peaks.pWaves, seconds, ON_TIME.markSeconds)] ?? NO_WAVE;
    return (
      EVIDENCE.weight * (likeness - EVIDENCE.likeness) +
      EVIDENCE.network * clamp(odds, NO_WAVE + 1, -NO_WAVE)
    );
  };
  const groups: { waves: Ignored[]; offTime: number }[] = [];
  let lastIgnored = Number.NaN;
  for (const [at, cycle] of cycles.entries()) {
    const before = cycles[at - 1];
    if (!hasAtrial(cycle) || !before || (!before.beat && cycle.ownBeats === 0)) continue;
    // An ectopic beat lengthens the PVARP, and may have reset the sinus node.
    if (cycle.ownBeats > 0 && beats[indexFrom(beats, cycle.lastBeat)].label !== "N") continue;
    const alert = cycle.lastBeat + ALERT_SECONDS[cycle.ownBeats === 0 ? "paced" : "own"];
    const marks = marksWithin(sinusWaves, alert, cycle.atrial);
    const sinus = marks.seconds.length > 0 ? outrunningSinus(cycles, beats, at) : undefined;
    if (!sinus) continue;
    // The sinus node runs on from a tracked wave, a paced one, or one that made the pulse idle.
    const tracked = peaks.pWaves.seconds[nearestMark(peaks.pWaves, cycle.lastBeat - 0.2, 0.13)];
    const lasts =
      cycle.ownBeats === 0 && hasAtrial(before)
        ? [before.atrial + PACED_PEAK_SECONDS, lastIgnored]
        : [tracked ?? cycle.lastBeat - 0.2];
    const waves = Array.from(marks.seconds, (seconds, mark) => ({
      seconds,
      evidence: evidenceOf(seconds, marks.likeness[mark]),
      isOnTime: lasts.some(
        (last) => Math.abs((seconds - last) / sinus.cycleSeconds - 1) <= ON_TIME.share,
      ),
    })).sort((a, b) => b.evidence - a.evidence);
    const wave = waves.find(({ isOnTime }) => isOnTime);
    if (!wave || wave.evidence <= 0) continue;
    lastIgnored = wave.seconds;
    if (!(cycle.atrial - Number(groups.at(-1)?.waves.at(-1)?.seconds) <= EVIDENCE.apartSeconds))
      groups.push({ waves: [], offTime: 0 });
    const group = groups[groups.length - 1];
    group.waves.push({
      seconds: cycle.atrial,
      evidence: wave.evidence,
      isMarked: nearestMark(peaks.pWaves, wave.seconds, ON_TIME.markSeconds) >= 0,
    });
    group.offTime += Math.max(waves.find(({ isOnTime }) => !isOnTime)?.evidence ?? 0, 0);
  }
  const sumOf = (waves: readonly Ignored[]): number =>
    waves.reduce((sum, it) => sum + it.evidence, 0);
  const strong = groups.filter(
    ({ waves }) =>
      waves.length > 1 && waves.some(({ isMarked }) => isMarked) && sumOf(waves) >= EVIDENCE.least,
  );
  const timesOf = (isClear: boolean): number[] =>
    strong
      .filter(({ waves, offTime }) => sumOf(waves) - offTime >= EVIDENCE.least === isClear)
      .flatMap(({ waves }) => waves.map(({ seconds }) => seconds));
  return {
    failures: timesOf(true).map((seconds) => ({
      type: "failure-to-sense",
      chamber: "atrial",
      startSeconds: seconds,
      endSeconds: seconds + 0.3,
    })),
    noisy: timesOf(false),
  };
}
