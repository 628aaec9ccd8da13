// Run-by-run comparison as ANSI/AAMI EC57 lays it down, and as WFDB's rxr counts.

import { indexFrom } from "../../../host/base/search.js";
import type { Span } from "../../../host/card/events.js";
import { SpanSet } from "../../../host/desk/analysis/spans.js";
import { tableOf } from "../counting.js";
import { BEAT_WINDOW_SECONDS, classOf } from "./beats.js";
import type { Labelling } from "./labelling.js";
import { type Matches, matchesOf } from "./matches.js";

export type Origin = "ventricular" | "supraventricular";

/** Longer runs count as this long, and so does an episode of fibrillation. */
const LONG_RUN_BEATS = 6;
/** The least and the most beats. A run is matched by any that has the least of its kind. */
const KINDS = { Couplets: [2, 2], ShortRuns: [3, 5], LongRuns: [LONG_RUN_BEATS, LONG_RUN_BEATS] };
export type RunKind = keyof typeof KINDS;
export const RUN_KINDS = Object.keys(KINDS) as RunKind[];

interface Step {
  readonly seconds: number;
  readonly kind: "ectopic" | "other" | "onset" | "end";
}

interface Side {
  readonly steps: readonly Step[];
  readonly episodes: SpanSet;
}

function sideOf(labelling: Labelling, origin: Origin): Side {
  const { marks, ventricularFibrillation, atrialFibrillation, atrialFlutter, shutdown } = labelling;
  const isVentricular = origin === "ventricular";
  const episodes = isVentricular
    ? ventricularFibrillation
    : new SpanSet([...atrialFibrillation.spans, ...atrialFlutter.spans]);
  const beats = marks.flatMap(({ seconds, symbol }): Step[] => {
    const kind = classOf(symbol);
    if (!kind || (isVentricular && episodes.touches(seconds))) return [];
    const isEctopic = isVentricular
      ? kind === "V" || kind === "F"
      : kind === "S" || (kind === "N" && episodes.touches(seconds));
    return [{ seconds, kind: isEctopic ? "ectopic" : "other" }];
  });
  const steps: Step[] = [
    ...episodes.spans.flatMap(({ startSeconds, endSeconds }): Step[] => [
      { seconds: startSeconds, kind: "onset" },
      { seconds: endSeconds, kind: "end" },
    ]),
    ...shutdown.spans.map(({ startSeconds }): Step => ({ seconds: startSeconds, kind: "other" })),
    ...beats,
  ];
  return { steps: steps.sort((a, b) => a.seconds - b.seconds), episodes };
}

/** As in rxr, the record's end closes a run, and an episode adds no beats to one under way. */
function runsOf(
  { steps, episodes }: Side,
  { startSeconds, endSeconds }: Span,
): (Span & { beats: number })[] {
  const runs: (Span & { beats: number })[] = [];
  let run = episodes.touches(startSeconds)
    ? { startSeconds, endSeconds: startSeconds, beats: LONG_RUN_BEATS }
    : undefined;
  for (const { seconds, kind } of steps.slice(indexFrom(steps, startSeconds))) {
    if (seconds > endSeconds) break;
    if (kind === "other") {
      if (run) runs.push(run);
      run = undefined;
    } else if (run || kind !== "end") {
      run ??= {
        startSeconds: seconds,
        endSeconds: seconds,
        beats: kind === "onset" ? LONG_RUN_BEATS : 0,
      };
      run.endSeconds = seconds;
      if (kind === "ectopic") run.beats = Math.min(run.beats + 1, LONG_RUN_BEATS);
    }
  }
  return run ? [...runs, run] : runs;
}

function longestRunIn({ steps, episodes }: Side, span: Span): number {
  const [from, to] = [
    span.startSeconds - BEAT_WINDOW_SECONDS,
    span.endSeconds + BEAT_WINDOW_SECONDS,
  ];
  if (episodes.touches(from, to)) return LONG_RUN_BEATS;
  let longest = 0;
  for (let at = indexFrom(steps, from), beats = 0; steps[at]?.seconds <= to; at++) {
    beats = steps[at].kind === "ectopic" ? beats + 1 : 0;
    longest = Math.max(longest, beats);
  }
  return longest;
}

export function compareRuns(
  reference: Labelling,
  test: Labelling,
  origin: Origin,
  period: Span,
): Record<RunKind, Matches> {
  const sides = [reference, test].map((labelling) => sideOf(labelling, origin));
  const runs = sides.map((side) => runsOf(side, period));
  return tableOf(RUN_KINDS, (kind) => {
    const [least, most] = KINDS[kind];
    const [found, confirmed] = runs.map((own, at) =>
      own
        .filter(({ beats }) => beats >= least && beats <= most)
        .map((run) => longestRunIn(sides[1 - at], run) >= least),
    );
    return matchesOf(found, confirmed);
  });
}
