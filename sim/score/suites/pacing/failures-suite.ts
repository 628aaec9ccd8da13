// `holter score --suite pacemaker`: the three failures, injected into virtual patients.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { FAILURES } from "../../../../host/desk/analysis/pacing/failures.js";
import { count, total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite } from "../suite.js";
import { type FailureTally, tallyOf } from "./findings.js";
import { faultyPatient, TRIALS } from "./patients.js";
import { runTrials } from "./trials.js";

const DEFAULT_SECONDS = 600;
const PATIENTS_PER_CASE = 3;
const HEADINGS = ["Faults", "Missed", "Findings", "False", "Se", "+P"];

function cells({ episodes, found, findings, right }: FailureTally): string[] {
  const counts = [episodes, episodes - found, findings, findings - right].map(String);
  return [...counts, percent(found, episodes), percent(right, findings)];
}

export const suite: Suite = async (
  _records,
  { seed = DEFAULT_SEED, seconds = DEFAULT_SECONDS },
) => {
  const random = new Random(seed);
  const trials = TRIALS.flatMap(([type, chamber, names]) =>
    names.flatMap((name) =>
      Array.from({ length: PATIENTS_PER_CASE }, () => ({
        label: `${chamber ? `${chamber} ` : ""}${type}, ${name}`,
        isBehindVentricle: chamber === "atrial",
        scenario: faultyPatient(name, { type, chamber }, seconds, random),
        seed: random.int32(),
        // In minutes, with few beats of the heart's own, these cannot be told from undersensing.
        told: name === "VOO" || name === "DOO" ? name : undefined,
      })),
    ),
  );
  const outcomes = await runTrials(trials);
  const tallies = outcomes.map(({ failures, findings }) =>
    FAILURES.map((type) => tallyOf(type, failures, findings)),
  );
  // Atrial faults behind a paced ventricle show in the P wave alone, and are counted apart.
  const counted = tallies.filter((_, at) => !trials[at].isBehindVentricle);
  const byFailure = Object.fromEntries(
    FAILURES.map((type, at) => [type, total(counted.map((own) => own[at]))]),
  );
  const byCase = Object.fromEntries(
    trials.map(({ label }) => [
      label,
      total(tallies.filter((_, at) => trials[at].label === label).flat()),
    ]),
  );
  const findings = outcomes.flatMap((outcome) => outcome.findings);
  const captured = count(findings, (finding) => finding.capture);
  const table = (heading: string, rows: Record<string, FailureTally>): string[][] => [
    [heading, ...HEADINGS],
    ...rowsOf(rows, cells),
  ];
  return {
    figures: { byFailure, byCase, findings: findings.length, captured },
    tables: [
      { title: "By fault and patient", rows: table("Case", byCase) },
      {
        title: `By failure, on modelled pulses, without DDD's atrial faults; ${percent(captured, findings.length)}% of findings have a capture`,
        rows: table("Failure", byFailure),
      },
    ],
  };
};
