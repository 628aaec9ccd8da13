// Joins channels that stream on their own, perhaps at different rates, into blocks of frames.

import { BLOCK_SAMPLES } from "./signal-file.js";

export type Samples = AsyncIterable<Float32Array> | Iterable<Float32Array>;

export interface Stream {
  /** Or any figure in proportion to it. */
  readonly rate: number;
  readonly samples: Samples;
}

/** Interpolates linearly from `from` samples to `to` in the same time. The last sample is held. */
async function* upsample(samples: Samples, from: number, to: number): AsyncGenerator<Float32Array> {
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
  for await (const block of samples) yield* reach(block);
  if (previous !== undefined) yield* reach([previous]);
  yield out.subarray(0, filled);
}

/** At the highest of the rates, until the first stream ends. */
export async function* combine(streams: readonly Stream[]): AsyncGenerator<Float32Array[]> {
  const top = Math.max(...streams.map(({ rate }) => rate));
  const sources = streams.map(async function* ({ rate, samples }) {
    yield* rate === top ? samples : upsample(samples, rate, top);
  });
  const held: Float32Array[] = streams.map(() => new Float32Array(0));
  try {
    for (;;) {
      for (const [at, source] of sources.entries()) {
        while (held[at].length === 0) {
          const next = await source.next();
          if (next.done) return;
          held[at] = next.value;
        }
      }
      const length = Math.min(...held.map((samples) => samples.length));
      yield held.map((samples) => samples.subarray(0, length));
      for (const [at, samples] of held.entries()) held[at] = samples.subarray(length);
    }
  } finally {
    for (const source of sources) await source.return();
  }
}
