// One example as `training/train.py` reads it: the network's input, then its targets by frame and by step.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../../../host/base/numbers.js";
import { inputOf } from "../../../../../../host/desk/analysis/network/input.js";
import {
  CHANNEL_GROUP,
  FRAME_PERIODS,
  INPUT_CHANNELS,
  RHYTHMS,
  STEP_FRAMES,
  WAVES,
} from "../../../../../../host/desk/analysis/network/layers.js";
import { lengthOf } from "../../../../../../host/desk/analysis/spans.js";
import { type Output, VERDICTS } from "../labels.js";
import { type Excerpt, STEP_PERIODS, WINDOW_PERIODS, WINDOW_STEPS } from "../window.js";

/** A target is the percentage of its frame or step that the label covers, or one of these. */
export const TARGET = { somewhere: 254, unknown: 255 };
const FRAMES = WINDOW_STEPS * STEP_FRAMES;
const INPUT_BYTES = 2 * FRAMES * INPUT_CHANNELS;
export const EXAMPLE_BYTES = INPUT_BYTES + (FRAMES + WINDOW_STEPS) * CHANNEL_GROUP;

/**
 * By the added noise over the beats: where it is no longer plainly readable, where it plainly is not,
 * and beyond which nobody could see a beat, a rhythm or a small wave.
 */
const NOISE = { readable: 0.9, unreadable: 1.8, beat: 3, rhythm: 1.2, wave: 0.5 };
const LIMITS: Partial<Record<Output, number>> = {
  beat: NOISE.beat,
  t: NOISE.wave,
  qrs: NOISE.rhythm,
  flutter: NOISE.wave,
};

function paint(
  { labels, startSeconds, speed }: Excerpt,
  output: Output,
  periods: number,
  cells: Uint8Array = new Uint8Array(WINDOW_PERIODS / periods).fill(TARGET.unknown),
): Uint8Array {
  const cellSeconds = (speed * periods) / SLOW_RATE_HZ;
  // A cell begins half a sample before its first.
  const from = startSeconds - speed / SLOW_RATE_HZ / 2;
  const to = from + cells.length * cellSeconds;
  for (const verdict of VERDICTS) {
    const set = labels.get(output, verdict);
    for (const span of set.within(from, to)) {
      const [first, end] = [span.startSeconds, span.endSeconds].map(
        (it) => (it - from) / cellSeconds,
      );
      if (verdict === "no") cells.fill(0, Math.round(first), Math.round(end));
      else if (verdict === "unknown")
        cells.fill(TARGET.unknown, Math.round(first), Math.round(end));
      else if (verdict === "somewhere") {
        if (lengthOf(span) > 0.9 * Math.min(set.seconds, to - from))
          cells.fill(TARGET.somewhere, Math.round(first), Math.round(end));
      } else {
        for (let at = Math.floor(first); at < Math.min(end, cells.length); at++) {
          const share = Math.min(end, at + 1) - Math.max(first, at);
          if (cells[at] <= 100) cells[at] = Math.min(cells[at] + Math.round(100 * share), 100);
          else if (share >= 0.5) cells[at] = 100;
        }
      }
    }
  }
  return cells;
}

/** `spoilt` is the added noise at each step. The outputs in `unknown` get no target. */
export function writeExample(
  excerpt: Excerpt,
  spoilt: Float32Array,
  unknown: readonly Output[],
  bytes: Uint8Array,
): void {
  const counts = excerpt.leads.map((mv) => {
    const lead = new Int16Array(mv.length);
    for (let at = 0; at < mv.length; at++)
      lead[at] = Number.isNaN(mv[at])
        ? MISSING
        : clamp(Math.round(mv[at] * SLOW_COUNTS_PER_MV), -32000, 32000);
    return lead;
  });
  const isAbsent = (period: number): boolean => counts.every((lead) => lead[period] === MISSING);
  bytes.fill(TARGET.unknown);
  let offset = INPUT_BYTES;
  for (const [outputs, periods] of [
    [WAVES, FRAME_PERIODS],
    [RHYTHMS, STEP_PERIODS],
  ] as const) {
    const absent = Array.from({ length: WINDOW_PERIODS / periods }, (_, at) =>
      isAbsent((at + 0.5) * periods),
    );
    for (const [channel, output] of outputs.entries()) {
      if (unknown.includes(output)) continue;
      const cells = paint(excerpt, output, periods);
      if (output === "spike" && excerpt.strays) {
        const strays = { ...excerpt, labels: excerpt.strays, startSeconds: 0, speed: 1 };
        paint(strays, output, periods, cells);
      }
      const limit = LIMITS[output] ?? NOISE.rhythm;
      for (let at = 0; at < cells.length; at++) {
        const noise = spoilt[Math.floor((at * periods) / STEP_PERIODS)];
        let target = cells[at];
        if (output === "unreadable") {
          if (noise > NOISE.unreadable) target = 100;
          else if (noise > NOISE.readable && target === 0) target = TARGET.unknown;
        } else if (noise > limit && (target > 0 || limit === NOISE.wave || output === "p"))
          target = TARGET.unknown;
        if (absent[at])
          target = output === "beat" || output === "fibrillation" ? 0 : TARGET.unknown;
        bytes[offset + at * CHANNEL_GROUP + channel] = target;
      }
    }
    offset += absent.length * CHANNEL_GROUP;
  }
  bytes.set(new Uint8Array(inputOf(counts, excerpt.pulses).buffer));
}
