// Pulses of any make, and the cards that they give.

import { record } from "../../sim/player/record";
import { transientsOf } from "../../sim/score/suites/pulses/shapes";
import { gaussian, recordingOf } from "./signals";

const PLAIN = {
  millivolts: 10,
  widthMs: 0.5,
  riseMicros: 20,
  droop: 0.1,
  overshoot: 0,
  tail: "exponential",
  tailMs: 10,
  recharge: 1,
  gapMs: 0,
  gains: [1, -0.5],
};

export function pulsesAt(times, make = {}) {
  return times.flatMap((seconds) => transientsOf(seconds, { ...PLAIN, ...make }));
}

const WAVES = {
  narrow: (t) =>
    1.2 * gaussian(t, 0.011) - 0.2 * gaussian(t - 0.028, 0.008) + 0.25 * gaussian(t - 0.25, 0.045),
  wide: (t) => -1.5 * gaussian(t, 0.03) + 0.4 * gaussian(t - 0.28, 0.06),
};

/** Two leads with `narrow` and `wide` beats at the times given, and `transients`. */
export function heartOf({ seconds, narrow = [], wide = [], transients = [] }) {
  const sum = (beats, wave, t) =>
    beats.reduce((level, beat) => (Math.abs(t - beat) < 0.6 ? level + wave(t - beat) : level), 0);
  return recordingOf(
    (t, lead) => (sum(narrow, WAVES.narrow, t) + sum(wide, WAVES.wide, t)) / (lead + 1),
    { seconds, leads: 2, transients },
  );
}

export function cardOf(heart) {
  return record(heartOf(heart));
}

export function after(times, seconds) {
  return times.map((time) => time + seconds);
}
