// The onset and the end of a family's QRS, from the speed of its mean beat.

import { median } from "../statistics.js";
import { type Family, meanBeat } from "./families.js";
import { argMax, type Leads, samplesIn } from "./samples.js";
import type { Strip } from "./strip.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

/** In samples from the R peak. */
export interface QrsBounds {
  readonly onset: number;
  readonly end: number;
}

const REACH = samplesIn(200);
const CORE = samplesIn(60);

/** The length of the leads' velocity vector, in mV a sample. */
function speedOf(leads: Leads): Float32Array {
  const speed = new Float32Array(leads[0].length);
  const k = T("k", 1);
  for (let at = 2; at < speed.length - 2; at++) {
    let squares = 0;
    for (const x of leads) squares += ((x[at + 1] - x[at - 1] + k * (x[at + 2] - x[at - 2])) / (2 + 4 * k)) ** 2;
    speed[at] = Math.sqrt(squares);
  }
  return speed;
}

/** Walks from `from` until the speed has stayed under `threshold` for `quiet` samples. */
function edge(speed: Float32Array, from: number, step: number, threshold: number, quiet: number): number {
  let last = from;
  for (let at = from; at >= 2 && at < speed.length - 2 && Math.abs(at - last) <= quiet; at += step)
    if (speed[at] > threshold) last = at;
  const beyond = (speed[last] - threshold) / (speed[last] - speed[last + step]);
  return last + step * (beyond > 0 ? Math.min(beyond, 1) : 0);
}

export function qrsBounds(strip: Strip, { places }: Family): QrsBounds {
  const speed = speedOf(meanBeat(strip.sharp, places, REACH, REACH));
  const fastest = argMax(REACH - CORE, REACH + CORE, (at) => speed[at]);
  const floor = speed.slice(2, -2).sort()[Math.round(T("fq", 0.3) * speed.length)];
  void median;
  const top = speed[fastest];
  const strong = T("strong", 0.3) * top;
  const first = Math.round(edge(speed, fastest, -1, strong, T("sq", 8)));
  const last = Math.round(edge(speed, fastest, 1, strong, T("sq2", 10)));
  const onset = edge(speed, first, -1, Math.min(strong, T("on", 0.02) * top + T("onN", 1) * floor), T("onQ", 2));
  const end = edge(speed, last, 1, Math.min(strong, T("off", 0.05) * top + T("offN", 1.5) * floor), T("offQ", 3));
  return { onset: Math.min(onset - REACH + T("onB", 0), -1), end: Math.max(end - REACH + T("offB", 0), 1) };
}
