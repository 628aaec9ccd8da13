// Where a mean beat's T wave ends.

import { type Network, scorerOf } from "../../../../../host/base/network.js";
import { Random } from "../../../../../host/base/random.js";
import { indexFrom } from "../../../../../host/base/search.js";
import { secondsOf } from "../../../../../host/card/notes.js";
import { SpanSet } from "../../../../../host/desk/analysis/spans.js";
import { delineate } from "../../../../../host/desk/analysis/waves/delineate.js";
import { FITTED_JUDGES, type Judges } from "../../../../../host/desk/analysis/waves/judges.js";
import { T_END_FEATURES } from "../../../../../host/desk/analysis/waves/t-end.js";
import { BEAT_WINDOW_SECONDS } from "../../../ec57/beats.js";
import {
  markedBeats,
  QT_HEADINGS,
  qtCells,
  qtErrorsMs,
  qtFigures,
} from "../../../suites/waves/qt.js";
import { fitByFold } from "../../folds.js";
import { type Choice, fitChooser, networkSource } from "../../learners/choosing.js";
import type { Fit } from "../../model.js";
import { type Labelled, variantOf } from "./variants.js";
import { judged, labelledViews, scoredViews, sourceOf, type View } from "./views.js";

const CHOOSING = { networks: 2, units: 14, epochs: 6 };
/** A place is right for a beat by a Gaussian of its distance from the label. */
const SIGMA_SECONDS = 0.012;
/** A family counts in full from this many labelled beats. */
const FULL_BEATS = 6;
/** The QT Database has a third of LUDB's patients, but they wore Holters, and have the hard T waves. */
const EMPHASIS: Readonly<Record<string, { variants: number; weight: number }>> = {
  qtdb: { variants: 8, weight: 2 },
  ludb: { variants: 3, weight: 1 },
};

function choicesIn({ source, labels }: Labelled, weight: number): Choice[] {
  const marked = markedBeats(labels).filter(({ tEndSeconds }) => tEndSeconds > 0);
  const choices: Choice[] = [];
  const tEnd: Judges["tEnd"] = (anchors) => {
    const ends = anchors.map(secondsOf).flatMap((seconds) => {
      const beat = marked[indexFrom(marked, seconds - BEAT_WINDOW_SECONDS)];
      return beat?.seconds <= seconds + BEAT_WINDOW_SECONDS ? beat.tEndSeconds - seconds : [];
    });
    const choice: Choice = { candidates: [], targets: [] };
    choices.push(choice);
    return (features, offset) => {
      const nearness = ends.reduce(
        (sum, end) => sum + Math.exp(-(((secondsOf(offset) - end) / SIGMA_SECONDS) ** 2) / 2),
        0,
      );
      choice.candidates.push(features.slice());
      choice.targets.push((weight * nearness) / Math.max(ends.length, FULL_BEATS));
      return 0;
    };
  };
  delineate(source, new SpanSet([]), { ...FITTED_JUDGES, tEnd, pWave: () => () => -1 });
  return choices.filter(({ targets }) => targets.some((target) => target > 0.01));
}

export function choicesOf({ name, survey, labels }: View, random: Random): Choice[] {
  const { variants, weight } = EMPHASIS[name.split(" ")[0]];
  const own = { source: sourceOf(survey), labels };
  return [own, ...Array.from({ length: variants }, () => variantOf(own, random))].flatMap((each) =>
    choicesIn(each, weight),
  );
}

export function judgesOf(network: Network): Judges {
  return { ...FITTED_JUDGES, tEnd: () => scorerOf(network) };
}

export const fit: Fit = async (options) => {
  const random = new Random(options.seed);
  const views = (await labelledViews(options)).map((view) => ({
    ...view,
    choices: choicesOf(view, random),
  }));
  const { without, all } = fitByFold(views, options.folds, (kept) =>
    fitChooser(
      kept.flatMap(({ choices }) => choices),
      { ...CHOOSING, seed: options.seed },
    ),
  );
  const rows = [...new Set(views.map(({ name }) => name))].map((name) => {
    const errorsMs = scoredViews(views, name).flatMap((view) =>
      qtErrorsMs(judged(view, judgesOf(without[view.fold])), view.labels),
    );
    return [name, ...qtCells(qtFigures(errorsMs))];
  });
  return {
    tables: [
      {
        title: "Errors of QT in patients left out of this fit and held out of the network's",
        rows: [["Leads", ...QT_HEADINGS], ...rows],
      },
    ],
    files: [
      {
        path: "host/desk/analysis/waves/t-end.weights.ts",
        databases: ["qtdb", "ludb"],
        source: networkSource("T_END", T_END_FEATURES, all),
      },
    ],
  };
};
