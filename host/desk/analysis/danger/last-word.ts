// The last word on runs of ventricular beats, after every stage that labels beats one by one.

import { firstIndex, indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import { BLOCK_SECONDS } from "./features.js";
import type { Screening } from "./screen.js";
import type { Track } from "./tracks.js";

/** A run at which the odds never reach this is an artefact's doing. */
const DOUBT_NATS = -1.5;
/** The model knows no run under 90 a minute, which stands if its beats have one shape. */
const SLOW_SECONDS = 0.66;
/** Another stage may have moved a beat by this much. */
const SAME_BEAT_SECONDS = 0.08;
const MIN_BEATS = 3;

/** The best odds between two times, or `Infinity` if nobody looked. */
function oddsWithin(tracks: readonly Track[], from: number, to: number): number {
  const track = tracks[firstIndex(tracks.length, (at) => tracks[at].endSeconds > from)];
  if (!track || track.startSeconds > from || track.endSeconds < to) return Infinity;
  const [first, last] = [from, to].map((it) =>
    Math.round((it - track.startSeconds) / BLOCK_SECONDS),
  );
  return track.ventricular.subarray(first, last + 1).reduce((a, b) => Math.max(a, b), -Infinity);
}

function isArtefact(run: readonly Beat[], tracks: readonly Track[]): boolean {
  const [from, to] = [run[0].seconds, run[run.length - 1].seconds];
  if (oddsWithin(tracks, from, to) >= DOUBT_NATS) return false;
  const isSlow = to - from > (run.length - 1) * SLOW_SECONDS;
  return !isSlow || run.every((beat, at) => beat.template !== run[at - 1]?.template);
}

/** Makes a tachycardia's beats `V`, and those of a run that the signal denies `Q`. No beat comes or goes. */
export function lastWord(
  beats: readonly Beat[],
  { runs, tracks }: Pick<Screening, "runs" | "tracks">,
): Beat[] {
  const labelled = [...beats];
  for (const { seconds } of runs) {
    const at = indexFrom(beats, seconds - SAME_BEAT_SECONDS);
    const isThere = beats[at]?.seconds <= seconds + SAME_BEAT_SECONDS;
    if (isThere && beats[at].pacing === "intrinsic") labelled[at] = { ...beats[at], label: "V" };
  }
  for (let from = 0, to = 0; from < labelled.length; from = ++to) {
    while (labelled[to]?.label === "V") to++;
    if (to - from < MIN_BEATS || !isArtefact(labelled.slice(from, to), tracks)) continue;
    for (let at = from; at < to; at++) labelled[at] = { ...labelled[at], label: "Q" };
  }
  return labelled;
}
