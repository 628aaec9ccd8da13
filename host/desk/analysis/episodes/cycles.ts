// The P waves between each beat and the next.

import { firstIndex } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { lengthOf } from "../spans.js";
import { LONGEST_SEARCH_SECONDS } from "../waves/strip.js";
import type { Waves } from "../waves/waves.js";

/** The peaks of the P waves in a span that are no beat's own. */
export function blockedIn({ extraPSeconds }: Waves, { startSeconds, endSeconds }: Span): number[] {
  const [from, to] = [startSeconds, endSeconds].map((seconds) =>
    firstIndex(extraPSeconds.length, (at) => extraPSeconds[at] >= seconds),
  );
  return extraPSeconds.slice(from, to);
}

/** The peak of a beat's own P wave, or `NaN`. */
export function ownP(beats: readonly Beat[], waves: Waves, at: number): number {
  return beats[at]?.seconds + waves.marks.pPeak[at];
}

export function stepsOf(times: readonly number[]): number[] {
  return times.slice(1).map((seconds, at) => seconds - times[at]);
}

/** P waves have gone on if no silence of theirs is longer than this, nor most of the pause. */
const SILENCE = { seconds: 2, share: 0.62 };
/** Their absence tells something only if one of this many beats beside the pause has one. */
const BESIDE = 3;

/** A pause's `kind`: whether P waves went on through it. There is none where they cannot be seen. */
export function withPWaves(pause: CardEvent, beats: readonly Beat[], waves: Waves): CardEvent {
  const { startSeconds } = pause;
  const seen = {
    startSeconds,
    endSeconds: Math.min(pause.endSeconds, startSeconds + LONGEST_SEARCH_SECONDS),
  };
  const blocked = blockedIn(waves, seen);
  const longest = Math.max(...stepsOf([startSeconds, ...blocked, seen.endSeconds]));
  if (longest <= Math.min(SILENCE.seconds, SILENCE.share * lengthOf(seen)))
    return { ...pause, kind: "p-waves" };
  const next = firstIndex(beats.length, (at) => beats[at].seconds >= pause.endSeconds);
  const beside = waves.pCount.subarray(Math.max(next - BESIDE, 0), next + BESIDE);
  return beside.some((count) => count > 0) ? { ...pause, kind: "no-p-waves" } : pause;
}
