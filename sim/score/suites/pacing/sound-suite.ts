// `holter score --suite sound-pacemakers`: a day in each mode, in which every finding is false.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { DAY_SECONDS } from "../../../../host/formats/start-time.js";
import type { Suite } from "../suite.js";
import { CASES, type CaseName, soundPatient } from "./patients.js";
import { runTrials } from "./trials.js";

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
