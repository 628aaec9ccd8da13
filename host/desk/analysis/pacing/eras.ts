// A lasting change of mode or rate cuts the record into eras, each with its own programming.

import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { SpanSet } from "../spans.js";
import { type Chambers, chambersOf } from "./chambers.js";
import { isAtRate, REPLACEMENT_BPM } from "./features/feature.js";
import type { Features } from "./features/features.js";
import { type Inference, inferProgramming } from "./inference.js";
import type { Programming } from "./programming.js";

export interface Era extends Span {
  readonly inferred: Inference;
  /** What the user said, for as long as it holds. */
  readonly given: Programming | undefined;
}

interface Evidence {
  readonly chambers: Chambers;
  readonly beats: readonly Beat[];
  readonly pWaves: ArrayLike<number>;
  readonly given: Programming | undefined;
  readonly features: Features;
  readonly breaks: SpanSet;
}

/** What a feature does says nothing of the programming, so its cycles are left out. */
export function erasOf({ chambers, beats, pWaves, given, features, breaks }: Evidence): Era[] {
  const unusual = features.spansOf();
  const unusable = new SpanSet([...breaks.spans, ...unusual.spans]);
  const starts = [-Infinity, ...features.changes];
  const eras: Era[] = [];
  for (const [at, startSeconds] of starts.entries()) {
    const endSeconds = starts[at + 1] ?? Infinity;
    const own = chambers.pulses.filter(
      ({ seconds }) => seconds >= startSeconds && seconds < endSeconds,
    );
    const { paced } = starts.length > 1 ? chambersOf(own, beats) : chambers;
    const pulses = own.filter(({ seconds }) => !unusual.touches(seconds));
    const inferred = inferProgramming({ pulses, paced }, beats, pWaves, unusable);
    // A rate that has merely drifted from the given one is still judged by it.
    const holds =
      at === 0 ||
      (inferred.mode === eras[0].inferred.mode &&
        !isAtRate(inferred.lowerSeconds, REPLACEMENT_BPM));
    eras.push({ startSeconds, endSeconds, inferred, given: holds ? given : undefined });
  }
  return eras;
}
