// `holter score --suite pacemaker-faults`: the subtler faults, injected into virtual patients.

import { countEach } from "../../../../host/base/lists.js";
import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import { count, total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite, SuiteResult } from "../suite.js";
import {
  type FailureTally,
  type Showing,
  TALLY_HEADINGS,
  tallyCells,
  tallyOf,
} from "./findings.js";
import { SUBTLE_FAULTS, type SubtleFaultName, subtlePatient } from "./subtle-faults.js";
import {
  dataFolder,
  halfReal,
  inNoise,
  type Outcome,
  runTrials,
  shapesNote,
  type Trial,
} from "./trials.js";

const DEFAULT_SECONDS = 240;
const PATIENTS_PER_FAULT = 16;
/** A loss of capture that is judged by shapes must last this many cycles to count. */
const LEAST_CYCLES = 4;
/** A change of mode may be placed this long after it was made: it shows only when pacing does. */
const CHANGE_SECONDS = 10;

export function trialsOf(seed: number, seconds = DEFAULT_SECONDS, folder?: string): Trial[] {
  const trials = (Object.keys(SUBTLE_FAULTS) as SubtleFaultName[]).flatMap((label, at) => {
    const random = new Random(seed, at);
    return Array.from({ length: PATIENTS_PER_FAULT }, () => ({
      label,
      scenario: subtlePatient(label, seconds, random),
      seed: random.int32(),
    }));
  });
  return halfReal(trials, folder);
}

export function showingsOf({ scenario }: Trial, { failures, episodes }: Outcome): Showing[] {
  const loops = episodes.filter(({ type }) => type === "pacemaker-mediated-tachycardia");
  const changes = (scenario.changes ?? [])
    .filter((change) => change.pacemaker)
    .map(({ atSeconds }) => ({
      type: "pacing-mode-change",
      startSeconds: atSeconds,
      endSeconds: atSeconds + CHANGE_SECONDS,
    }));
  return [...failures, ...[...loops, ...changes].map((one, at) => ({ ...one, episode: -1 - at }))];
}

/** Every finding counts, of whatever type: one that is not the fault's own is false. */
function tally(trial: Trial, outcome: Outcome): FailureTally {
  const changes = outcome.observations.filter(({ type }) => type === "pacing-mode-change");
  const findings = [...outcome.findings, ...changes];
  const showings = showingsOf(trial, outcome);
  const cycles = countEach(showings.map(({ episode }) => episode));
  const counted = showings.filter(
    ({ type, episode }) =>
      type !== "failure-to-capture" || Number(cycles.get(episode)) >= LEAST_CYCLES,
  );
  return { ...tallyOf(counted, findings), right: tallyOf(showings, findings).right };
}

export function resultOf(
  trials: readonly Trial[],
  outcomes: readonly Outcome[],
  note: string,
): SuiteResult {
  const byFault = Object.fromEntries(
    Object.keys(SUBTLE_FAULTS).map((name) => {
      const own = [...trials.keys()].filter((at) => trials[at].label === name);
      const findings = own.flatMap((at) => outcomes[at].findings);
      const captured = count(findings, (finding) => finding.capture);
      return [name, { ...total(own.map((at) => tally(trials[at], outcomes[at]))), captured }];
    }),
  );
  const rows = rowsOf(byFault, (row) => [...tallyCells(row), percent(row.captured, row.findings)]);
  const headings = ["Fault", ...TALLY_HEADINGS, "Captured"];
  return { figures: byFault, tables: [{ title: `By fault (${note})`, rows: [headings, ...rows] }] };
}

export const suite: Suite = async (records, { seed = DEFAULT_SEED, seconds, noise }) => {
  const folder = dataFolder(records);
  const quiet = trialsOf(seed, seconds, folder);
  const trials = noise ? inNoise(quiet, folder, noise) : quiet;
  return resultOf(trials, await runTrials(trials), shapesNote(folder));
};
