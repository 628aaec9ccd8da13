// P waves that keep no time with the QRS.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { meanBeat } from "./mean-beat.js";
import {
  ADVANCE,
  BASES,
  balanceOf,
  bumpAt,
  type Cycle,
  describe,
  LEAST_SPREAD,
  MARGIN,
  type MeanP,
  U_WAVE,
} from "./mean-p.js";
import { argMax, project } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** Of the kernel's answer: a wave of about 25 µV. */
const LEAST_SIZE = 0.06;
const LEAST_BALANCE = 0.3;
/** Free P waves stand this far above the line between them. Fibrillation's waves reach about 3. */
const FREE_CONTRAST = 5;
/** A wave of this share of the usual one is whole, and sinus waves lie at least this far apart. */
const WHOLE = 0.7;
const SINUS_CYCLE = periodsOf(400);
const MAD_TO_SD = 1.4826;

/** The P wave of atria that beat on their own, as in AV block: one wave again on a quiet line. */
export function freeP({ atrial, level }: Ventricles, cycles: readonly Cycle[]): MeanP | undefined {
  const basis = BASES[1];
  const open = cycles
    .map(({ clear, onset }) => ({ from: Math.ceil(clear), to: Math.floor(onset) - ADVANCE.least }))
    .filter(({ from, to }) => to - from > basis.half);
  if (open.length < 4) return undefined;
  const bestOfEach = (valueAt: (at: number) => number): number[] =>
    open.map(
      ({ from, to }) => from + 3 * argMax(0, (to - from) / 3, (at) => valueAt(from + 3 * at)),
    );
  const rough = bestOfEach((at) => atrial.reduce((sum, y) => sum + bumpAt(basis, y, at) ** 2, 0));
  const direction = atrial.map((y) => median(rough.map((at) => bumpAt(basis, y, at))));
  const x = project(atrial, direction);
  const bump = (at: number): number => bumpAt(basis, x, at);
  const centres = bestOfEach(bump).map((at) => argMax(at - 1, at + 1, bump));
  const usual = median(centres.map(bump));
  const between: number[] = [];
  for (const [cycle, { from, to }] of open.entries()) {
    const places = Array.from({ length: Math.ceil((to - from) / 4) }, (_, at) => from + 4 * at);
    const bumps = places.map(bump);
    // A slow escape rhythm has room for several waves in a cycle.
    const waves = [centres[cycle]];
    for (const [at, place] of places.entries()) {
      const isTop = bumps[at] > WHOLE * usual && !(bumps[at] < bumps[at + 1]);
      if (isTop && waves.every((wave) => Math.abs(place - wave) > SINUS_CYCLE)) waves.push(place);
    }
    for (const [at, place] of places.entries())
      if (waves.every((wave) => Math.abs(place - wave) > 1.5 * basis.half))
        between.push(Math.abs(bumps[at]));
  }
  const noise = Math.max(MAD_TO_SD * median(between), LEAST_SPREAD * usual);
  if (!(usual > Math.max(FREE_CONTRAST * noise, LEAST_SIZE))) return undefined;

  const delays = centres.map((at, cycle) => at - open[cycle].from);
  const delay = median(delays);
  const jitter = median(delays.map((value) => Math.abs(value - delay)));
  if (delay < U_WAVE.within && jitter < U_WAVE.jitter) return undefined;
  // In some cycles the P wave hides in the QRS, and the best that is left is not one.
  const whole = centres.filter((at) => bump(at) > WHOLE * usual);
  const p = describe(atrial, basis, whole);
  const mean = project(meanBeat(level, whole, MARGIN, MARGIN), p.direction);
  return balanceOf(basis, mean, MARGIN, p.size) > LEAST_BALANCE ? { ...p, noise } : undefined;
}
