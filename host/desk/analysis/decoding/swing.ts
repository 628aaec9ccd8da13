// Breathing swings the sinus rate smoothly, and where P waves are too faint to see, that looks like
// fibrillation. But each change of interval then follows from the two before it, as in no fibrillation.

import type { Beat } from "../../../card/beats.js";

const LEAST_BEATS = 20;
/** Of the changes' variance. Intervals drawn by lot give a third. */
const LEAST_FORETOLD = 0.85;

export function swingsSmoothly(beats: readonly Beat[]): boolean {
  // Ventricular bigeminy is as easy to foretell, and may go on amid fibrillation.
  if (beats.length < LEAST_BEATS || beats.some(({ label }) => label === "V")) return false;
  const changes = beats
    .slice(2)
    .map(({ seconds }, at) => seconds - 2 * beats[at + 1].seconds + beats[at].seconds);
  const [power, first, second] = [0, 1, 2].map((lag) =>
    changes.slice(lag).reduce((sum, change, at) => sum + change * changes[at], 0),
  );
  // The Yule–Walker equations of order two.
  const [r1, r2] = [first / power, second / power];
  const partial = (r2 - r1 ** 2) / (1 - r1 ** 2);
  return 1 - (1 - r1 ** 2) * (1 - partial ** 2) >= LEAST_FORETOLD;
}
