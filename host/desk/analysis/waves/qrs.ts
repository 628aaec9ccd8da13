// The onset and the end of a family's QRS, from the speed of its mean beat.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import type { Family } from "./families.js";
import { meanBeat } from "./mean-beat.js";
import { argMax, type Leads } from "./samples.js";
import type { Strip } from "./strip.js";

/** In samples. */
export interface QrsBounds {
  readonly onset: number;
  readonly end: number;
}

/** Where the speed falls below a threshold and stays there. */
interface Edge {
  /** The threshold: a share of the top speed, and a multiple of the speed at rest. */
  readonly ofTop: number;
  readonly ofRest: number;
  readonly quietSamples: number;
}

const REACH = periodsOf(200);
/** Nothing of the heart's is over this quickly. */
const SPIKE = periodsOf(8);
/** The fastest point is this near to the R peak. */
const CORE = periodsOf(60);
/** A stroke this fast is part of the QRS even after a plateau, as in bundle branch block. */
const STROKES: Edge = { ofTop: 0.15, ofRest: 1, quietSamples: periodsOf(36) };
/** The PQ segment is flat; the ST segment slopes, so the end needs a higher threshold. */
const ONSET: Edge = { ofTop: 0.02, ofRest: 1, quietSamples: periodsOf(8) };
const END: Edge = { ofTop: 0.03, ofRest: 1.5, quietSamples: periodsOf(8) };
/** A wave has begun before its slope reaches any threshold: by 4 ms. */
const ONSET_LAG = 1;
/** No Q wave starts this long before the first fast stroke, and a delta wave has no lull. */
const LULL = { start: periodsOf(44), margin: periodsOf(8), depth: 0.7 };
/** The slowest third of a mean beat is at rest. */
const REST_QUANTILE = 0.3;

/** A running median takes out ringing and any pacing spike that the recorder did not report. */
function despiked(x: Float32Array): Float32Array {
  return x.map((_, at) => median(x, Math.max(at - SPIKE, 0), Math.min(at + SPIKE + 1, x.length)));
}

/** The length of the leads' velocity vector over 16 ms. */
function speedOf(leads: Leads): Float32Array {
  const speed = new Float32Array(leads[0].length);
  for (let at = 2; at < speed.length - 2; at++) {
    let squares = 0;
    for (const x of leads) squares += (x[at + 2] + x[at + 1] - x[at - 1] - x[at - 2]) ** 2;
    speed[at] = Math.sqrt(squares);
  }
  return speed;
}

/** With a short PQ the speed never comes to rest. A long, slow start with a lull in it is a P wave. */
function clearOfP(speed: Float32Array, onset: number, stroke: number): number {
  if (stroke - onset < LULL.start) return onset;
  const lull = argMax(stroke - LULL.start + LULL.margin, stroke - LULL.margin, (at) => -speed[at]);
  const before = speed[argMax(Math.ceil(onset), lull, (at) => speed[at])];
  return speed[lull] < LULL.depth * before ? lull : onset;
}

/** From the R peak. */
export function qrsBounds(strip: Strip, { places }: Family): QrsBounds {
  const speed = speedOf(meanBeat(strip.sharp, places, REACH, REACH).map(despiked));
  const fastest = argMax(REACH - CORE, REACH + CORE, (at) => speed[at]);
  const rest = speed.toSorted()[Math.round(REST_QUANTILE * speed.length)];
  const walk = (from: number, step: number, { ofTop, ofRest, quietSamples }: Edge): number => {
    const threshold = ofTop * speed[fastest] + ofRest * rest;
    let last = Math.trunc(from - fastest) + fastest;
    for (let at = last; Math.abs(at - last) <= quietSamples; at += step)
      if (speed[at] > threshold) last = at;
    const beyond = (speed[last] - threshold) / (speed[last] - speed[last + step]);
    return last + step * (speed[last] > threshold ? beyond : 0);
  };
  const stroke = Math.ceil(walk(fastest, -1, STROKES));
  return {
    onset: Math.min(clearOfP(speed, walk(stroke, -1, ONSET), stroke) - ONSET_LAG - REACH, -1),
    end: Math.max(walk(walk(fastest, 1, STROKES), 1, END) - REACH, 1),
  };
}
