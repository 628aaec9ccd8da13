// The one pass over the card's record. It is read in pieces of four minutes, whose cuts are the same
// for any number of threads. What is kept of each is its peaks, and its rhythms four times a second.

import { MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import type { Card } from "../../../card/card.js";
import { secondsOf } from "../../../card/notes.js";
import { alone, itemsNear, type Share } from "../sharing.js";
import { type ErasedPulse, inputOf } from "./input.js";
import {
  CHANNEL_GROUP,
  FRACTION_BITS,
  FRAME_PERIODS,
  RHYTHMS,
  type Rhythm,
  STEP_FRAMES,
} from "./layers.js";
import { joinMarks, type Marks, marksWithin } from "./marks.js";
import { FRAMES_AT_ONCE, MOST_FRAMES } from "./network.js";
import { type Peaks, peaksIn } from "./peaks.js";
import { shippedNetwork } from "./shipped.js";

const STEP_PERIODS = STEP_FRAMES * FRAME_PERIODS;
export const STEP_SECONDS = STEP_PERIODS / SLOW_RATE_HZ;

/**
 * A mark for the start of each step that the card has samples near, with each rhythm's log odds.
 * `swingMv` is from the step's lowest point to its highest, without drift, in the lead where that is most.
 * `driftMv` is from its start to its end, likewise.
 */
export type Steps = Marks<Rhythm | "swingMv" | "driftMv">;

/** All that the network says of a card. */
export interface Perception extends Peaks {
  readonly steps: Steps;
}

interface Piece {
  /** Its own periods, and those of the card. */
  readonly first: number;
  readonly end: number;
  readonly periods: number;
  readonly pulses: readonly ErasedPulse[];
}

const GRAIN = FRAMES_AT_ONCE * FRAME_PERIODS;
/** The network sees about 6 s to either side. */
const MARGIN = 6 * GRAIN;
const PIECE_PERIODS = MOST_FRAMES * FRAME_PERIODS - 2 * MARGIN;

/** The mean of 20 ms is deaf to the mains. */
const SMOOTHED = 5;

function meanAt(counts: Int16Array, first: number): number {
  let sum = 0;
  for (let at = first; at < first + SMOOTHED; at++)
    sum += counts[at] === MISSING ? Number.NaN : counts[at];
  return sum / SMOOTHED;
}

function swingOf(leads: readonly Int16Array[], first: number): number {
  const length = STEP_PERIODS - 2 * FRAME_PERIODS;
  let swing = 0;
  for (const counts of leads) {
    const start = meanAt(counts, first);
    const drift = (meanAt(counts, first + length) - start) / length;
    let least = 0;
    let most = 0;
    for (let at = FRAME_PERIODS; at < length; at += FRAME_PERIODS) {
      const level = meanAt(counts, first + at) - start - drift * at;
      if (level < least) least = level;
      if (level > most) most = level;
    }
    swing = Math.max(swing, most - least);
  }
  return swing / SLOW_COUNTS_PER_MV;
}

function driftOf(leads: readonly Int16Array[], first: number): number {
  const drifts = leads.map(
    (counts) =>
      Math.abs(meanAt(counts, first + STEP_PERIODS - 2 * FRAME_PERIODS) - meanAt(counts, first)) ||
      0,
  );
  return Math.max(...drifts) / SLOW_COUNTS_PER_MV;
}

function stepsOf(rhythms: Int16Array, leads: readonly Int16Array[], firstPeriod: number): Steps {
  const count = rhythms.length / CHANNEL_GROUP;
  const column = (valueAt: (step: number) => number): Float32Array =>
    new Float32Array(count).map((_, step) => valueAt(step));
  const odds = RHYTHMS.map((name, channel) => [
    name,
    column((step) => rhythms[step * CHANNEL_GROUP + channel] / (1 << FRACTION_BITS.signal)),
  ]);
  return {
    seconds: new Float64Array(count).map((_, step) => secondsOf(firstPeriod + step * STEP_PERIODS)),
    swingMv: column((step) => swingOf(leads, step * STEP_PERIODS)),
    driftMv: column((step) => driftOf(leads, step * STEP_PERIODS)),
    ...Object.fromEntries(odds),
  };
}

export function perceivePiece(samples: Pick<Card, "readRecord">, piece: Piece): Perception {
  const first = Math.max(piece.first - MARGIN, 0);
  const length =
    GRAIN * Math.max(Math.ceil((Math.min(piece.end + MARGIN, piece.periods) - first) / GRAIN), 1);
  const leads = samples.readRecord(first, length);
  const odds = shippedNetwork().run(inputOf(leads, piece.pulses, first));
  const { beats, pWaves, spikes } = peaksIn(odds.waves, first);
  const own = <Kind extends Marks<never>>(marks: Kind): Kind =>
    marksWithin(marks, secondsOf(piece.first), secondsOf(piece.end));
  return {
    beats: own(beats),
    pWaves: own(pWaves),
    spikes: own(spikes),
    steps: own(stepsOf(odds.rhythms, leads, first)),
  };
}

export function perceive(
  card: Pick<Card, "periods" | "pulses" | "holds" | "readRecord">,
  share: Share = alone,
): Perception {
  const { periods } = card;
  function* pieces(): Generator<Piece> {
    for (let first = 0; first === 0 || first < periods; first += PIECE_PERIODS) {
      // A gap may last for weeks, and holds nothing to read.
      if (first > 0 && !card.holds(first, PIECE_PERIODS)) continue;
      const end = Math.min(first + PIECE_PERIODS, periods);
      const span = { startSeconds: secondsOf(first), endSeconds: secondsOf(end) };
      const pulses = itemsNear(card.pulses, span, secondsOf(MARGIN));
      yield { first, end, periods, pulses };
    }
  }
  const parts = [...share(perceivePiece, card, pieces())];
  return {
    beats: joinMarks(parts.map((part) => part.beats)),
    pWaves: joinMarks(parts.map((part) => part.pWaves)),
    spikes: joinMarks(parts.map((part) => part.spikes)),
    steps: joinMarks(parts.map((part) => part.steps)),
  };
}
