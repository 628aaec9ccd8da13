// Joins channels that stream on their own, perhaps at different rates, into blocks of frames.

import { absent } from "../base/statistics.js";
import { BLOCK_SAMPLES, type Block } from "./signal-file.js";

/** Samples, or the count of some that are missing. */
export type Piece = Float32Array | number;
export type Samples = AsyncIterable<Piece> | Iterable<Piece>;

export interface Stream {
  /** Or any figure in proportion to it. */
  readonly rate: number;
  readonly samples: Samples;
}

/** Interpolates linearly from `from` samples to `to` in the same time. The last sample is held. */
async function* upsample(samples: Samples, from: number, to: number): AsyncGenerator<Piece> {
  let out = new Float32Array(BLOCK_SAMPLES);
  let filled = 0;
  let previous: number | undefined;
  // How far the next output lies past `previous`, in whole units so that it cannot drift.
  let phase = 0;
  function* reach(values: Iterable<number>): Generator<Float32Array> {
    for (const next of values) {
      for (; previous !== undefined && phase < to; phase += from) {
        out[filled++] = phase === 0 ? previous : previous + ((next - previous) * phase) / to;
        if (filled < out.length) continue;
        yield out;
        out = new Float32Array(BLOCK_SAMPLES);
        filled = 0;
      }
      if (previous !== undefined) phase -= to;
      previous = next;
    }
  }
  for await (const piece of samples) {
    if (typeof piece !== "number") yield* reach(piece);
    else if (piece > 0) {
      yield* reach([Number.NaN]);
      yield out.slice(0, filled);
      filled = 0;
      const jumped = Math.max(0, Math.ceil(((piece - 1) * to - phase) / from));
      phase += jumped * from - (piece - 1) * to;
      yield jumped;
    }
  }
  if (previous !== undefined) yield* reach([previous]);
  yield out.subarray(0, filled);
}

function lengthOf(piece: Piece): number {
  return typeof piece === "number" ? piece : piece.length;
}

/** At the highest of the rates, until the first stream ends. */
export async function* combine(streams: readonly Stream[]): AsyncGenerator<Block> {
  const top = Math.max(...streams.map(({ rate }) => rate));
  const sources = streams.map(async function* ({ rate, samples }) {
    yield* rate === top ? samples : upsample(samples, rate, top);
  });
  const held: Piece[] = streams.map(() => 0);
  try {
    for (;;) {
      for (const [at, source] of sources.entries()) {
        while (lengthOf(held[at]) === 0) {
          const next = await source.next();
          if (next.done) return;
          held[at] = next.value;
        }
      }
      const length = Math.min(...held.map(lengthOf));
      yield held.every((piece) => typeof piece === "number")
        ? length
        : held.map((piece) =>
            typeof piece === "number" ? absent(length) : piece.subarray(0, length),
          );
      for (const [at, piece] of held.entries())
        held[at] = typeof piece === "number" ? piece - length : piece.subarray(length);
    }
  } finally {
    for (const source of sources) await source.return();
  }
}
