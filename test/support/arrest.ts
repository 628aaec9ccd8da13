// Synthetic ventricular fibrillation, and the artefact that looks most like it.

import { beatsAt, signalOf } from "./heart";
import { every } from "./signals";

const sine = (hertz, seconds) => Math.sin(2 * Math.PI * hertz * seconds);

/** Waves near 5 Hz that wax, wane and drift. */
export function fibrillating(mv = 0.6) {
  return (seconds) =>
    mv *
    (sine(4.7, seconds + 0.05 * sine(0.37, seconds)) +
      0.4 * sine(5.6, seconds) +
      0.25 * sine(3.3, seconds) +
      0.08 * sine(9.1, seconds));
}

const sinus = () => signalOf(beatsAt(every(0.8, 0.5, 99)));

/** Sinus rhythm, with `wave` in its place from `onset` to `end`. */
export function arrest(onset, end, wave = fibrillating()) {
  const heart = sinus();
  return (seconds) => (seconds > onset && seconds < end ? wave(seconds) : heart(seconds));
}

/** Sinus rhythm that goes on under such waves. */
export function shaken(onset, end) {
  const [heart, wave] = [sinus(), fibrillating(0.25)];
  return (seconds) => heart(seconds) + (seconds > onset && seconds < end ? wave(seconds) : 0);
}
