// `holter score --suite sound-pacemakers`: a day in each mode, in which every finding is false.

import { DAY_SECONDS } from "../../../host/formats/start-time.js";
import { DEFAULT_SEED } from "../../frontend/frontend.js";
import { runTrials } from "../../node/pacing-trials.js";
import { Random } from "../../random.js";
import { CASES, type CaseName, soundPatient } from "../../score/pacing/patients.js";
import type { Suite } from "./suite.js";

export const suite: Suite = async (_records, { seed = DEFAULT_SEED, seconds = DAY_SECONDS }) => {
  const names = Object.keys(CASES) as CaseName[];
  const trials = names.map((name, at) => {
    const random = new Random(seed, at);
    return { scenario: soundPatient(name, seconds, random), seed: random.int32() };
  });
  const figures = (await runTrials(trials)).map(
    ({ summary, findings, beats, unjudgedSeconds }, at) => ({
      patient: names[at],
      lowerRateBpm: trials[at].scenario.pacemaker?.lowerRateBpm,
      inferredMode: `${summary.mode ?? "-"}${summary.rateResponse ? "R" : ""}`,
      inferredLowerRateBpm: summary.lowerRateBpm,
      beats,
      pacedPercent: summary.pacedPercent,
      unjudgedSeconds: Math.round(unjudgedSeconds),
      falseFindings: findings,
    }),
  );
  const rows = figures.map((row) =>
    [
      `${row.patient} at ${row.lowerRateBpm}`,
      `${row.inferredMode} at ${row.inferredLowerRateBpm ?? "?"}`,
      ...[row.beats, row.pacedPercent, row.unjudgedSeconds, row.falseFindings.length],
    ].map(String),
  );
  const headings = ["Patient", "Inferred", "Beats", "Paced %", "Not judged, s", "False findings"];
  const title = `Sound pacemakers for ${seconds} s each, on modelled pulses`;
  return { figures, tables: [{ title, rows: [headings, ...rows] }] };
};
