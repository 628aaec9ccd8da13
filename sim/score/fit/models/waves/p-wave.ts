// Which wave of a mean cycle is its P wave, if any, and whether it is one of flutter.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { diskStore } from "../../../../../host/base/node/files.js";
import { Random } from "../../../../../host/base/random.js";
import { indexFrom } from "../../../../../host/base/search.js";
import { logOddsOf, type Trees } from "../../../../../host/base/trees.js";
import type { Card } from "../../../../../host/card/card.js";
import { secondsOf } from "../../../../../host/card/notes.js";
import { SpanSet } from "../../../../../host/desk/analysis/spans.js";
import { delineate } from "../../../../../host/desk/analysis/waves/delineate.js";
import { FITTED_JUDGES, type Judges } from "../../../../../host/desk/analysis/waves/judges.js";
import { P_FEATURES } from "../../../../../host/desk/analysis/waves/p-features.js";
import { openRecording } from "../../../../../host/formats/open.js";
import { record } from "../../../../player/record.js";
import { BEAT_WINDOW_SECONDS } from "../../../ec57/beats.js";
import { figureCell } from "../../../suites/cells.js";
import { modelledRecord, P_RHYTHMS } from "../../../suites/waves/p-count.js";
import { markedBeats } from "../../../suites/waves/qt.js";
import { scoreWaves, waveFigures } from "../../../suites/waves/waves.js";
import { fitByFold, foldOf } from "../../folds.js";
import { fitTrees, treesSource } from "../../learners/boosting.js";
import type { Example } from "../../learners/example.js";
import type { Fit, FitOptions } from "../../model.js";
import { type KnownAtria, withFlutter, withFreeAtria, withoutPWaves } from "./atria.js";
import { variantOf } from "./variants.js";
import { judged, labelledViews, scoredViews, sourceOf, type View } from "./views.js";

const BOOSTING = { trees: 120, depth: 4, rate: 0.12, ridge: 5, featureShare: 0.4 };
/** A candidate this near to a labelled peak is that wave, and one this far is not. */
const NEAR = { isSeconds: 0.045, isNotSeconds: 0.09 };
/** From a sinus P wave's peak to the QRS's onset. */
const USUAL_ADVANCE_SECONDS = [0.06, 0.2];
/** LUDB's 104 has plain P waves that carry no label. */
const UNLABELLED = /ludb.104$/;
const SHARE_OF_BEST = Object.keys(P_FEATURES).indexOf("shareOfBest");
const MODELLED_RECORDS = 10;
/** Of Challenge 2017's many normal records, one in this many is used. */
const NORMAL_STRIDE = 4;

export interface Lessons {
  readonly fold: number;
  readonly pWave: Example[];
  readonly flutter: Example[];
}

export function lessonsOf(cases: readonly KnownAtria[], fold: number): Lessons {
  const lessons: Lessons = { fold, pWave: [], flutter: [] };
  for (const { source, labels, rhythm, span, weight } of cases) {
    const marked = markedBeats(labels);
    const pWave: Judges["pWave"] = (anchors) => {
      const peaks = anchors.map(secondsOf).flatMap((seconds) => {
        const beat = marked[indexFrom(marked, seconds - BEAT_WINDOW_SECONDS)];
        // The first labelled beat's P wave lies before the labels begin.
        return beat !== marked[0] && beat?.seconds <= seconds + BEAT_WINDOW_SECONDS
          ? beat.pSeconds - seconds
          : [];
      });
      const truthOf = (seconds: number, isFirst: boolean): boolean | undefined => {
        if (rhythm === "none") return false;
        if (rhythm === "flutter") return isFirst || undefined;
        if (rhythm === "sinus")
          return (
            (isFirst &&
              -seconds > USUAL_ADVANCE_SECONDS[0] &&
              -seconds < USUAL_ADVANCE_SECONDS[1]) ||
            undefined
          );
        const within = (reach: number): number =>
          peaks.filter((peak) => Math.abs(peak - seconds) < reach).length;
        if (2 * within(NEAR.isSeconds) > peaks.length) return true;
        return 2 * within(NEAR.isNotSeconds) < peaks.length ? false : undefined;
      };
      return (features, offset) => {
        const isPositive = truthOf(secondsOf(offset), features[SHARE_OF_BEST] === 1);
        if (isPositive !== undefined) lessons.pWave.push({ features, isPositive, weight });
        return isPositive ? 9 : -9;
      };
    };
    const flutter: Judges["flutter"] = () => (features) => {
      lessons.flutter.push({ features, isPositive: rhythm === "flutter", weight });
      return 0;
    };
    const unread = span ? new SpanSet([span]).complement(source.durationSeconds) : new SpanSet([]);
    delineate(source, unread, { ...FITTED_JUDGES, pWave, flutter });
  }
  return lessons;
}

/** The record as it is, stretched, without its P waves, and with block and flutter in their place. */
export function casesOfView({ survey, labels, record }: View, random: Random): KnownAtria[] {
  if (UNLABELLED.test(record)) return [];
  const own = { source: sourceOf(survey), labels };
  const isFlutter = /flutter/i.test(readFileSync(`${record}.hea`, "utf8"));
  if (isFlutter) return [{ ...own, rhythm: "flutter", weight: 1 }];
  const variant = variantOf(own, random);
  const cases: KnownAtria[] = [
    { ...own, rhythm: "marked", weight: 1 },
    { ...variant, rhythm: "marked", weight: 0.5 },
  ];
  if (!labels.some(({ symbol }) => symbol === "p")) return cases;
  const still = withoutPWaves(random.pick([own, variant]));
  return [...cases, still, withFreeAtria(still, random), ...withFlutter(still, random)];
}

/** Whole, and in pieces as short as a resting ECG, where chance makes the most waves. */
export function casesOfChallenge(card: Card, isNormal: boolean): KnownAtria[] {
  const spans = [
    undefined,
    ...(isNormal ? [10] : [0, 10, 20]).map((startSeconds) => ({
      startSeconds,
      endSeconds: startSeconds + 10,
    })),
  ];
  return spans.map((span) => ({
    source: card,
    labels: [],
    span,
    rhythm: isNormal ? "sinus" : "none",
    weight: isNormal ? 0.3 : 1,
  }));
}

/** Shchepetov's model has far more noise than the databases. */
export function modelledCases(seed: number): KnownAtria[] {
  // Another stream than any of the suite's.
  const random = new Random(seed, 100);
  return Object.values(P_RHYTHMS).flatMap((model) =>
    Array.from(
      { length: 3 * MODELLED_RECORDS },
      (_, at): KnownAtria => ({
        source: modelledRecord(model, [2, 1, 0.5][at % 3], 100, random),
        labels: [],
        rhythm: model.count === 0 ? "none" : model.cyclesPerBeat > 2 ? "flutter" : "sinus",
        weight: 1,
      }),
    ),
  );
}

async function challengeLessons(options: FitOptions): Promise<Lessons[]> {
  const folder = join(options.data, "cinc2017");
  const lessons: Lessons[] = [];
  for (const [at, line] of readFileSync(join(folder, "REFERENCE.csv"), "utf8")
    .split("\n")
    .entries()) {
    const [name, kind] = line.trim().split(",");
    if (kind !== "A" && (kind !== "N" || at % NORMAL_STRIDE > 0)) continue;
    const path = join(folder, basename(name));
    const card = await record(await openRecording(path, diskStore));
    lessons.push(lessonsOf(casesOfChallenge(card, kind === "N"), foldOf(path, options)));
  }
  return lessons;
}

export function treesOf(
  lessons: readonly Lessons[],
  seed: number,
): Record<"pWave" | "flutter", Trees> {
  const directions = Object.values(P_FEATURES);
  return {
    pWave: fitTrees(
      lessons.flatMap(({ pWave }) => pWave),
      { ...BOOSTING, seed, directions },
    ),
    flutter: fitTrees(
      lessons.flatMap(({ flutter }) => flutter),
      { ...BOOSTING, seed, trees: BOOSTING.trees / 2 },
    ),
  };
}

export function judgesOf(trees: ReturnType<typeof treesOf>): Judges {
  return {
    ...FITTED_JUDGES,
    pWave: () => (features) => logOddsOf(trees.pWave, features),
    flutter: () => (features) => logOddsOf(trees.flutter, features),
  };
}

export const fit: Fit = async (options) => {
  const random = new Random(options.seed);
  const views = await labelledViews(options);
  const lessons = [
    ...views.map((view) => lessonsOf(casesOfView(view, random), view.fold)),
    ...(await challengeLessons(options)),
    lessonsOf(modelledCases(options.seed), -1),
  ];
  const { without, all } = fitByFold(lessons, options.folds, (kept) => treesOf(kept, options.seed));
  const rows = [...new Set(views.map(({ name }) => name))].map((name) => {
    const scores = scoredViews(views, name).map((view) =>
      scoreWaves(judged(view, judgesOf(without[view.fold])), view.labels),
    );
    const { p } = waveFigures(scores).waves;
    return [
      name,
      String(p.hits + p.missed),
      figureCell(p.sensitivity),
      figureCell(p.positivePredictivity),
    ];
  });
  const names = Object.keys(P_FEATURES);
  return {
    tables: [
      {
        title: "P waves in patients left out of this fit and held out of the network's",
        rows: [["Leads", "Labelled", "Se %", "+P %"], ...rows],
      },
    ],
    files: [
      {
        path: "host/desk/analysis/waves/p-wave.weights.ts",
        databases: ["qtdb", "ludb", "cinc2017"],
        source: `${treesSource("P_WAVE", names, all.pWave)}\n${treesSource("FLUTTER", names, all.flutter)}`,
      },
    ],
  };
};
