// Short pieces of labelled records, made hard in the ways that the databases have too few of: bursts of
// real noise, normal beats far smaller than the ectopic ones, and P waves that conduct no beat.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import { clamp, extentOf } from "../../../../../host/base/numbers.js";
import type { Random } from "../../../../../host/base/random.js";
import { median } from "../../../../../host/base/statistics.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { classOf } from "../../../ec57/beats.js";
import { type Case, cardOfSignal } from "./cases.js";

const LENGTHS_SECONDS = [10, 10, 10, 30, 30, 90];
/** The chances of each hardship, and of a piece about a ventricular beat if the record has any. */
const CHANCES = { small: 0.35, standstill: 0.25, noise: 0.6, ventricular: 0.5 };
const GAIN = { least: 0.35, most: 1.5 };
const SMALL_GAIN = { least: 0.06, most: 0.4 };
/** The noise's standard deviation over a QRS's height. */
const NOISE_SIZE = { least: 0.05, most: 0.9 };
/** From a beat's label to its QRS's onset, and to the end of its T wave at an interval of 1 s. */
const CYCLE_SECONDS = { onset: 0.08, end: 0.44 };

const indexOf = (seconds: number): number => Math.round(seconds * SLOW_RATE_HZ);

/** Shrinks all but the ventricular beats or, if there are none, all from some beat on. */
function shrink(mv: Float32Array, beats: readonly Mark[], random: Random): void {
  const small = random.logUniform(SMALL_GAIN.least, SMALL_GAIN.most);
  const ventricular = beats.filter(({ symbol }) => classOf(symbol) === "V");
  const large =
    ventricular.length > 0 ? ventricular : beats.slice(0, random.uniform(1, beats.length));
  const gains = new Float32Array(mv.length).fill(small);
  for (const { seconds } of large) {
    for (let at = Math.max(indexOf(seconds - 0.16), 0); at < indexOf(seconds + 0.44); at++) {
      const inside = Math.min(at - indexOf(seconds - 0.16), (indexOf(seconds + 0.44) - at) / 2);
      gains[at] = Math.max(gains[at], Math.min(inside / indexOf(0.06), 1));
    }
  }
  const base = median(mv);
  for (let at = 0; at < mv.length; at++) mv[at] = gains[at] * (mv[at] - base);
}

/** Takes the QRS and T of a few narrow beats away, and returns those beats. */
function block(mv: Float32Array, beats: readonly Mark[], random: Random): Mark[] {
  const first = Math.floor(random.uniform(2, beats.length - 2));
  const count = random.logUniform(1, 10);
  const step = random.pick([1, 1, 2]);
  const blocked: Mark[] = [];
  for (let beat = first; beat < beats.length - 1 && blocked.length < count - 0.5; beat += step) {
    const { seconds, symbol } = beats[beat];
    const rr = beats[beat + 1].seconds - seconds;
    if (symbol !== "N") break;
    const from = indexOf(seconds - CYCLE_SECONDS.onset);
    const to = indexOf(seconds + Math.min(CYCLE_SECONDS.end * Math.sqrt(rr), rr - 0.15));
    for (let at = from + 1; at < to; at++)
      mv[at] =
        mv[from] + ((mv[to] - mv[from]) * (at - from)) / (to - from) + 0.004 * random.normal();
    blocked.push(beats[beat]);
  }
  return blocked;
}

/** It lasts for `share` of the signal's length to each side of a random moment. */
export function addNoise(
  mv: Float32Array,
  noise: Int16Array,
  sizeMv: number,
  random: Random,
  share: number,
): void {
  const start = Math.floor(random.uniform(0, noise.length - mv.length));
  const piece = noise.subarray(start, start + mv.length);
  const mean = piece.reduce((sum, count) => sum + count, 0) / piece.length;
  const sd = Math.sqrt(piece.reduce((sum, count) => sum + (count - mean) ** 2, 0) / piece.length);
  const [middle, half] = [random.uniform(0, mv.length), share * mv.length];
  for (let at = 0; at < mv.length; at++) {
    const gate = clamp((half - Math.abs(at - middle)) / indexOf(0.3), 0, 1);
    mv[at] += (gate * sizeMv * (piece[at] - mean)) / sd;
  }
}

/** Of the first lead of `source`, which must have beats labelled. */
export async function excerptOf(
  source: Case,
  noises: readonly Int16Array[],
  random: Random,
): Promise<Case> {
  const { card, marks: all = [] } = source;
  const length = random.pick(LENGTHS_SECONDS);
  const ventricular = all.filter(({ symbol }) => classOf(symbol) === "V");
  const about =
    ventricular.length > 0 && random.uniform() < CHANCES.ventricular
      ? random.pick(ventricular).seconds
      : random.uniform(0, card.durationSeconds);
  const start = clamp(
    Math.round(about - random.uniform(0, length)),
    0,
    Math.floor(card.durationSeconds - length),
  );
  const gain = random.logUniform(GAIN.least, GAIN.most) / SLOW_COUNTS_PER_MV;
  const mv = Float32Array.from(card.readRecord(indexOf(start), indexOf(length))[0], (count) =>
    count === MISSING ? 0 : gain * count,
  );
  // The rhythm and the brackets from before it still hold.
  let marks = all
    .map((mark) => ({ ...mark, seconds: mark.seconds - start }))
    .filter(({ seconds, symbol }) => seconds < length && (seconds >= 0 || "+[]".includes(symbol)));
  const beats = marks.filter(({ symbol }) => classOf(symbol));
  const hardship = beats.length > 5 ? random.uniform() : 1;
  if (hardship < CHANCES.small) shrink(mv, beats, random);
  const heights = beats.map(({ seconds }) => {
    const [low, high] = extentOf(
      mv.subarray(Math.max(indexOf(seconds - 0.06), 0), indexOf(seconds + 0.06)),
    );
    return high - low;
  });
  if (hardship >= CHANCES.small && hardship < CHANCES.small + CHANCES.standstill) {
    const blocked: readonly Mark[] = block(mv, beats, random);
    marks = marks.filter((mark) => !blocked.includes(mark));
  }
  if (random.uniform() < CHANCES.noise) {
    const size = (median(heights) || 1) * random.logUniform(NOISE_SIZE.least, NOISE_SIZE.most);
    addNoise(mv, random.pick(noises), size, random, random.logUniform(0.08, 2));
  }
  return { ...source, form: "excerpt", marks, card: await cardOfSignal(source.record, [mv]) };
}
