// `holter score --suite pacemaker`: the three failures, injected into virtual patients.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { FAILURES } from "../../../../host/desk/analysis/pacing/failures.js";
import { count, total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite, SuiteResult } from "../suite.js";
import { type FailureTally, TALLY_HEADINGS, tallyCells, tallyOf } from "./findings.js";
import { faultyPatient, TRIALS } from "./patients.js";
import {
  dataFolder,
  halfReal,
  inNoise,
  type Outcome,
  runTrials,
  shapesNote,
  type Trial,
} from "./trials.js";

const DEFAULT_SECONDS = 300;
const PATIENTS_PER_CASE = 4;

export function trialsOf(seed: number, seconds = DEFAULT_SECONDS, folder?: string): Trial[] {
  const random = new Random(seed);
  const trials = TRIALS.flatMap(([type, names]) =>
    names.flatMap((name) =>
      Array.from({ length: PATIENTS_PER_CASE }, () => ({
        label: `${type}, ${name}`,
        scenario: faultyPatient(name, type, seconds, random),
        seed: random.int32(),
        // In minutes, with few beats of the heart's own, these cannot be told from undersensing.
        told: name === "VOO" || name === "DOO" ? name : undefined,
      })),
    ),
  );
  return halfReal(trials, folder);
}

export function resultOf(
  trials: readonly Trial[],
  outcomes: readonly Outcome[],
  note: string,
): SuiteResult {
  const tallies = outcomes.map(({ failures, findings }) =>
    FAILURES.map((wanted) =>
      tallyOf(
        failures.filter(({ type }) => type === wanted),
        findings.filter(({ type }) => type === wanted),
      ),
    ),
  );
  const byFailure = Object.fromEntries(
    FAILURES.map((type, at) => [type, total(tallies.map((own) => own[at]))]),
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
    [heading, ...TALLY_HEADINGS],
    ...rowsOf(rows, tallyCells),
  ];
  return {
    figures: { byFailure, byCase, findings: findings.length, captured },
    tables: [
      { title: `By fault and patient (${note})`, rows: table("Case", byCase) },
      {
        title: `By failure; ${percent(captured, findings.length)}% of findings have a capture`,
        rows: table("Failure", byFailure),
      },
    ],
  };
}

export const suite: Suite = async (records, { seed = DEFAULT_SEED, seconds, noise }) => {
  const folder = dataFolder(records);
  const quiet = trialsOf(seed, seconds, folder);
  const trials = noise ? inNoise(quiet, folder, noise) : quiet;
  return resultOf(trials, await runTrials(trials), shapesNote(folder));
};
