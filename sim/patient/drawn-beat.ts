// Cuts one of Sydykov's beats into the P wave, QRS and T wave that the heart places separately.

import { project, type Vector } from "./dipole.js";
import { chainAt, type Piece } from "./sydykov.js";
import { MODEL_SHAPES, type Shapes, type Wave } from "./waves.js";

const STEP_SECONDS = 0.001;
/** The QRS lasts while a slope of this share of the steepest recurs within `CALM_STEPS`. */
const QRS_SLOPE_SHARE = 0.2;
const CALM_STEPS = 20;
/** The P wave begins where the beat first leaves the baseline by this share of the P wave's height. */
const P_ONSET_SHARE = 0.1;
/** The drawn beat is lead II. This axis gives 1 there, and the usual signs in the other leads. */
const AXIS: Vector = [0.695, 0.75, 0.35];

function indexOfLargest(values: readonly number[], from: number, to: number): number {
  let largest = from;
  for (let at = from; at < to; at++)
    if (Math.abs(values[at]) > Math.abs(values[largest])) largest = at;
  return largest;
}

/** The model's shapes, with the sinus P wave and the conducted beat replaced by the chain's. */
export function shapesWithBeat(pieces: readonly Piece[]): Shapes {
  const length = Math.ceil(pieces[pieces.length - 1].endSeconds / STEP_SECONDS);
  const levels = Array.from({ length }, (_, at) => chainAt(pieces, at * STEP_SECONDS));
  const slopes = levels.slice(1).map((level, at) => Math.abs(level - levels[at]));
  const steepest = indexOfLargest(slopes, 0, slopes.length);
  const edge = (direction: number): number => {
    let last = steepest;
    for (let at = last; Math.abs(at - last) <= CALM_STEPS; at += direction)
      if (slopes[at] > QRS_SLOPE_SHARE * slopes[steepest]) last = at;
    return last;
  };
  const [qrsOnset, qrsEnd] = [edge(-1), edge(1) + 1];
  const pHeight = Math.abs(levels[indexOfLargest(levels, 0, qrsOnset)]);
  const pOnset = levels.findIndex((level) => Math.abs(level) >= P_ONSET_SHARE * pHeight);

  const wave = (from: number, to: number): Wave => ({
    lengthSeconds: (to - from) * STEP_SECONDS,
    peakSeconds: (indexOfLargest(levels, from, to) - from) * STEP_SECONDS,
    millivolts: (seconds, lead) =>
      project(AXIS, lead) * chainAt(pieces, from * STEP_SECONDS + seconds),
  });
  const whole = wave(qrsOnset, length);
  const qrs = wave(qrsOnset, qrsEnd);
  // The T wave is drawn with the QRS, so that no sample is lost or doubled where they join.
  const t = { ...wave(qrsEnd, length), millivolts: () => 0 };
  return {
    atrial: { ...MODEL_SHAPES.atrial, sinus: wave(pOnset, qrsOnset) },
    ventricular: {
      ...MODEL_SHAPES.ventricular,
      conducted: {
        qrs: { ...whole, peakSeconds: qrs.peakSeconds },
        qrsSeconds: qrs.lengthSeconds,
        t,
        tOnsetSeconds: () => qrs.lengthSeconds,
      },
    },
  };
}
