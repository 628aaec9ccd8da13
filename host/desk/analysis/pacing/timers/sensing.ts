// How long before a beat's R peak the pacemaker may have sensed it. That decides how soon after the
// beat a sound device may track a P wave.

import { firstIndex } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { BeatMarks } from "../../network/peaks.js";
import { ECTOPIC_ODDS, oddsOfBeat } from "../confidence.js";

/** A wave reaches the lead some way into its QRS, and so seldom longer than this before the peak. */
const USUAL_MS = { conducted: 55, ectopic: 90 };
/** In a beat whose peak comes late, it may do so this soon after the onset. */
const AFTER_ONSET_MS = 10;
/** A beat is timed to a period or two, so this is added to whatever the record shows. */
const SLACK_MS = 10;
/** A wait that is shorter than this has not run from the beat. */
const EARLIEST_MS = 130;
/** A timer's waits recur this closely and this often, and this many times more than shorter ones. */
const HELD = { spreadMs: 8, cycles: 5, contrast: 3 };

/**
 * How far short of `trackingMs` the pulses after own beats are held, or 0 if they are not. Those
 * that ignore a beat follow it by chance, so only a sound device keeps to one least wait.
 */
export function heldShortMs(waitsSeconds: readonly number[], trackingMs: number): number {
  const shorts = waitsSeconds
    .map((seconds) => trackingMs - 1000 * seconds)
    .filter((ms) => ms > 0 && ms < 2 * EARLIEST_MS)
    .sort((a, b) => a - b);
  const below = (ms: number): number => firstIndex(shorts.length, (at) => shorts[at] > ms);
  const within = (fromMs: number): number => below(fromMs + HELD.spreadMs) - below(fromMs);
  const isHeld = (ms: number): boolean => {
    const shorter = (below(ms + 4 * HELD.spreadMs) - below(ms)) / 4;
    const longer = within(ms - 2 * HELD.spreadMs);
    const least = Math.max(HELD.cycles, HELD.contrast * shorter, longer + HELD.cycles / 2);
    return ms <= EARLIEST_MS && within(ms - HELD.spreadMs) >= least;
  };
  return shorts.findLast(isHeld) ?? 0;
}

/** `shownMs` are how early the record shows other beats to have been sensed, or `NaN`. */
export function sensedEarlyMs(
  beat: Pick<Beat, "seconds" | "onsetMs" | "label">,
  marks: BeatMarks,
  shownMs: readonly number[],
): number {
  const mayBeEctopic = beat.label === "V" || oddsOfBeat(marks, "ventricular", beat) > ECTOPIC_ODDS;
  const onsetMs = Math.max(beat.onsetMs, -1000 * oddsOfBeat(marks, "qrsOnset", beat) || 0);
  let earlyMs = Math.max(
    USUAL_MS[mayBeEctopic ? "ectopic" : "conducted"],
    onsetMs - AFTER_ONSET_MS,
  );
  for (const ms of shownMs) if (ms <= EARLIEST_MS) earlyMs = Math.max(earlyMs, ms + SLACK_MS);
  return earlyMs;
}
