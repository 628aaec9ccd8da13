// `holter score --suite sound-pacemakers`: a day in each mode and with each of the makers' features,
// in which every finding is false.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { DAY_SECONDS } from "../../../../host/formats/start-time.js";
import type { Suite, SuiteResult } from "../suite.js";
import { FEATURES, type FeatureName, featurePatient } from "./features.js";
import { CASES, type CaseName, soundPatient } from "./patients.js";
import { dataFolder, halfReal, type Outcome, runTrials, shapesNote, type Trial } from "./trials.js";

export function trialsOf(seed: number, seconds = DAY_SECONDS, folder?: string): Trial[] {
  const trials = [...Object.keys(CASES), ...Object.keys(FEATURES)].map((label, at) => {
    const random = new Random(seed, at);
    const scenario =
      label in CASES
        ? soundPatient(label as CaseName, seconds, random)
        : featurePatient(label as FeatureName, seconds, random);
    return { label, scenario, seed: random.int32() };
  });
  return halfReal(trials, folder, seed);
}

export function resultOf(
  trials: readonly Trial[],
  outcomes: readonly Outcome[],
  note: string,
): SuiteResult {
  const figures = outcomes.map(
    ({ summary, findings, observations, beats, unjudgedSeconds }, at) => {
      const { label, scenario, real } = trials[at];
      const named = observations.filter(({ type }) => label.startsWith(type)).length;
      return {
        patient: label,
        shapes: real?.database ?? "model",
        mode: scenario.pacemaker?.mode,
        lowerRateBpm: scenario.pacemaker?.lowerRateBpm,
        inferredMode: `${summary.mode ?? "-"}${summary.rateResponse ? "R" : ""}`,
        inferredLowerRateBpm: summary.lowerRateBpm,
        beats,
        pacedPercent: summary.pacedPercent,
        unjudgedSeconds: Math.round(unjudgedSeconds),
        judgedPercent: summary.judgedPercent,
        named,
        otherObservations: observations.length - named,
        falseFindings: findings,
      };
    },
  );
  const rows = figures.map((row) =>
    [
      row.patient,
      row.shapes,
      `${row.mode} at ${row.lowerRateBpm}`,
      `${row.inferredMode} at ${row.inferredLowerRateBpm ?? "?"}`,
      ...[row.pacedPercent, row.unjudgedSeconds, row.named, row.otherObservations],
      row.falseFindings.length,
      ...[row.judgedPercent.atrial ?? "-", row.judgedPercent.ventricular ?? "-"],
    ].map(String),
  );
  const headings = ["Patient", "Beats", "Programmed", "Inferred", "Paced %", "Not judged, s"];
  headings.push(
    "Named",
    "Other observations",
    "False findings",
    "Atrium judged %",
    "Ventricle judged %",
  );
  const title = `Sound pacemakers for ${trials[0].scenario.seconds} s each (${note})`;
  return { figures, tables: [{ title, rows: [headings, ...rows] }] };
}

export const suite: Suite = async (records, { seed = DEFAULT_SEED, seconds }) => {
  const folder = dataFolder(records);
  const trials = trialsOf(seed, seconds, folder);
  return resultOf(trials, await runTrials(trials), shapesNote(folder));
};
