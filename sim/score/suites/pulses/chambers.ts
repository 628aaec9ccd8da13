// What the firmware alone makes of a virtual patient: chambers, beats' pacing, and its suspicions.

import type { Span } from "../../../../host/card/events.js";
import { isFailure } from "../../../../host/desk/analysis/pacing/failures.js";
import { virtualPatient } from "../../../patient/patient.js";
import { FAULTS, type Scenario } from "../../../patient/scenario.js";
import { count } from "../../counting.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { match, PULSE_WINDOW_SECONDS, type Recorder } from "./matching.js";

export interface ChamberFigures {
  readonly pulses: number;
  readonly rightChamber: number;
  readonly beats: number;
  readonly rightPacing: number;
  /** Showings of an injected fault, and those with a suspicion near enough to be in its capture. */
  readonly failures: number;
  readonly failuresSuspected: number;
  /** Suspicions that are near no failure. */
  readonly falseSuspicions: number;
}

const FAULT = { seconds: 2.5, perHour: 20 };
const NEAR_SECONDS = 4;

function areNear(a: Span, b: Span): boolean {
  return (
    a.startSeconds < b.endSeconds + NEAR_SECONDS && b.startSeconds < a.endSeconds + NEAR_SECONDS
  );
}

export function withFaults(scenario: Scenario): Scenario {
  return { ...scenario, randomFaults: FAULTS.map((type) => ({ type, ...FAULT })) };
}

export async function chamberTrial(
  record: Recorder,
  scenario: Scenario,
  seed: number,
): Promise<ChamberFigures> {
  const patient = virtualPatient(scenario, { seed });
  const truth = patient.truth();
  const card = await record(patient);
  const pulses = match(truth.pulses, card.pulses, PULSE_WINDOW_SECONDS).pairs;
  const beats = match(truth.beats, card.beats, BEAT_WINDOW_SECONDS).pairs;
  const suspicions = card.events.filter(({ type }) => isFailure(type));
  return {
    pulses: pulses.length,
    rightChamber: count(pulses, ([real, found]) => real.chamber === found?.chamber),
    beats: beats.length,
    rightPacing: count(beats, ([real, found]) => real.pacing === found?.pacing),
    failures: truth.failures.length,
    failuresSuspected: count(truth.failures, (real) =>
      suspicions.some((event) => areNear(real, event)),
    ),
    falseSuspicions: count(
      suspicions,
      (event) => !truth.failures.some((real) => areNear(real, event)),
    ),
  };
}
