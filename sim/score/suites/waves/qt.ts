// Compares QT intervals with labels such as the QT Database's: `(` before a beat, `)` after its `t`.

import { indexFrom } from "../../../../host/base/search.js";
import { figure, momentsOf, percent } from "../../../../host/base/statistics.js";
import type { Analysis } from "../../../../host/desk/analysis/analyse.js";
import type { Mark } from "../../../../host/formats/labels/mark.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { figureCell } from "../cells.js";

/** A labelled beat. A time is `NaN` where it is not marked. */
export interface MarkedBeat {
  readonly seconds: number;
  readonly onsetSeconds: number;
  pSeconds: number;
  tEndSeconds: number;
}

export interface QtFigures {
  readonly marked: number;
  readonly measuredPercent: number;
  readonly meanMs: number | null;
  readonly sdMs: number | null;
}

export function markedBeats(labels: readonly Mark[]): MarkedBeat[] {
  const beats: MarkedBeat[] = [];
  let pSeconds = Number.NaN;
  for (const [at, { symbol, seconds }] of labels.entries()) {
    const beside = (step: number, mark: string): number =>
      labels[at + step]?.symbol === mark ? labels[at + step].seconds : Number.NaN;
    if (symbol === "p") pSeconds = seconds;
    if (symbol === "t" && beats.length > 0) beats[beats.length - 1].tEndSeconds = beside(1, ")");
    if ("()ptu".includes(symbol)) continue;
    beats.push({ seconds, onsetSeconds: beside(-1, "("), pSeconds, tEndSeconds: Number.NaN });
    pSeconds = Number.NaN;
  }
  return beats;
}

/** Ours less the label's for each beat with a marked QT, or `NaN` where we give none. */
export function qtErrorsMs(
  { beats, waves }: Pick<Analysis, "beats" | "waves">,
  labels: readonly Mark[],
): number[] {
  return markedBeats(labels).flatMap(({ seconds, onsetSeconds, tEndSeconds }) => {
    const marked = tEndSeconds - onsetSeconds;
    if (Number.isNaN(marked)) return [];
    const at = indexFrom(beats, seconds - BEAT_WINDOW_SECONDS);
    if (!(beats[at]?.seconds <= seconds + BEAT_WINDOW_SECONDS)) return Number.NaN;
    return 1000 * (waves.marks.tEnd[at] - waves.marks.qrsOnset[at] - marked);
  });
}

export function qtFigures(errorsMs: readonly number[]): QtFigures {
  const { count, mean, sd } = momentsOf(errorsMs);
  const marked = errorsMs.length;
  return {
    marked,
    measuredPercent: percent(count, marked),
    meanMs: figure(mean),
    sdMs: figure(sd),
  };
}

export const QT_HEADINGS = ["Marked", "With a QT %", "Mean ms", "SD ms"];

export function qtCells({ marked, measuredPercent, meanMs, sdMs }: QtFigures): string[] {
  return [String(marked), ...[measuredPercent, meanMs, sdMs].map((value) => figureCell(value))];
}
