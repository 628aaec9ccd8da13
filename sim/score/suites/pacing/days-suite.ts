// `holter score --suite sound-days`: ten sound pacemakers, each for a day in real noise.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { DAY_SECONDS } from "../../../../host/formats/start-time.js";
import type { Suite } from "../suite.js";
import { DAYS, type DayName, dayPatient } from "./days.js";
import { resultOf } from "./sound-suite.js";
import { dataFolder, halfReal, inNoise, runTrials, shapesNote, type Trial } from "./trials.js";

export function trialsOf(seed: number, seconds = DAY_SECONDS, folder?: string): Trial[] {
  const trials = (Object.keys(DAYS) as DayName[]).map((label, at) => {
    const random = new Random(seed, at);
    return { label, scenario: dayPatient(label, seconds, random), seed: random.int32() };
  });
  return inNoise(halfReal(trials, folder, seed), folder);
}

export const suite: Suite = async (records, { seed = DEFAULT_SEED, seconds }) => {
  const folder = dataFolder(records);
  const trials = trialsOf(seed, seconds, folder);
  return resultOf(trials, await runTrials(trials), `${shapesNote(folder)}; real noise`);
};
