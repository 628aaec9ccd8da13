// Evidence of ordered atria that needs no P wave to be found first.

import { periodsOf } from "../../../card/notes.js";
import type { Family } from "./families.js";
import { detrended } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** Holds the P wave of any but a very long PQ. */
const LENGTH = periodsOf(260);
const CLEARANCE = periodsOf(12);
/** On each side. Their sum has less noise than one beat, yet follows a change of rhythm. */
const NEIGHBOURS = 6;
/** Fewer beats are alike or unlike by chance. */
const LEAST_MEMBERS = 4;

/** For each member, the correlation of the atrial signal before its QRS with its neighbours'. */
export function atrialLikeness({ members }: Family, { atrial, complexes }: Ventricles): number[] {
  if (members.length < LEAST_MEMBERS) return members.map(() => Number.NaN);
  // Row `n` is the sum of the first `n` members' shapes, each of unit norm.
  const width = atrial.length * LENGTH;
  const sums = new Float32Array((members.length + 1) * width);
  const shape = new Float32Array(LENGTH);
  for (const [member, beat] of members.entries()) {
    const start = Math.round(complexes[beat].onset) - CLEARANCE - LENGTH;
    const row = (member + 1) * width;
    let squares = 0;
    for (let lead = 0; lead < atrial.length; lead++) {
      sums.set(detrended(atrial[lead], start, LENGTH, shape), row + lead * LENGTH);
      for (let at = 0; at < LENGTH; at++) squares += shape[at] * shape[at];
    }
    const scale = 1 / (Math.sqrt(squares) || 1);
    for (let at = row; at < row + width; at++) sums[at] = scale * sums[at] + sums[at - width];
  }
  return members.map((_, member) => {
    const first = Math.max(member - NEIGHBOURS, 0) * width;
    const last = Math.min(member + NEIGHBOURS + 1, members.length) * width;
    const row = member * width;
    let product = 0;
    let squares = 0;
    for (let at = 0; at < width; at++) {
      const own = sums[row + width + at] - sums[row + at];
      const others = sums[last + at] - sums[first + at] - own;
      product += own * others;
      squares += others * others;
    }
    return product / (Math.sqrt(squares) || 1);
  });
}
