// A lasting change of mode or rate cuts the record into eras, each with its own programming.

import type { Timed } from "../../../base/search.js";
import type { Span } from "../../../card/events.js";
import { SpanSet } from "../spans.js";
import { isAtRate, REPLACEMENT_BPM } from "./features/feature.js";
import type { Features } from "./features/features.js";
import type { Programming } from "./programming.js";
import { type Chambers, chambersOf } from "./pulses/chambers.js";
import { type Doings, fitTimers, type Timers } from "./timers/fit.js";

export interface Era extends Span {
  readonly inferred: Timers;
  /** What the user said, for as long as it holds. */
  readonly given: Programming | undefined;
}

interface Evidence extends Omit<Doings, "paced" | "unusable" | "isOverdriven"> {
  readonly chambers: Chambers;
  readonly given: Programming | undefined;
  readonly features: Features;
  readonly breaks: SpanSet;
}

/** What a feature does says nothing of the programming, so its cycles are left out. */
export function erasOf({ chambers, given, features, breaks, ...doings }: Evidence): Era[] {
  const unusual = features.spansOf();
  const unusable = new SpanSet([...breaks.spans, ...unusual.spans]);
  const starts = [-Infinity, ...features.changes];
  const isOverdriven = features.has("atrial-overdrive");
  const eras: Era[] = [];
  for (const [at, startSeconds] of starts.entries()) {
    const endSeconds = starts[at + 1] ?? Infinity;
    const isOwn = ({ seconds }: Timed): boolean => seconds >= startSeconds && seconds < endSeconds;
    const { paced } =
      starts.length > 1 ? chambersOf(chambers.pulses.filter(isOwn), doings.beats) : chambers;
    const inferred = fitTimers({
      ...doings,
      cycles: doings.cycles.filter(isOwn),
      paced,
      unusable,
      isOverdriven,
    });
    // A rate that has merely drifted from the given one is still judged by it.
    const holds =
      at === 0 ||
      (inferred.mode === eras[0].inferred.mode &&
        !isAtRate(inferred.lowerSeconds, REPLACEMENT_BPM));
    eras.push({ startSeconds, endSeconds, inferred, given: holds ? given : undefined });
  }
  return eras;
}
