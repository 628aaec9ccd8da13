// Streams a recording through a filter that needs a whole window of signal at once.

import type { Chunk, Recording } from "../../base/recording.js";

export type WindowFilter = (samples: Float32Array, rateHz: number) => Float32Array;

/** Sydykov's 30 s, and the overlap in which one window fades into the next. */
const STEP_SECONDS = 28;
const FADE_SECONDS = 4;

/** Makes `samples` begin as `from`, and become themselves by its end. */
export function fadeIn(samples: Float32Array, from: Float32Array): void {
  for (const [at, earlier] of from.entries()) {
    samples[at] += Math.cos((Math.PI * at) / (2 * from.length)) ** 2 * (earlier - samples[at]);
  }
}

async function* filterChunks(recording: Recording, filter: WindowFilter): AsyncGenerator<Chunk> {
  const step = Math.round(STEP_SECONDS * recording.rateHz);
  const fade = Math.round(FADE_SECONDS * recording.rateHz);
  // Two steps are held, so that the last window is never a short one.
  const held = recording.leads.map(() => new Float32Array(2 * step));
  let length = 0;
  let tails: Float32Array[] | undefined;

  const filterWindow = (end: number): Float32Array[] =>
    held.map((samples, lead) => {
      const filtered = filter(samples.slice(0, end), recording.rateHz);
      if (tails) fadeIn(filtered, tails[lead]);
      return filtered;
    });

  for await (const { leads } of recording.chunks()) {
    for (let from = 0; from < leads[0].length; ) {
      const count = Math.min(leads[0].length - from, 2 * step - length);
      for (const [lead, samples] of held.entries())
        samples.set(leads[lead].subarray(from, from + count), length);
      from += count;
      length += count;
      if (length < 2 * step) break;
      const filtered = filterWindow(step + fade);
      tails = filtered.map((samples) => samples.subarray(step));
      yield { leads: filtered.map((samples) => samples.subarray(0, step)) };
      for (const samples of held) samples.copyWithin(0, step);
      length = step;
    }
  }
  if (length > 0) yield { leads: filterWindow(length) };
}

/** `onProgress` hears how many frames are done. */
export function filterRecording(
  recording: Recording,
  filter: WindowFilter,
  onProgress?: (frames: number) => void,
): Recording {
  return {
    ...recording,
    async *chunks() {
      let frames = 0;
      for await (const chunk of filterChunks(recording, filter)) {
        frames += chunk.leads[0].length;
        onProgress?.(frames);
        yield chunk;
      }
    },
  };
}
