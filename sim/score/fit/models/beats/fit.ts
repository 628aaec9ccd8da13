// The desk's models that label beats.

import { Random } from "../../../../../host/base/random.js";
import { BEAT_MODELS } from "../../../../../host/desk/analysis/families/questions.js";
import { treesSource } from "../../learners/boosting.js";
import type { Fit, FitOptions } from "../../model.js";
import { readNoiseRecords } from "../network/examples/noise.js";
import { type Case, casesOf, DATABASES } from "./cases.js";
import { type FittedModels, readAndFit } from "./chain.js";
import { excerptOf } from "./excerpts.js";
import { tablesOf } from "./figures.js";
import { retimed } from "./retimed.js";
import { THEMES } from "./rhythms.js";

/** Excerpts are made from the single leads of these databases, and some of the rhythms from each record. */
const MADE = { from: ["mitdb", "svdb"], excerpts: 4, themeShare: 0.5 };
/** Recording takes about this share of the time. */
const RECORDING_SHARE = 0.3;

export async function gatherCases({ data, seed }: FitOptions): Promise<Case[]> {
  const { motion, muscle } = await readNoiseRecords(data);
  const noises = [...motion, ...muscle];
  const random = new Random(seed);
  const cases: Case[] = [];
  for await (const own of casesOf(data)) {
    cases.push(own);
    if (!MADE.from.includes(own.database)) continue;
    if (own.form === "one lead") {
      for (let made = 0; made < MADE.excerpts; made++)
        cases.push(await excerptOf(own, noises, random));
      continue;
    }
    for (const theme of Object.keys(THEMES) as (keyof typeof THEMES)[]) {
      const made =
        random.uniform() < MADE.themeShare && (await retimed(own, theme, noises, random));
      if (made) cases.push(made);
    }
  }
  return cases;
}

export function sourceOf(fitted: FittedModels): string {
  return BEAT_MODELS.map((model) => {
    const judge = fitted[model]?.all;
    if (!judge) return "";
    return "nodes" in judge
      ? treesSource(model, judge.features, judge)
      : `export const ${model} = ${JSON.stringify(judge)};\n`;
  }).join("\n");
}

export const fit: Fit = async (options) => {
  const cases = await gatherCases(options);
  const fitted: FittedModels = {};
  const onProgress = (share: number): void =>
    options.onProgress?.(RECORDING_SHARE + (1 - RECORDING_SHARE) * share);
  onProgress(0);
  const readings = readAndFit(cases, fitted, { ...options, onProgress });
  return {
    tables: tablesOf(cases.map((own, at) => ({ ...own, desk: readings[at] }))),
    files: [
      {
        path: "host/desk/analysis/families/models.weights.ts",
        databases: DATABASES,
        source: sourceOf(fitted),
      },
    ],
  };
};
