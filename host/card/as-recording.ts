// A card's record, or one of its captures, as a recording in mV.

import {
  CAPTURE_OFFSET_HALF_FRAMES,
  CAPTURE_RATE_HZ,
  FAST_RATE_HZ,
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../assembly/contract/signal.js";
import { InputError } from "../base/errors.js";
import type { Recording } from "../base/recording.js";
import { type Capture, type Card, MISSING_IN_CAPTURE } from "./card.js";

/** A 1 kHz sample stands for the middle of its millisecond's frames, this long after their start. */
export const CAPTURE_OFFSET_SECONDS = CAPTURE_OFFSET_HALF_FRAMES / 2 / FAST_RATE_HZ;

const CHUNK_PERIODS = 60 * SLOW_RATE_HZ;

export interface CardRecording extends Recording {
  readonly frameCount: number;
  /** The time of its first sample on the card. `startTime` is still the card's own. */
  readonly offsetSeconds: number;
}

export function toMillivolts(counts: Int16Array | Int32Array): Float32Array {
  const missing = counts instanceof Int16Array ? MISSING : MISSING_IN_CAPTURE;
  const millivolts = new Float32Array(counts.length);
  for (let at = 0; at < counts.length; at++) {
    millivolts[at] = counts[at] === missing ? Number.NaN : counts[at] / SLOW_COUNTS_PER_MV;
  }
  return millivolts;
}

export function captureOf(card: Card, wanted: number): Capture {
  const capture = card.captures.find(({ number }) => number === wanted);
  if (capture) return capture;
  const numbers = card.captures.map(({ number }) => number);
  const held =
    numbers.length > 0 ? `its captures are ${numbers[0]} to ${numbers.at(-1)}` : "it has none";
  throw new InputError(card.name, `there is no capture ${wanted}; ${held}`);
}

export function cardRecording(card: Card, captureNumber?: number): CardRecording {
  const capture = captureNumber === undefined ? undefined : captureOf(card, captureNumber);
  const { firstPeriod, periods } = capture ?? { firstPeriod: 0, periods: card.periods };
  const rateHz = capture ? CAPTURE_RATE_HZ : SLOW_RATE_HZ;
  return {
    name: card.name,
    rateHz,
    leads: card.leads,
    frameCount: (periods * rateHz) / SLOW_RATE_HZ,
    startTime: card.label.startTime,
    offsetSeconds: capture ? capture.startSeconds + CAPTURE_OFFSET_SECONDS : 0,
    warnings: card.warnings,
    async *chunks() {
      for (let done = 0; done < periods; done += CHUNK_PERIODS) {
        const range = [firstPeriod + done, Math.min(CHUNK_PERIODS, periods - done)] as const;
        const counts = capture ? card.readKilohertz(...range) : card.readRecord(...range);
        yield { leads: counts.map(toMillivolts) };
      }
    },
  };
}
