// The peaks of the edge signal, which wait here until each is taken for a beat or dropped.

import { Table } from "../dsp/arrays";
import { octaves } from "../dsp/octaves";
import * as edges from "./edge";

/** A peak must be the largest for this long: short, so that noise seldom hides a QRS beside it. */
const HOLD_PERIODS = 18;
/** The edge of a QRS of about 0.04 mV. */
export const MIN_EDGE = 400;
/** A QRS's last slopes come a little after the peak of its edge. */
const TAIL_PERIODS = 4;
/** Peaks are more than `HOLD_PERIODS` apart, and wait for less than two seconds. */
export const QUEUE = 32;
const NEVER = 2_000_000_000;

@unmanaged
export class Candidate {
  /** The centre of its slopes, in the band's time. */
  period: i32;
  /** How much more it looks like a beat than not: see `evidence.ts`. */
  evidence: i16;
  /** The logarithm of its edge. */
  edge: i16;
  /** Its narrow and wide responses against the patient's beats, in steps of `OCTAVE`. */
  narrowSize: i16;
  wideSize: i16;

  @inline get size(): i32 {
    return max(this.narrowSize, this.wideSize);
  }
}

const queue = changetype<Table<Candidate>>(memory.data(QUEUE * offsetof<Candidate>(), 4));
/** The waiting candidates are numbered from `first` up to `end`. */
export let first = 0;
export let end = 0;
/** The first one's period, or `NEVER`. */
export let oldestPeriod = 0;
export let lastEdge = 0;
/** The peak that is being held, or `MIN_EDGE` and `NEVER`. */
let risingEdge = 0;
let risingPeriod = 0;

export function reset(): void {
  first = 0;
  end = 0;
  oldestPeriod = NEVER;
  lastEdge = 0;
  risingEdge = MIN_EDGE;
  risingPeriod = NEVER;
}

export function get(index: i32): Candidate {
  return queue.get(index & (QUEUE - 1));
}

export function dropFirst(): void {
  oldestPeriod = ++first < end ? get(first).period : NEVER;
}

function addPeak(): void {
  const centre = edges.centre(risingPeriod - edges.WINDOW_PERIODS + 1, risingPeriod + TAIL_PERIODS);
  const isNew = end === first || centre > get(end - 1).period;
  if (isNew && end - first < QUEUE) {
    const candidate = get(end++);
    candidate.period = centre;
    oldestPeriod = get(first).period;
    candidate.edge = <i16>octaves(risingEdge);
  }
  risingEdge = MIN_EDGE;
  risingPeriod = NEVER;
}

export function push(period: i32, edge: i32): void {
  if (edge > risingEdge && edge > lastEdge) {
    risingEdge = edge;
    risingPeriod = period;
  } else if (period - risingPeriod >= HOLD_PERIODS) {
    addPeak();
  }
  lastEdge = edge;
}
