// The `pacing` part of summary.json.

import type { Pacing } from "../../card/beats.js";
import type { ChamberName } from "../../card/pulses.js";
import type { Mode } from "./programming.js";

/** Bin `n` counts the intervals from `n * binMs` up to the next bin. */
export interface IntervalHistogram {
  readonly binMs: number;
  readonly counts: readonly number[];
  /** Intervals too long for the last bin. */
  readonly longer: number;
}

export interface PacingSummary {
  /** The share of beats with a pulse in their cycle. */
  readonly pacedPercent: number;
  /** Null if there is no sign of a pacemaker. */
  readonly mode: Mode | null;
  readonly lowerRateBpm: number | null;
  /** From the atrial to the ventricular pulse. */
  readonly avDelayMs: number | null;
  /** The slower rate that the pacemaker waits for after a sensed beat. */
  readonly hysteresisBpm: number | null;
  readonly rateResponse: boolean;
  readonly biventricular: boolean;
  /** Whether the mode came from `--pacemaker` or from the record. */
  readonly source: "given" | "inferred" | null;
  /** False if the input was sampled too slowly to hold every pulse. */
  readonly pulsesTrusted: boolean;
  /** The share of each kind of beat. */
  readonly beatPercent: Readonly<Record<Pacing, number>>;
  readonly pulseCounts: Readonly<Record<ChamberName, number>>;
  /** Pulses that the desk found in the pace channel, and the recorder's that it did not confirm. */
  readonly recoveredPulses: number;
  readonly rejectedPulses: number;
  readonly histograms: {
    readonly pulseToPulse: IntervalHistogram;
    readonly pulseToQrs: IntervalHistogram;
    readonly qrsToPulse: IntervalHistogram;
  };
}

const BIN_MS = 10;
const BINS = 200;

export function histogramOf(intervalsSeconds: Iterable<number>): IntervalHistogram {
  const counts = new Array<number>(BINS).fill(0);
  let longer = 0;
  for (const seconds of intervalsSeconds) {
    // Rounding to the millisecond keeps a programmed interval from straddling two bins.
    const bin = Math.floor(Math.round(seconds * 1000) / BIN_MS);
    if (bin < BINS) counts[bin]++;
    else longer++;
  }
  return { binMs: BIN_MS, counts, longer };
}
