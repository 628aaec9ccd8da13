// The last word on runs of ventricular beats, after every stage that labels beats one by one.

import { firstIndex, indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { DeskBeats } from "../beats/read.js";
import { reindexWaves } from "../waves/reindex.js";
import { BLOCK_SECONDS } from "./features.js";
import type { Screening } from "./screen.js";
import type { Track } from "./tracks.js";

/** A run at which the odds never reach this is an artefact's doing. A longer one gets more credit. */
const DOUBT_NATS = { triplet: -1.5, longer: -2.5 };
/** The model knows no run under 90 a minute, which stands if its beats have one shape. */
const SLOW_SECONDS = 0.66;
/** Another stage may have moved a beat by this much. */
const SAME_BEAT_SECONDS = 0.08;
const MIN_BEATS = 3;
/** No artefact keeps one shape for so many beats. */
const SURE_BEATS = 5;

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
  const doubt = run.length > MIN_BEATS ? DOUBT_NATS.longer : DOUBT_NATS.triplet;
  if (oddsWithin(tracks, from, to) >= doubt) return false;
  const isMonomorphic = run.every((beat) => beat.template === run[0].template);
  if (isMonomorphic && run.length >= SURE_BEATS) return false;
  const isSlow = to - from > (run.length - 1) * SLOW_SECONDS;
  return !isSlow || run.every((beat, at) => beat.template !== run[at - 1]?.template);
}

/** The index of the beat at `seconds`, or −1. */
function indexAt(beats: readonly Beat[], seconds: number): number {
  const at = indexFrom(beats, seconds - SAME_BEAT_SECONDS);
  return beats[at]?.seconds <= seconds + SAME_BEAT_SECONDS ? at : -1;
}

/** A stage that judges beats singly takes a tachycardia's for artefacts, and its T waves for beats. */
function withRunsRestored(beats: readonly Beat[], runs: readonly Beat[]): Beat[] {
  const others = beats.filter(({ seconds, pacing }) => {
    const next = indexFrom(runs, seconds);
    const isInside = runs[next]?.seconds - runs[next - 1]?.seconds <= SLOW_SECONDS;
    return pacing !== "intrinsic" || !(isInside || indexAt(runs, seconds) >= 0);
  });
  const own = runs.flatMap((run): Beat | [] => {
    const beat = beats[indexAt(beats, run.seconds)] ?? run;
    return beat.pacing === "intrinsic" ? { ...beat, label: "V" } : [];
  });
  return [...others, ...own]
    .sort((a, b) => a.seconds - b.seconds)
    .filter((beat, at, all) => beat.seconds !== all[at - 1]?.seconds);
}

/** Gives each tachycardia its `V` beats, and makes those of a run that the signal denies `Q`. */
export function lastWord(
  desk: DeskBeats,
  { runs, tracks }: Pick<Screening, "runs" | "tracks">,
): DeskBeats {
  const beats = runs.length > 0 ? withRunsRestored(desk.beats, runs) : [...desk.beats];
  for (let from = 0, to = 0; from < beats.length; from = ++to) {
    while (beats[to]?.label === "V") to++;
    if (to - from < MIN_BEATS || !isArtefact(beats.slice(from, to), tracks)) continue;
    for (let at = from; at < to; at++) beats[at] = { ...beats[at], label: "Q" };
  }
  if (runs.length === 0) return { ...desk, beats };
  const sources = Int32Array.from(beats, ({ seconds }) => {
    const at = indexFrom(desk.beats, seconds);
    return desk.beats[at]?.seconds === seconds ? at : -1;
  });
  return { ...desk, beats, families: reindexWaves(desk.families, sources) };
}
