// Synthetic ECGs made beat by beat, and the desk's reading of them.

import { Random } from "../../host/base/random";
import { analyse } from "../../host/desk/analysis/analyse";
import { record } from "../../sim/player/record";
import { gaussian, recordingOf } from "./signals";

const narrow = (t) =>
  gaussian(t, 0.01) - 0.25 * gaussian(t - 0.025, 0.008) + 0.25 * gaussian(t - 0.24, 0.045);

/** A beat in mV, by the time from its R peak. */
export const SHAPES = {
  N: (t) => narrow(t) + 0.12 * gaussian(t + 0.16, 0.02),
  S: (t) => narrow(t) - 0.08 * gaussian(t + 0.13, 0.018),
  V: (t) => -1.5 * gaussian(t, 0.032) + 0.5 * gaussian(t - 0.27, 0.06),
};

/** Beats from `[label, interval before it]`, repeated until `seconds`. */
export function beatsOf(pattern, seconds, first = 0) {
  const beats = [];
  for (let at = 0, time = first; ; at++) {
    const [label, rr] = pattern[at % pattern.length];
    time += rr;
    if (time > seconds - 0.4) return beats;
    beats.push({ label, seconds: time });
  }
}

/** One lead in mV at 250 Hz, with a little noise. */
export function signalOf(beats, seconds, shapes = SHAPES, noiseMv = 0.004) {
  const random = new Random(7);
  const mv = Float32Array.from({ length: 250 * seconds }, () => noiseMv * random.normal());
  for (const beat of beats) {
    const peak = Math.round(250 * beat.seconds);
    for (let at = Math.max(peak - 80, 0); at < Math.min(peak + 130, mv.length); at++)
      mv[at] += shapes[beat.label](at / 250 - beat.seconds);
  }
  return mv;
}

export function cardOf(mv, leads = 1) {
  const valueAt = (time, lead) => mv[Math.round(250 * time)] * [1, -0.6, 0.3][lead];
  const recording = recordingOf(valueAt, { seconds: mv.length / 250, rateHz: 250, leads });
  return record(recording, { fastPath: false });
}

export async function readingOf(mv, leads = 1) {
  return analyse(await cardOf(mv, leads));
}

export function labelsOf(beats) {
  return beats.map(({ label }) => label).join("");
}
