// Finding and measuring pulses: every make of pulse, at any point of the heart's cycle.

import type { Random } from "../../../../host/base/random.js";
import type { Recording } from "../../../../host/base/recording.js";
import type { Pulse } from "../../../../host/card/pulses.js";
import type { Scenario } from "../../../patient/scenario.js";
import type { Stimulus } from "../../../patient/stimulus.js";
import { count } from "../../counting.js";
import { type Matching, match, PULSE_WINDOW_SECONDS, type Recorder } from "./matching.js";
import {
  AMPLITUDES_MV,
  type Make,
  randomMake,
  transientsOf,
  ventilationOf,
  WIDTHS_MS,
} from "./shapes.js";
import { sampledAt, withTransients } from "./stimuli.js";

export const NOISES: Record<string, Scenario["noise"]> = {
  quiet: {},
  "mains and muscle": { whiteMv: 0.03, driftMv: 1, mainsMv: 0.5, muscleMv: 0.1 },
  "pops and sparks": { popsPerMinute: 4, dischargesPerMinute: 0.5 },
};
const TIME_TOLERANCE_MS = 0.25;
const WIDTH_TOLERANCE_MS = 0.15;
const LEAST_MEASURED_WIDTH_MS = 0.4;
const INTERVAL_SECONDS = [0.3, 0.7] as const;
/** Each stretch has its own train of ventilation pulses, and a silence after it. */
const TRAIN_SECONDS = 20;
const SILENCE_SECONDS = 1;

export type Trial = Matching<Make & { readonly seconds: number }, Pulse>;

export interface DetectionFigures {
  readonly pulses: number;
  readonly found: number;
  readonly falsePulses: number;
  /** Found pulses whose time is within tolerance. */
  readonly onTime: number;
  /** Found pulses that are wide enough to measure, and those whose width is within tolerance. */
  readonly wide: number;
  readonly rightWidth: number;
}

/** Lays pulses and ventilation over `background`; with `rateHz`, as a file sampled that fast. */
export async function detectionTrial(
  record: Recorder,
  random: Random,
  background: Recording<Stimulus>,
  { seconds, rateHz }: { readonly seconds: number; readonly rateHz?: number },
): Promise<Trial> {
  const leads = background.leads.length;
  const length = Math.min(seconds, (background.frameCount ?? Infinity) / background.rateHz);
  const truth: (Make & { seconds: number })[] = [];
  for (
    let at = random.uniform(0.1, 0.5);
    at < length - 0.1;
    at += random.uniform(...INTERVAL_SECONDS)
  )
    truth.push({ ...randomMake(random, leads), seconds: at });
  const transients = truth.flatMap((pulse) => transientsOf(pulse.seconds, pulse));
  for (let from = 0; from < length; from += TRAIN_SECONDS + SILENCE_SECONDS) {
    for (const blip of ventilationOf(random, leads, Math.min(TRAIN_SECONDS, length - from)))
      transients.push({ ...blip, startSeconds: from + blip.startSeconds });
  }
  const card = await record(
    rateHz
      ? sampledAt(rateHz, background, transients)
      : withTransients(background, transients, length),
  );
  return match(truth, card.pulses, PULSE_WINDOW_SECONDS);
}

export function detectionFigures(trials: readonly Trial[]): DetectionFigures {
  const pairs = trials.flatMap((trial) => trial.pairs);
  const errors = pairs.flatMap(([real, found]) =>
    found
      ? {
          isWide: real.widthMs >= LEAST_MEASURED_WIDTH_MS,
          timeMs: Math.abs(found.seconds - real.seconds) * 1000,
          widthMs: Math.abs(found.widthMs - real.widthMs),
        }
      : [],
  );
  return {
    pulses: pairs.length,
    found: errors.length,
    falsePulses: trials.flatMap((trial) => trial.extra).length,
    onTime: count(errors, (error) => error.timeMs <= TIME_TOLERANCE_MS),
    wide: count(errors, (error) => error.isWide),
    rightWidth: count(errors, (error) => error.isWide && error.widthMs <= WIDTH_TOLERANCE_MS),
  };
}

/** A row for each amplitude, and in it a cell for each width. */
export function figuresBySize(trials: readonly Trial[]): DetectionFigures[][] {
  const pairs = trials.flatMap((trial) => trial.pairs);
  return AMPLITUDES_MV.map((millivolts) =>
    WIDTHS_MS.map((widthMs) => {
      const cell = pairs.filter(
        ([real]) => Math.abs(real.millivolts) === millivolts && real.widthMs === widthMs,
      );
      return detectionFigures([{ pairs: cell, extra: [] }]);
    }),
  );
}
