// Where a mean beat's T wave ends: a fitted network weighs every place, and their odds are pooled.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { clamp } from "../../../base/numbers.js";
import { periodsOf, secondsOf } from "../../../card/notes.js";
import type { Judge } from "./judges.js";
import { Path, STEP } from "./path.js";
import type { QrsBounds } from "./qrs.js";
import type { Leads } from "./samples.js";

/** In steps from the place: where the wave's height along its last fall, its level and its speed are read. */
const HEIGHTS = [-22, -16, -12, -8, -5, -3, -1, 1, 3, 5, 8, 12, 16, 22];
const LEVELS = [-22, -16, -11, -7, -3, 0, 3, 7, 11, 16];
const SPEEDS = [-18, -14, -10, -7, -5, -3, -2, 0, 2, 5, 8, 12];
const RETURNS = [0, -8, -14];

function namesOf(name: string, steps: readonly number[]): string[] {
  return steps.map((step) => `${name} at ${Math.round(1000 * secondsOf(STEP * step))} ms`);
}

/** Heights are shares of the tallest bulge, and speeds of the fastest. None depends on a lead's sign. */
export const T_END_FEATURES = [
  ...["qtc", "jtc", "qt", "share of cycle", "to next QRS", "QRS width", "height"],
  ...["past tallest", "past steepest", "past last peak"],
  ...["last stroke", "slowing", "top speed ahead", "top speed behind"],
  ...["near fall", "far fall", "near move", "far move", "goes on near", "goes on far", "corner"],
  ...["level along fall", "homing", "off rest", "homing to rest"],
  ...["bulge", "last bulge", "bulge behind", "bulge ahead", "next bulge"],
  ...["path behind", "levels behind", "bulges behind"],
  ...["P ahead", "P ahead in mV", "last peak's narrowness", "its level", "its sharpness in mV"],
  ...namesOf("height", HEIGHTS),
  ...namesOf("level", LEVELS),
  ...namesOf("speed", SPEEDS),
  ...namesOf("return", RETURNS),
];

/** A mean beat and its rhythm, in samples of the mean. */
export interface Repolarisation {
  /** Smooth, and with the QRS levelled. */
  readonly leads: Leads;
  readonly qrs: QrsBounds;
  /** To the next beat's onset. */
  readonly cycle: number;
  /** The square root of the RR interval in seconds, times the samples in a second. */
  readonly root: number;
}

/** In steps: 36 and 84 ms, and half of a P wave and of a broad T wave. */
const NEAR = 3;
const FAR = 7;
const HALF = { p: 4, t: 11 };
/** Every second step is weighed; pooling them is finer than that. */
const STRIDE = 2;
/** No T wave ends sooner after the QRS, nearer to the next one, or later by its JTc in seconds. */
const RANGE = { pastQrs: FAR, beforeNext: periodsOf(32), jtc: 0.65 };
/** The atria are still at rest this long before the next QRS. */
const REST = periodsOf(220);
/** About a count, so that a flat line divides nothing by zero. */
const FLOOR_MV = 0.005;

/** The index of the greatest from `from` to `to`, as far as there are any. */
function topOf(values: Float32Array, from: number, to: number): number {
  let best = clamp(from, 0, values.length - 1);
  for (let at = best + 1; at <= to && at < values.length; at++)
    if (values[at] > values[best]) best = at;
  return best;
}

/** A path's measures at each step, and their running sums and extremes. */
function profileOf(
  path: Path,
): Record<
  "speeds" | "bulges" | "levels" | "narrow" | "travel" | "levelSums" | "bulgeSums" | "returns",
  Float32Array
> {
  const all = new Float32Array(8 * path.length);
  const [speeds, bulges, levels, narrow, travel, levelSums, bulgeSums, returns] = Array.from(
    { length: 8 },
    (_, at) => all.subarray(at * path.length, (at + 1) * path.length),
  );
  for (let at = 0, highest = 0; at < path.length; at++) {
    speeds[at] = path.distance(at - 1, at + 1);
    bulges[at] = path.bulge(at, FAR);
    levels[at] = path.level(at);
    narrow[at] = path.bulge(at, HALF.p);
    // The QRS is still settling at first.
    if (at < NEAR) continue;
    travel[at] = travel[at - 1] + speeds[at];
    levelSums[at] = levelSums[at - 1] + levels[at] ** 2;
    bulgeSums[at] = bulgeSums[at - 1] + bulges[at] ** 2;
    highest = Math.max(highest, levels[at]);
    returns[at] = Math.max(returns[at - 1], highest - levels[at]);
  }
  return { speeds, bulges, levels, narrow, travel, levelSums, bulgeSums, returns };
}

const features = new Float32Array(T_END_FEATURES.length);

/** The mean of the places by their odds, and their standard deviation. */
export function tEndOf(
  { leads, qrs, cycle, root }: Repolarisation,
  judge: Judge,
): { end: number; doubt: number } | undefined {
  const first = Math.round(qrs.end);
  const next = qrs.onset + cycle;
  const last = Math.floor((Math.min(next - RANGE.beforeNext, leads[0].length - 1) - first) / STEP);
  const to = Math.min(Math.round((RANGE.jtc * root) / STEP), last);
  if (to < RANGE.pastQrs) return undefined;
  const path = new Path(leads, first, first + STEP * last);
  const { speeds, bulges, levels, narrow, travel, levelSums, bulgeSums, returns } = profileOf(path);
  // The next P wave must not set the scale.
  const rest = clamp(Math.round((next - REST - first) / STEP), Math.round(0.7 * to), to);
  const tallest = topOf(bulges, NEAR, rest);
  const steepest = topOf(speeds, NEAR + 1, rest);
  const height = bulges[tallest] + FLOOR_MV;
  const highest = levels[topOf(levels, NEAR, rest)] + FLOOR_MV;
  const top = speeds[steepest] + FLOOR_MV / 2;
  let total = 0;
  let sum = 0;
  let squares = 0;
  for (let at = RANGE.pastQrs; at <= to; at += STRIDE) {
    const place = first + STEP * at;
    const stroke = speeds[topOf(speeds, Math.max(at - FAR - NEAR, NEAR), at)] + 1e-6;
    const peak = topOf(bulges, Math.max(at - 2 * FAR, NEAR), at - NEAR);
    const near = path.distance(at - NEAR, at) + FLOOR_MV;
    const far = path.distance(at - FAR, at) + FLOOR_MV;
    const pAhead = narrow[topOf(narrow, at + HALF.p, last)] + FLOOR_MV;
    let n = 0;
    features[n++] = (place - qrs.onset) / root;
    features[n++] = (place - qrs.end) / root;
    features[n++] = (place - qrs.onset) / SLOW_RATE_HZ;
    features[n++] = (place - qrs.onset) / cycle;
    features[n++] = Math.min(next - place, SLOW_RATE_HZ);
    features[n++] = qrs.end - qrs.onset;
    features[n++] = Math.log(height);
    features[n++] = at - tallest;
    features[n++] = at - steepest;
    features[n++] = at - peak;
    features[n++] = stroke / top;
    features[n++] = speeds[at] / stroke;
    features[n++] = speeds[topOf(speeds, at + NEAR, Math.max(rest, at + FAR))] / top;
    features[n++] = speeds[topOf(speeds, NEAR + 1, at)] / top;
    features[n++] = near / height;
    features[n++] = far / height;
    features[n++] = path.distance(at, at + NEAR) / height;
    features[n++] = path.distance(at, at + FAR) / height;
    features[n++] = Math.tanh(path.along(at - NEAR, at, at, at + NEAR) / near ** 2);
    features[n++] = Math.tanh(path.along(at - FAR, at, at, at + FAR) / far ** 2);
    features[n++] = path.bulge(at, NEAR) / height;
    features[n++] = path.levelAlong(at, at, at - FAR) / (far * highest);
    features[n++] = (levels[at - FAR] - levels[at]) / far;
    features[n++] = path.distance(at, rest) / height;
    features[n++] = (path.distance(at - FAR, rest) - path.distance(at, rest)) / far;
    features[n++] = bulges[at] / height;
    features[n++] = bulges[peak] / height;
    features[n++] = bulges[topOf(bulges, NEAR, at - NEAR)] / height;
    features[n++] = bulges[topOf(bulges, at + FAR, rest)] / height;
    features[n++] = Math.log(
      (bulges[topOf(bulges, at + NEAR, at + 2 * FAR)] + FLOOR_MV) / (bulges[peak] + FLOOR_MV),
    );
    features[n++] = travel[at] / (travel[to] + 1e-9);
    features[n++] = levelSums[at] / (levelSums[last] + 1e-9);
    features[n++] = bulgeSums[at] / (bulgeSums[last] + 1e-9);
    features[n++] = pAhead / height;
    features[n++] = Math.log(pAhead);
    features[n++] = narrow[peak] / (narrow[peak] + path.bulge(peak, HALF.t) + 1e-6);
    features[n++] = levels[peak] / (levels[peak] + bulges[peak] + 1e-6);
    features[n++] = Math.log(narrow[peak] + FLOOR_MV);
    for (const by of HEIGHTS)
      features[n++] = path.along(at, at + by, at, at - FAR) / (far * height);
    for (const by of LEVELS) features[n++] = levels[clamp(at + by, 0, last)] / highest;
    for (const by of SPEEDS) features[n++] = speeds[clamp(at + by, 0, last)] / top;
    for (const by of RETURNS) features[n++] = returns[Math.max(at + by, 0)] / highest;
    const odds = Math.exp(judge(features, place));
    total += odds;
    sum += odds * place;
    squares += odds * place * place;
  }
  const end = sum / total;
  return { end, doubt: Math.sqrt(Math.max(squares / total - end * end, 0)) };
}
