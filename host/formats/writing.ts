// What the writers share.

import type { Pieces } from "../base/bytes.js";
import type { Recording } from "../base/recording.js";

/** A file to write. Take a writer's files in order, each to its end: a header may follow its data. */
export interface OutputFile {
  readonly path: string;
  readonly pieces: Pieces;
}

export interface Survey {
  readonly frameCount: number;
  readonly peakMv: number;
}

/** A pass over the recording, for the formats whose header must know what follows. */
export async function survey(recording: Recording): Promise<Survey> {
  let frameCount = 0;
  let peakMv = 0;
  for await (const { leads } of recording.chunks()) {
    frameCount += leads[0].length;
    for (const lead of leads) {
      for (let at = 0; at < lead.length; at++) {
        if (Math.abs(lead[at]) > peakMv) peakMv = Math.abs(lead[at]);
      }
    }
  }
  return { frameCount, peakMv };
}

/** The least value of a sample's width marks a missing sample, so the range is symmetric. */
export function greatestCount(bits: number): number {
  return 2 ** (bits - 1) - 1;
}

export function fits(bits: number, peakMv: number, countsPerMv: number): boolean {
  return Math.round(peakMv * countsPerMv) <= greatestCount(bits);
}

/** Rounds to counts, held at the ends of the range. */
export function toCounts(millivolts: Float32Array, countsPerMv: number, bits: number): Int32Array {
  const greatest = greatestCount(bits);
  const counts = new Int32Array(millivolts.length);
  for (let at = 0; at < counts.length; at++) {
    const count = Math.round(millivolts[at] * countsPerMv);
    counts[at] = Number.isNaN(count)
      ? -greatest - 1
      : Math.max(-greatest, Math.min(greatest, count));
  }
  return counts;
}

/** Interleaves the leads as little-endian integers. */
export function packFrames(leads: readonly Int32Array[], bits: number): Uint8Array {
  const width = bits / 8;
  const stride = width * leads.length;
  const bytes = new Uint8Array(leads[0].length * stride);
  for (const [lead, counts] of leads.entries()) {
    for (let byte = 0; byte < width; byte++) {
      for (let at = 0, to = lead * width + byte; at < counts.length; at++, to += stride) {
        bytes[to] = counts[at] >> (8 * byte);
      }
    }
  }
  return bytes;
}

/** Text for a field of a header: no control character may end the field or the line. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, " ").trim();
}
