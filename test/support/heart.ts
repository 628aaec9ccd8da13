// Synthetic ECGs with beats of several shapes, and a check of what the recorder found in them.

import { expect } from "vitest";
import { Random } from "../../host/base/random";
import { record } from "../../sim/player/record";
import { gaussian, recordingOf } from "./signals";

/** A conducted beat as a function of the time from its R peak. `squeeze` shortens PR and QT. */
export function conducted({ p = 0.12, s = 0.25, t = 0.25, tSigma = 0.045, squeeze = 1 } = {}) {
  return (at) =>
    p * gaussian(at + 0.16 * squeeze, 0.022) +
    gaussian(at, 0.012) -
    s * gaussian(at - 0.03, 0.01) +
    t * gaussian(at - 0.28 * squeeze, tSigma * squeeze);
}

export function ventricular(at) {
  return -1.3 * gaussian(at, 0.03) + 0.4 * gaussian(at - 0.19, 0.05);
}

/** Beats of one shape at these times. */
export function beatsAt(times, shape = conducted(), label = "N") {
  return times.map((seconds) => ({ seconds, shape, label }));
}

/** The sum of the beats as a function of time, with white noise of `noiseMv` RMS. */
export function signalOf(beats, noiseMv = 0.01) {
  const random = new Random(1);
  return (seconds) => {
    let sum = noiseMv * random.normal();
    for (const beat of beats) {
      if (Math.abs(seconds - beat.seconds) < 0.7) sum += beat.shape(seconds - beat.seconds);
    }
    return sum;
  };
}

/** Records a signal by the 250 Hz path, unless `fastPath` is given. */
export function listen(millivolts, seconds, { fastPath = false, ...options } = {}) {
  return record(recordingOf(millivolts, { seconds, ...options }), { fastPath });
}

/** Expects exactly these beats, each within `withinMs`, but for those in the span `except`. */
export function expectBeats(card, beats, { except = [0, 0], withinMs = 8 } = {}) {
  const counts = ({ seconds }) => seconds < except[0] || seconds >= except[1];
  const truth = beats.filter(counts).map((beat) => beat.seconds);
  const snap = ({ seconds }) =>
    truth.find((at) => Math.abs(at - seconds) * 1000 <= withinMs) ?? seconds;
  expect(card.beats.filter(counts).map(snap)).toEqual(truth);
}

export function labelsOf(beats) {
  return beats.map((beat) => beat.label).join("");
}

export function eventsOf(card, type) {
  return card.events.filter((event) => event.type === type);
}
