// The spans of ventricular fibrillation and of ventricular tachycardia.

import { median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import type { Perception, Steps } from "../network/pass.js";
import type { BeatMarks } from "../network/peaks.js";
import { pausesOf } from "../rhythm/pauses.js";
import { lengthOf, SpanSet } from "../spans.js";
import { bridged, during, episodesOf } from "./episodes.js";

const FIBRILLATION = { even: 0, most: 3, edge: 2.5, leastSeconds: 2.5 };
const TACHYCARDIA = { even: 0, most: 4, edge: 0.6 };
/** Fibrillation seldom stops by itself, so it goes on through so much time that shows no heartbeat. */
const DOUBT = { seconds: 30, odds: -1 };
/** Under about 0.1 mV from crest to trough it counts as asystole, as it does for a defibrillator. */
const FINE = { mv: 0.1, steps: 2, odds: -3 };

/** The network scales a faint signal up, and may then see a rhythm in a still heart's ripple. */
function unlessFine({ swingMv }: Steps, step: number, odds: number): number {
  if (odds <= FINE.odds) return odds;
  const near = swingMv.subarray(Math.max(step - FINE.steps, 0), step + FINE.steps + 1);
  return near.filter((mv) => mv >= FINE.mv).length > 1 ? odds : FINE.odds;
}

/** Beats this plain and this steady, at under 200 a minute, are a tachycardia however smooth they are. */
const ORDERLY = {
  odds: 0,
  leastSeconds: 0.3,
  mostSeconds: 1,
  share: 0.2,
  intervals: 4,
  evidence: -3,
};

function orderlySpans({ seconds, odds }: BeatMarks): SpanSet {
  const plain = seconds.filter((_, at) => odds[at] > ORDERLY.odds);
  const keepsPace = (at: number): boolean => {
    const [rr, before] = [plain[at] - plain[at - 1], plain[at - 1] - plain[at - 2]];
    return (
      rr >= ORDERLY.leastSeconds &&
      rr <= ORDERLY.mostSeconds &&
      Math.abs(rr / before - 1) < ORDERLY.share
    );
  };
  const spans: Span[] = [];
  for (let first = 2, end = 2; first < plain.length; first = ++end) {
    while (keepsPace(end)) end++;
    if (end - first + 1 >= ORDERLY.intervals)
      spans.push({ startSeconds: plain[first - 2], endSeconds: plain[end - 1] });
  }
  return new SpanSet(spans);
}

/** `beats` are those of `tachycardia`. Where it has none for a while, it is flutter. */
export function fibrillationIn(
  { steps, beats: marks }: Perception,
  tachycardia: SpanSet,
  beats: readonly Beat[],
): SpanSet {
  const { fibrillation, unreadable, swingMv } = steps;
  const orderly = orderlySpans(marks);
  const oddsAt = (step: number): number =>
    unlessFine(steps, step, fibrillation[step]) +
    (orderly.touches(steps.seconds[step]) ? ORDERLY.evidence : 0);
  const likely = episodesOf(steps, oddsAt, FIBRILLATION).spans.filter(
    (span) => lengthOf(span) >= FIBRILLATION.leastSeconds,
  );
  const end = tachycardia.spans.at(-1)?.endSeconds ?? 0;
  const found = [...likely, ...pausesOf(beats, tachycardia.complement(end), end)].filter(
    (span) => median(during(steps, swingMv, span)) >= FINE.mv,
  );
  const showsNoHeartbeat = (gap: Span): boolean => {
    const [own, fast, noise] = [fibrillation, steps.tachycardia, unreadable].map((column) =>
      during(steps, column, gap),
    );
    const odds = own.map((value, at) => Math.max(value, Math.min(fast[at], value + 2), noise[at]));
    const isOrderly = 2 * orderly.secondsWithin(gap.startSeconds, gap.endSeconds) > lengthOf(gap);
    return lengthOf(gap) <= DOUBT.seconds && !isOrderly && median(odds) > DOUBT.odds;
  };
  return bridged(new SpanSet(found), showsNoHeartbeat);
}

/** With the fibrillation, which is a fast ventricular rhythm too. */
export function tachycardiaIn(steps: Steps): SpanSet {
  return episodesOf(steps, (step) => unlessFine(steps, step, steps.tachycardia[step]), TACHYCARDIA);
}
