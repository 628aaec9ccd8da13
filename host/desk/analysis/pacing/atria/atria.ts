// The atrial lead of a device with two chambers, which only the P waves can tell about. They are small,
// so a finding must beat the noise: the same tests are run on the cycles round it, where they should
// not fire. Where they do, the time is not judged.

import { indexFrom } from "../../../../base/search.js";
import type { CardEvent, Span } from "../../../../card/events.js";
import { instant, SpanSet, widened } from "../../spans.js";
import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import { displacedLead, lostPWaves } from "./capture.js";
import { type AtrialCycle, type AtrialWaves, atrialCyclesOf } from "./cycles.js";
import { ignoredPWaves } from "./sensing.js";

/** Time is judged in blocks, each by the cycles within this reach of it. */
const BLOCK = { seconds: 10, reachSeconds: Number(process.env.RS ?? 20) };
/** A test fires on a wave that should be there and is under these log odds, or should not and is over. */
const FIRES = { extra: Number(process.env.FE ?? 0), share: Number(process.env.FS ?? 0.15) };

export interface Atria {
  readonly failures: readonly CardEvent[];
  readonly judged: SpanSet;
}

function misfires({ earlier }: AtrialCycle): boolean {
  return Number(earlier?.odds) > FIRES.extra;
}

/** `usable` is the time in which the atria are neither fibrillating nor left alone on purpose. */
export function judgeAtria(cycles: readonly PacedCycle[], waves: AtrialWaves, usable: SpanSet): Atria {
  if (!cycles.some(hasAtrial)) return { failures: [], judged: usable };
  const all = atrialCyclesOf(cycles, waves).filter(({ cycle }) => usable.touches(cycle.seconds));
  const displaced = displacedLead(all.map(({ cycle }) => cycle));
  // A lead in the ventricle senses no P wave either, but that is the same fault.
  const fallen = widened(displaced, 1);
  const ignored = ignoredPWaves(all).filter(({ startSeconds }) => !fallen.touches(startSeconds));
  const unsensed = widened([...ignored, ...displaced], 0.1);
  // A pulse just after an ignored P wave cannot capture, and is a failure to sense alone.
  const { failures, unweighed } = lostPWaves(all);
  const lost = failures.filter((it) => !unsensed.touches(it.startSeconds, it.endSeconds));

  const suspect = widened([...ignored, ...lost, ...displaced], 2);
  const controls = all.flatMap((one) =>
    suspect.touches(one.cycle.seconds) ? [] : { seconds: one.cycle.seconds, fires: misfires(one) },
  );
  const noisy: Span[] = [];
  for (const block of new Set(all.map(({ cycle }) => Math.floor(cycle.seconds / BLOCK.seconds)))) {
    const [startSeconds, endSeconds] = [block * BLOCK.seconds, (block + 1) * BLOCK.seconds];
    const near = controls.slice(
      indexFrom(controls, startSeconds - BLOCK.reachSeconds),
      indexFrom(controls, endSeconds + BLOCK.reachSeconds),
    );
    if (near.filter(({ fires }) => fires).length >= FIRES.share * near.length) noisy.push({ startSeconds, endSeconds });
  }
  const quiet = usable.without(new SpanSet(noisy));
  const judged = quiet.without(widened(unweighed.map(({ seconds }) => instant(seconds)), 1));
  const shown = ignored.filter(({ startSeconds }) => quiet.touches(startSeconds));
  return { failures: [...shown, ...lost, ...displaced], judged };
}
