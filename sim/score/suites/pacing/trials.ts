// One patient through the converters, the firmware and the desk, as a job for a worker thread.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { Random } from "../../../../host/base/random.js";
import type { Card } from "../../../../host/card/card.js";
import type { CardEvent } from "../../../../host/card/events.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { isObservation } from "../../../../host/desk/analysis/pacing/observations.js";
import { parseProgramming } from "../../../../host/desk/analysis/pacing/programming.js";
import type { PacingSummary } from "../../../../host/desk/analysis/pacing/summary.js";
import { unusableSpans } from "../../../../host/desk/analysis/spans.js";
import { materialsOf } from "../../../patient/materials.js";
import { DEFAULT_LEADS, type Patient, virtualPatient } from "../../../patient/patient.js";
import type { Scenario } from "../../../patient/scenario.js";
import type { Truth } from "../../../patient/truth.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import { pacemakerFindings } from "./findings.js";
import { type Database, realShapes } from "./real-beats.js";

export interface Trial {
  readonly label: string;
  readonly scenario: Scenario;
  readonly seed: number;
  /** What `--pacemaker` says, if the desk is not to infer it all. */
  readonly told?: string;
  /** Where the heart's waves are cut from, if they are not the model's. */
  readonly real?: { readonly folder: string; readonly database: Database };
}

export interface Outcome extends Pick<Truth, "failures" | "episodes"> {
  readonly findings: readonly CardEvent[];
  readonly observations: readonly CardEvent[];
  readonly summary: PacingSummary;
  readonly beats: number;
  /** Noise and gaps, in which a false finding could not have been made. */
  readonly unjudgedSeconds: number;
}

const DATABASES = ["ludb", "mitdb"] as const;

/** The folder that holds both databases: the one named, or else `HOLTER_DATA` if that has them. */
export function dataFolder([named]: readonly string[]): string | undefined {
  const folder = named ?? process.env.HOLTER_DATA;
  if (folder && DATABASES.every((name) => existsSync(join(folder, name)))) return folder;
  if (named) throw new UsageError(`${named} must hold the folders ${DATABASES.join(" and ")}`);
  return undefined;
}

export function shapesNote(folder: string | undefined): string {
  return folder
    ? "modelled pulses; every other patient has real beats"
    : "modelled pulses and beats; name the folder of ludb and mitdb for real beats";
}

/** Gives every other patient real beats, from each database in turn. `turn` moves the choice on. */
export function halfReal(trials: readonly Trial[], folder?: string, turn = 0): Trial[] {
  return trials.map((trial, at) => {
    if (!folder || (at + turn) % 2 === 0) return trial;
    const database = DATABASES[((at + turn) >> 1) % 2];
    const leads = trial.scenario.leads?.slice(0, database === "mitdb" ? 2 : undefined);
    return { ...trial, scenario: { ...trial.scenario, leads }, real: { folder, database } };
  });
}

/** Adds the Noise Stress Test Database's three noises, at `gain` or else as each scenario says. */
export function inNoise(trials: readonly Trial[], folder?: string, gain?: number): Trial[] {
  if (!folder || !existsSync(join(folder, "nstdb")))
    throw new UsageError("real noise needs the folder that holds ludb, mitdb and nstdb");
  const noiseRecords = ["em", "ma", "bw"].map((name) => join(folder, "nstdb", name));
  return trials.map(({ scenario, ...trial }) => {
    const noise = { recordGain: gain, ...scenario.noise };
    return { ...trial, scenario: { ...scenario, noise, noiseRecords } };
  });
}

export async function patientOf({ label, scenario, seed, real }: Trial): Promise<Patient> {
  const leads = scenario.leads ?? DEFAULT_LEADS;
  const shapes = real && (await realShapes(real.folder, real.database, leads, new Random(seed)));
  const { noiseRecords } = await materialsOf(label, scenario, (path) => openInput(path, {}));
  return virtualPatient(scenario, { seed, shapes, noiseRecords });
}

export function outcomeOf({ told }: Trial, card: Card, { failures, episodes }: Truth): Outcome {
  const pacemaker = told === undefined ? undefined : parseProgramming(told);
  const { events, pacing, beats } = analyse(card, { pacemaker });
  return {
    failures,
    episodes,
    findings: pacemakerFindings(events),
    observations: events.filter(({ type }) => isObservation(type)),
    summary: pacing,
    beats: beats.length,
    unjudgedSeconds: unusableSpans({ events, leads: card.leads }).seconds,
  };
}

export const work: Work<Trial, Outcome> = async (trial) => {
  const patient = await patientOf(trial);
  return outcomeOf(trial, await record(patient, { seed: trial.seed }), patient.truth());
};

export function runTrials(trials: readonly Trial[]): Promise<Outcome[]> {
  return runAll<Trial, Outcome>(new URL(import.meta.url), trials);
}
