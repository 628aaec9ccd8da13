// Pulses and tails against the beat detector: a pacemaker captures, then fails to for some seconds.

import type { Random } from "../../../../host/base/random.js";
import { virtualPatient } from "../../../patient/patient.js";
import type { Scenario } from "../../../patient/scenario.js";
import { count } from "../../counting.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { match, type Recorder } from "./matching.js";
import { type Make, transientsOf } from "./shapes.js";
import { withTransients } from "./stimuli.js";

const SECONDS = 16;
const LOSS = { atSeconds: 7, seconds: 5 };
/** The first and last second are left to the detector. */
const MARGIN_SECONDS = 1;
const ON_TIME_SECONDS = 0.02;

export interface TailFigures {
  readonly trials: number;
  /** Pulses with no QRS after them, and the beats counted where there were none. */
  readonly lonePulses: number;
  readonly falseBeats: number;
  readonly pausesReported: number;
  readonly beats: number;
  readonly beatsFound: number;
  /** Beats within 20 ms of where they are found when the pulse is too small to matter. */
  readonly beatsOnTime: number;
}

const NOISES: Scenario["noise"][] = [
  {},
  { driftMv: 0.5, whiteMv: 0.02 },
  { mainsMv: 0.1, muscleMv: 0.02 },
];

const SCENARIO: Scenario = {
  seconds: SECONDS,
  heart: { rhythm: "sinus-arrest", block: "complete", escapeBpm: 0 },
  pacemaker: { mode: "VVI", lowerRateBpm: 70, ventricularPulse: { millivolts: 0 } },
  changes: [
    { atSeconds: LOSS.atSeconds, fault: { type: "loss-of-capture", seconds: LOSS.seconds } },
  ],
};

export async function tailTrial(
  record: Recorder,
  random: Random,
  make: Make,
): Promise<TailFigures> {
  const leads = (["II", "V1", "V5"] as const).slice(0, make.gains.length);
  const patient = virtualPatient(
    { ...SCENARIO, leads, noise: random.pick(NOISES) },
    { seed: random.int32() },
  );
  const truth = patient.truth();
  const recordWith = (pulse: Make): ReturnType<Recorder> => {
    const transients = truth.pulses.flatMap(({ seconds }) => transientsOf(seconds, pulse));
    return record(withTransients(patient, transients, SECONDS));
  };
  const card = await recordWith(make);
  const plain = await recordWith({ ...make, millivolts: 2, widthMs: 0.2, tail: "none" });
  const isInside = ({ seconds }: { seconds: number }): boolean =>
    seconds > MARGIN_SECONDS && seconds < SECONDS - MARGIN_SECONDS;
  const { pairs, extra } = match(truth.beats, card.beats, BEAT_WINDOW_SECONDS);
  const scored = pairs.filter(([real]) => isInside(real));
  const isPause = card.events.some(
    ({ type, startSeconds, endSeconds }) =>
      type === "pause" && endSeconds - startSeconds >= LOSS.seconds - 1,
  );
  return {
    trials: 1,
    lonePulses: count(truth.pulses, ({ outcome }) => outcome === "lost"),
    falseBeats: count(extra, isInside),
    pausesReported: Number(isPause),
    beats: scored.length,
    beatsFound: count(scored, ([, found]) => found),
    beatsOnTime: count(
      scored,
      ([, found]) =>
        found &&
        plain.beats.some((beat) => Math.abs(beat.seconds - found.seconds) <= ON_TIME_SECONDS),
    ),
  };
}
