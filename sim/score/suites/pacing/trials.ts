// One patient through the converters, the firmware and the desk, as a job for a worker thread.

import type { Work } from "../../../../host/base/node/job.js";
import { runJobs } from "../../../../host/base/node/workers.js";
import type { CardEvent } from "../../../../host/card/events.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import type { Mode } from "../../../../host/desk/analysis/pacing/programming.js";
import type { PacingSummary } from "../../../../host/desk/analysis/pacing/summary.js";
import { unusableSpans } from "../../../../host/desk/analysis/spans.js";
import { virtualPatient } from "../../../patient/patient.js";
import type { Scenario } from "../../../patient/scenario.js";
import type { TrueFailure } from "../../../patient/truth.js";
import { record } from "../../../player/record.js";
import { pacemakerFindings } from "./findings.js";

export interface Trial {
  readonly scenario: Scenario;
  readonly seed: number;
  /** The mode, if the desk is not to infer it. */
  readonly told?: Mode;
}

export interface Outcome {
  readonly failures: readonly TrueFailure[];
  readonly findings: readonly CardEvent[];
  readonly summary: PacingSummary;
  readonly beats: number;
  /** Noise and gaps, in which a false finding could not have been made. */
  readonly unjudgedSeconds: number;
}

export const work: Work<Trial, Outcome> = async ({ scenario, seed, told }) => {
  const patient = virtualPatient(scenario, { seed });
  const card = await record(patient, { seed });
  const { events, pacing, beats } = analyse(card, {
    pacemaker: told && { mode: told, hasRateResponse: false },
  });
  return {
    failures: patient.truth().failures,
    findings: pacemakerFindings(events),
    summary: pacing,
    beats: beats.length,
    unjudgedSeconds: unusableSpans(card).seconds,
  };
};

export async function runTrials(trials: readonly Trial[]): Promise<Outcome[]> {
  const outcomes = await runJobs<Trial, Outcome>(new URL(import.meta.url), trials);
  return outcomes.map((outcome) => {
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  });
}
