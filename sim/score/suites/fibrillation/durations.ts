// Compares the fibrillation and flutter found with a record's rhythm labels.

import { lengthOf, type SpanSet } from "../../../../host/desk/analysis/spans.js";
import { count } from "../../counting.js";
import { type Tally, withPercentages } from "../../ec57/beats.js";
import type { Labelling } from "../../ec57/labelling.js";
import { figureCell } from "../cells.js";
import type { SuiteResult } from "../suite.js";

type Atria = Pick<Labelling, "atrialFibrillation" | "atrialFlutter">;

/** In seconds, from the record's first and with its noise. `extra` leaves out `inFlutter`. */
export interface AtrialScore extends Tally {
  /** Fibrillation found in time that is labelled flutter, which is neither right nor wrong. */
  readonly inFlutter: number;
  /** Flutter labelled, found, and both. */
  readonly flutter: number;
  readonly flutterFound: number;
  readonly flutterHits: number;
  /** Counts: the short episodes labelled, those found, and those with both edges right. */
  readonly short: number;
  readonly shortFound: number;
  readonly shortExact: number;
}

/** Once rounded. */
const SHORT_SECONDS = { least: 10, most: 120 };
const EDGE_SECONDS = 5;

export function scoreAtria(found: Atria, reference: Atria): AtrialScore {
  const within = (spans: SpanSet): number => found.atrialFibrillation.intersect(spans).seconds;
  const [hits, inFlutter] = [within(reference.atrialFibrillation), within(reference.atrialFlutter)];
  const short = reference.atrialFibrillation.spans.filter((span) => {
    const seconds = Math.round(lengthOf(span));
    return seconds >= SHORT_SECONDS.least && seconds <= SHORT_SECONDS.most;
  });
  const overlapping = short.map((span) => ({
    span,
    met: found.atrialFibrillation.spans.filter(
      (one) => one.startSeconds < span.endSeconds && one.endSeconds > span.startSeconds,
    ),
  }));
  return {
    hits,
    missed: reference.atrialFibrillation.seconds - hits,
    extra: found.atrialFibrillation.seconds - hits - inFlutter,
    inFlutter,
    flutter: reference.atrialFlutter.seconds,
    flutterFound: found.atrialFlutter.seconds,
    flutterHits: found.atrialFlutter.intersect(reference.atrialFlutter).seconds,
    short: short.length,
    shortFound: count(overlapping, ({ met }) => met.length),
    shortExact: count(
      overlapping,
      ({ span, met }) =>
        Math.abs(met[0]?.startSeconds - span.startSeconds) <= EDGE_SECONDS &&
        Math.abs(met[met.length - 1].endSeconds - span.endSeconds) <= EDGE_SECONDS,
    ),
  };
}

export function atrialTable(
  title: string,
  scores: readonly [string, AtrialScore][],
): SuiteResult["tables"][number] {
  const rows = scores.map(([name, score]) => {
    const { sensitivity, positivePredictivity } = withPercentages(score);
    const whole = (...values: number[]): string[] =>
      values.map((value) => Math.abs(value).toFixed(0));
    return [
      name,
      ...whole(score.hits, score.missed, score.extra, score.inFlutter),
      figureCell(sensitivity),
      figureCell(positivePredictivity),
      ...whole(score.short, score.shortFound, score.shortExact),
      ...whole(score.flutter, score.flutterHits, score.flutterFound - score.flutterHits),
    ];
  });
  const fibrillation = ["Found s", "Missed s", "False s", "In flutter s", "Se %", "+P %"];
  const others = ["Of 10-120 s", "Found", "Edges in 5 s", "Flutter s", "Found s", "False s"];
  return { title, rows: [["Record", ...fibrillation, ...others], ...rows] };
}
