// Evidence of ordered atria that needs no P wave to be found first.

import type { Family } from "./families.js";
import { detrended, dot, samplesIn } from "./samples.js";
import type { Ventricles } from "./ventricles.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

/** Holds the P wave of any but a very long PQ. */
const LENGTH = samplesIn(T("lklen", 260));
const CLEARANCE = samplesIn(12);
/** On each side. Their sum has less noise than one beat, yet follows a change of rhythm. */
const NEIGHBOURS = 3;

/** For each member, the correlation of the atrial signal before its QRS with its neighbours'. */
export function atrialLikeness({ members }: Family, { atrial, complexes }: Ventricles): number[] {
  const shapes = members.map((beat) => {
    const start = Math.round(complexes[beat].onset) - CLEARANCE - LENGTH;
    const shape = new Float32Array(atrial.length * LENGTH);
    for (const [lead, samples] of atrial.entries())
      shape.set(detrended(samples, start, LENGTH), lead * LENGTH);
    const norm = Math.sqrt(dot(shape, shape)) || 1;
    for (let at = 0; at < shape.length; at++) shape[at] /= norm;
    return shape;
  });
  const sum = new Float32Array(atrial.length * LENGTH);
  return shapes.map((shape, at) => {
    if (shapes.length <= NEIGHBOURS) return Number.NaN;
    sum.fill(0);
    for (const other of shapes.slice(Math.max(at - NEIGHBOURS, 0), at + NEIGHBOURS + 1))
      if (other !== shape) for (let i = 0; i < sum.length; i++) sum[i] += other[i];
    return dot(shape, sum) / (Math.sqrt(dot(sum, sum)) || 1);
  });
}
