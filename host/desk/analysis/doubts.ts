// Signs that a recording was opened with the wrong settings.

import type { CardEvent } from "../../card/events.js";

/** A rate below this over a whole recording is more likely a wrong setting than a heart. */
const MIN_LIKELY_BPM = 15;

interface Found {
  readonly beats: readonly unknown[];
  readonly events: readonly CardEvent[];
  readonly durationSeconds: number;
}

/** Of what the recorder found, so that `run` and `detect` say the same. */
export function doubtsAbout({ beats, events, durationSeconds }: Found): string[] {
  const seconds = events
    .filter(({ type }) => type === "gap")
    .reduce((left, gap) => left - (gap.endSeconds - gap.startSeconds), durationSeconds);
  if (beats.length > 0 && beats.length >= Math.floor((MIN_LIKELY_BPM * seconds) / 60)) return [];
  const found = beats.length === 0 ? "no beats" : `only ${beats.length} beats`;
  return [
    `${found} in ${seconds.toFixed(1)} s: check that --leads names an ECG, and the signal's unit and rate`,
  ];
}
