// The `pacing` part of summary.json.

import { figure, median, percent } from "../../../base/statistics.js";
import type { Beat, Pacing } from "../../../card/beats.js";
import type { ChamberName, Pulse } from "../../../card/pulses.js";
import type { SpanSet } from "../spans.js";
import type { PacedCycle } from "./paced-cycles.js";
import type { Mode, PacedChamber, Programming } from "./programming.js";
import type { Timers } from "./timers/fit.js";
import { SAME_SHARE } from "./timers/lower-rate.js";
import { SENSING_SECONDS } from "./timing.js";

/** Bin `n` counts the intervals that round to `n * binMs`. */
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
  /** The lower rate at night or at rest. */
  readonly sleepRateBpm: number | null;
  readonly rateResponse: boolean;
  readonly biventricular: boolean;
  /** The share of beats that both ventricles' pulses evoked, if they are both paced. */
  readonly effectiveBiventricularPercent: number | null;
  /** Whether the mode came from `--pacemaker` or from the record. */
  readonly source: "given" | "inferred" | null;
  /** False if the input was sampled too slowly to hold every pulse. */
  readonly pulsesTrusted: boolean;
  /** The share of the time in which a failure in each chamber would be reported; null if it is not paced. */
  readonly judgedPercent: Readonly<Record<PacedChamber, number | null>>;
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
const CLOCK = { intervals: 3, share: 0.7 };

/** A pair now and then is a stray beside a pulse. */
const BIVENTRICULAR_SHARE = 0.25;

class Histogram implements IntervalHistogram {
  readonly binMs = BIN_MS;
  readonly counts = new Array<number>(BINS).fill(0);
  longer = 0;

  add(seconds: number): void {
    // Bins are centred on round intervals, which are the ones programmed, so that none is split.
    const bin = Math.max(Math.round((seconds * 1000) / BIN_MS), 0);
    if (bin < BINS) this.counts[bin]++;
    else this.longer++;
  }
}

/** Pulses to the next pulse, and each beat from the pulse just before it and to the one just after. */
export function histogramsOf(
  beats: readonly Beat[],
  pulses: readonly Pulse[],
  unusable: SpanSet,
): PacingSummary["histograms"] {
  const [pulseToPulse, pulseToQrs, qrsToPulse] = [1, 2, 3].map(() => new Histogram());
  const add = (histogram: Histogram, from: number, to: number): void => {
    if (Number.isFinite(to - from) && !unusable.touches(from, to)) histogram.add(to - from);
  };
  let next = 0;
  let last = -Infinity;
  const passBeats = (seconds: number): void => {
    const first = next;
    while (next < beats.length && beats[next].seconds < seconds - SENSING_SECONDS) next++;
    if (next === first) return;
    add(pulseToQrs, last, beats[first].seconds);
    add(qrsToPulse, beats[next - 1].seconds, seconds);
  };
  for (const { seconds, chamber, isSecondOfPair } of pulses) {
    if (chamber === "unknown" || isSecondOfPair) continue;
    passBeats(seconds);
    add(pulseToPulse, last, seconds);
    last = seconds;
  }
  passBeats(Infinity);
  return {
    pulseToPulse: { ...pulseToPulse },
    pulseToQrs: { ...pulseToQrs },
    qrsToPulse: { ...qrsToPulse },
  };
}

export function sharesOf(
  beats: readonly Beat[],
  pulses: readonly Pulse[],
): Pick<PacingSummary, "pacedPercent" | "beatPercent" | "pulseCounts" | "biventricular"> {
  const beatPercent = {
    intrinsic: 0,
    "atrial-paced": 0,
    "ventricular-paced": 0,
    "dual-paced": 0,
    fusion: 0,
  };
  for (const { pacing } of beats) beatPercent[pacing]++;
  const pacedPercent = percent(beats.length - beatPercent.intrinsic, beats.length);
  for (const kind of Object.keys(beatPercent) as Pacing[])
    beatPercent[kind] = percent(beatPercent[kind], beats.length);
  const pulseCounts = { atrial: 0, ventricular: 0, unknown: 0 };
  let pairs = 0;
  for (const { chamber, isSecondOfPair } of pulses) {
    pulseCounts[chamber]++;
    if (isSecondOfPair) pairs++;
  }
  const biventricular = pairs > BIVENTRICULAR_SHARE * pulseCounts.ventricular;
  return { pacedPercent, beatPercent, pulseCounts, biventricular };
}

/** Beats that fused, were triggered, or came while the left ventricle was not captured do not count. */
export function effectivePercent(
  cycles: readonly PacedCycle[],
  beats: number,
  lost: SpanSet,
): number {
  const effective = cycles.filter(
    ({ second, backup, beat }) => second && !backup && beat?.label === "/" && !lost.touches(second),
  );
  return percent(effective.length, beats);
}

type Settings = "mode" | "lowerRateBpm" | "avDelayMs" | "hysteresisBpm" | "rateResponse" | "source";

/** The interval that paced beats keep where their pulses do not show, or `NaN`. */
function clockOf(beats: readonly Beat[]): number {
  const intervals = beats.flatMap(({ label, seconds }, at) =>
    label === "/" && beats[at - 1]?.label === "/" ? seconds - beats[at - 1].seconds : [],
  );
  const usual = median(intervals);
  const kept = intervals.filter((seconds) => Math.abs(seconds / usual - 1) <= SAME_SHARE).length;
  return kept >= Math.max(CLOCK.intervals, CLOCK.share * intervals.length) ? usual : Number.NaN;
}

/** What is given, and for the rest what the record shows. `unspiked` may be paced with no pulse. */
export function settingsOf(
  inferred: Timers,
  unspiked: readonly Beat[],
  given?: Programming,
): Pick<PacingSummary, Settings> {
  const mode = given?.mode ?? inferred.mode ?? null;
  const seen = (value: number): number | null => (inferred.mode ? figure(value, 0) : null);
  return {
    mode,
    lowerRateBpm:
      given?.lowerRateBpm ??
      figure(60 / (inferred.mode ? inferred.lowerSeconds : clockOf(unspiked)), 0),
    avDelayMs:
      given?.avDelayMs ?? (mode?.[0] === "D" ? seen(1000 * inferred.avDelay.resting) : null),
    hysteresisBpm:
      given?.hysteresisBpm ??
      (inferred.hasHysteresis ? seen(60 / inferred.afterSenseSeconds) : null),
    rateResponse: given?.hasRateResponse ?? (mode !== null && inferred.sensorSeconds > 0),
    source: given ? "given" : mode && "inferred",
  };
}
