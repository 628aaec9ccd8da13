// The atrial lead of a device with two chambers, which only the P waves can tell about. They are small,
// so a finding must beat the noise: each test is also run where it should not fire. Where it does, the
// time is not judged.

import type { Beat } from "../../../../card/beats.js";
import type { CardEvent } from "../../../../card/events.js";
import { instant, type SpanSet, widened } from "../../spans.js";
import type { PacedCycle } from "../paced-cycles.js";
import { displacedLead, lostPWaves } from "./capture.js";
import { type AtrialWaves, atrialCyclesOf } from "./cycles.js";
import { ignoredPWaves } from "./sensing.js";

/** A cycle, about. */
const REACH_SECONDS = 1;

export interface Atria {
  readonly failures: readonly CardEvent[];
  readonly judged: SpanSet;
}

/** `usable` is the time in which the atria are neither fibrillating nor left alone on purpose. */
export function judgeAtria(
  all: readonly PacedCycle[],
  beats: readonly Beat[],
  waves: AtrialWaves,
  usable: SpanSet,
): Atria {
  const cycles = all.filter(({ seconds }) => usable.touches(seconds));
  const displaced = displacedLead(cycles, waves.peaks.beats);
  const sensing = ignoredPWaves(all, beats, waves);
  const capture = lostPWaves(atrialCyclesOf(cycles, waves), all);
  // One fault gives one kind of finding. A lead in the ventricle senses no P wave, and a pulse just
  // after an ignored P wave cannot capture.
  const fallen = widened(displaced, REACH_SECONDS);
  const ignored = sensing.failures.filter(
    ({ startSeconds }) => usable.touches(startSeconds) && !fallen.touches(startSeconds),
  );
  const explained = widened([...ignored, ...displaced], REACH_SECONDS);
  const lost = capture.failures.filter((it) => !explained.touches(it.startSeconds, it.endSeconds));
  const noisy = widened([...sensing.noisy, ...capture.noisy].map(instant), REACH_SECONDS);
  return { failures: [...ignored, ...lost, ...displaced], judged: usable.without(noisy) };
}
