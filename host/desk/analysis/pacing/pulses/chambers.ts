// Reviews each pulse's chamber with the whole record in view, which the recorder never had.

import { median, quantile } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { ChamberName, Pulse } from "../../../../card/pulses.js";
import { type Mode, type PacedChamber, paces } from "../programming.js";
import {
  AV_SECONDS,
  BACKUP_SECONDS,
  CONDUCTED_SECONDS,
  EVOKED_SECONDS,
  isClear,
  latenciesOf,
  PAIR_SECONDS,
  SENSING_SECONDS,
} from "../timing.js";
import { reviewClosePairs, withChamber } from "./close-pairs.js";
import { keepsTime, leadsBeats } from "./trains.js";

/** With no shape to go by, an R peak sooner than this was evoked, and a later one conducted. */
const SURELY_EVOKED_SECONDS = 0.16;
/** Lone pulses show a chamber paced if so many lead their beats steadily: in it, and in all. */
const EVIDENCE = { pulses: 3, chamberShare: 0.2, share: 0.5 };
/** A spike in a slow recording is more often false than a pulse that the recorder measured. */
const STRAY_SHARE = { measured: 0.001, spike: 0.005 };
const STEADY_SECONDS = 0.05;
const REFRACTORY_SECONDS = 0.2;
/** A pulse this long after an R peak may still be inside that beat. */
const INSIDE_BEAT_SECONDS = 0.1;
/** A pacemaker that never captures still shows by this many pulses on the clock. */
const UNANSWERED_PULSES = 6;
/** This many pulses of a kind, spread over the record, are enough to judge the kind by. */
const SAMPLE = 400;
/** A pulse is unlike the rest beyond these margins round the middle nine tenths of them. */
const UNLIKE = { widthMs: 0.15, heightFactor: 2 };

export interface Chambers {
  readonly pulses: Pulse[];
  /** The chambers that the record shows to be paced. */
  readonly paced: Readonly<Record<PacedChamber, boolean>>;
}

function sampleOf<T>(items: readonly T[]): T[] {
  const stride = Math.ceil(items.length / SAMPLE);
  return items.filter((_, at) => at % stride === 0);
}

/** A test of whether a pulse has the width and the height of `pulses`. */
function likeness(pulses: readonly Pulse[]): (pulse: Pulse) => boolean {
  const sample = sampleOf(pulses);
  const range = (values: Float64Array): number[] => {
    values.sort();
    return [quantile(values, 0.05), quantile(values, 0.95)];
  };
  const [narrow, wide] = range(Float64Array.from(sample, (pulse) => pulse.widthMs));
  const [low, high] = range(Float64Array.from(sample, (pulse) => Math.abs(pulse.amplitudeMv)));
  return ({ widthMs, amplitudeMv }) =>
    widthMs >= narrow - UNLIKE.widthMs &&
    widthMs <= wide + UNLIKE.widthMs &&
    Math.abs(amplitudeMv) >= low / UNLIKE.heightFactor &&
    Math.abs(amplitudeMv) <= high * UNLIKE.heightFactor;
}

/** A first chamber for the pulses that have none, from their neighbours and the beat after them. */
function guessChambers(pulses: Pulse[], latencies: Float32Array): void {
  for (const [at, pulse] of pulses.entries()) {
    if (pulse.chamber !== "unknown") continue;
    const before = pulse.seconds - (pulses[at - 1]?.seconds ?? -Infinity);
    const after = (pulses[at + 1]?.seconds ?? Infinity) - pulse.seconds;
    const latency = latencies[at];
    const isFirstOfTwo =
      after > PAIR_SECONDS && after <= AV_SECONDS && latency > after - SENSING_SECONDS;
    const isConducted =
      before > AV_SECONDS && latency > SURELY_EVOKED_SECONDS && latency <= CONDUCTED_SECONDS;
    pulses[at] =
      before <= PAIR_SECONDS
        ? withChamber(pulse, "ventricular", true)
        : withChamber(pulse, isFirstOfTwo || isConducted ? "atrial" : "ventricular");
  }
}

/** Whether the pulse at `at` is atrial, with its ventricular partner after it. */
export function opensAvPair(pulses: readonly Pulse[], at: number): boolean {
  return (
    pulses[at]?.chamber === "atrial" &&
    pulses[at + 1]?.chamber === "ventricular" &&
    pulses[at + 1].seconds - pulses[at].seconds <= AV_SECONDS
  );
}

function isLone(pulses: readonly Pulse[], at: number): boolean {
  return !pulses[at].isSecondOfPair && !opensAvPair(pulses, at) && !opensAvPair(pulses, at - 1);
}

/** A pulse in the conduction system gives a narrow beat, late enough for the recorder to think it atrial. */
function claimEvoking(pulses: Pulse[], latencies: Float32Array): void {
  const atrial = [...pulses.keys()].filter((at) => pulses[at].chamber === "atrial");
  const evoking = atrial.filter(
    (at) =>
      isLone(pulses, at) &&
      latencies[at] > SENSING_SECONDS &&
      latencies[at] < SURELY_EVOKED_SECONDS,
  );
  if (evoking.length < Math.max(EVIDENCE.pulses, EVIDENCE.share * atrial.length)) return;
  for (const at of atrial)
    if (isLone(pulses, at)) pulses[at] = withChamber(pulses[at], "ventricular");
}

/**
 * A pulse's tail may hide the start of its QRS, and make it seem atrial. Pairs show what each
 * chamber's pulses look like, and how long the ventricular ones take.
 */
function claimLookalikes(pulses: Pulse[], latencies: Float32Array): void {
  const pairs = sampleOf([...pulses.keys()].filter((at) => opensAvPair(pulses, at)));
  if (pairs.length < EVIDENCE.pulses) return;
  const isLikeAtrial = likeness(pairs.map((at) => pulses[at]));
  const isLikeVentricular = likeness(pairs.map((at) => pulses[at + 1]));
  const evoked = median(pairs.map((at) => latencies[at + 1]));
  for (const [at, pulse] of pulses.entries()) {
    const mayEvoke = latencies[at] < Math.max(evoked + STEADY_SECONDS, EVOKED_SECONDS);
    if (pulse.chamber !== "atrial" || !mayEvoke) continue;
    if (isLone(pulses, at) && isLikeVentricular(pulse) && !isLikeAtrial(pulse))
      pulses[at] = withChamber(pulse, "ventricular");
  }
}

/** At a fast rate an atrial pulse follows the ventricular one as closely, and the recorder may pair those. */
function swapPairs(pulses: Pulse[], latencies: Float32Array): void {
  for (let at = 0; at < pulses.length; at++) {
    const gap = pulses[at + 1]?.seconds - pulses[at].seconds;
    const isSwapped =
      opensAvPair(pulses, at) &&
      latencies[at] > 0 &&
      latencies[at] < Math.min(SURELY_EVOKED_SECONDS, gap - INSIDE_BEAT_SECONDS) &&
      pulses[at + 2]?.seconds - pulses[at + 1].seconds < latencies[at + 1] &&
      latencies[at + 1] <= CONDUCTED_SECONDS;
    if (!isSwapped) continue;
    pulses[at] = withChamber(pulses[at], "ventricular");
    pulses[at + 1] = withChamber(pulses[at + 1], "atrial");
  }
}

/**
 * A pulse that the next follows by the AV delay, with no beat between, is atrial whatever its height. Where
 * a backup pulse could come as soon, the delay must match closely.
 */
function claimPartners(pulses: Pulse[], latencies: Float32Array): void {
  let avSeconds = Number.NaN;
  for (const [at, pulse] of pulses.entries()) {
    const gap = pulses[at + 1]?.seconds - pulse.seconds;
    const isPartner =
      gap > PAIR_SECONDS &&
      Math.abs(gap - avSeconds) < (gap > BACKUP_SECONDS ? STEADY_SECONDS : STEADY_SECONDS / 4) &&
      latencies[at] > gap &&
      pulses[at + 1].chamber === "ventricular" &&
      !(pulse.seconds - pulses[at - 1]?.seconds <= gap + STEADY_SECONDS);
    if (isPartner) pulses[at] = withChamber(pulse, "atrial");
    if (opensAvPair(pulses, at) && !(avSeconds - gap > STEADY_SECONDS / 2)) avSeconds = gap;
  }
}

/** Static discharges and the like lose their chamber, unless they come when a pulse would. */
function disownStrays(pulses: Pulse[], beats: readonly Beat[]): void {
  const kinds = [
    pulses.filter((pulse) => pulse.chamber === "atrial"),
    pulses.filter((pulse) => pulse.chamber === "ventricular" && !pulse.isSecondOfPair),
    pulses.filter((pulse) => pulse.isSecondOfPair),
  ];
  const inStep = ({ seconds }: Pulse): boolean =>
    keepsTime(seconds, pulses) || leadsBeats(seconds, pulses, beats);
  const models = kinds.map((kind) => sampleOf(kind).filter(inStep));
  if (models.every((model) => model.length === 0)) return;
  // A chamber that is seldom paced has no trains, and its pulses must stand for themselves.
  const tests = models.map((model, at) =>
    likeness(model.length === 0 && kinds[at].length >= EVIDENCE.pulses ? kinds[at] : model),
  );
  for (const [at, pulse] of pulses.entries())
    if (!tests.some((isLike) => isLike(pulse)) && !inStep(pulse))
      pulses[at] = withChamber(pulse, "unknown");
}

/** How many of these lone pulses are followed by a beat after one and the same time. */
function answered(latencies: readonly number[], withinSeconds: number): number {
  const usual = median(latencies.filter((latency) => latency <= withinSeconds));
  return latencies.filter((latency) => Math.abs(latency - usual) < STEADY_SECONDS).length;
}

function pacedChambers(pulses: readonly Pulse[], beats: readonly Beat[]): Chambers["paced"] {
  // The beat that follows a pulse in the refractory period is none of its doing.
  const latencies = latenciesOf(pulses, beats).map((latency, at) => {
    const { seconds } = pulses[at];
    return isClear(beats, seconds - REFRACTORY_SECONDS, seconds - SENSING_SECONDS)
      ? latency
      : Infinity;
  });
  const lone: Record<ChamberName, number[]> = { atrial: [], ventricular: [], unknown: [] };
  let pairs = 0;
  for (const [at, { chamber }] of pulses.entries()) {
    if (isLone(pulses, at)) lone[chamber].push(latencies[at]);
    else if (opensAvPair(pulses, at)) pairs++;
  }
  // Among many pulses, a stray now and then falls just before one.
  const strayShare =
    STRAY_SHARE[pulses.some(({ electrodes }) => electrodes) ? "measured" : "spike"];
  if (pairs >= Math.max(2, strayShare * pulses.length)) return { atrial: true, ventricular: true };
  const total = lone.atrial.length + lone.ventricular.length;
  const conducted = answered(lone.atrial, CONDUCTED_SECONDS);
  const evoked = answered(lone.ventricular, EVOKED_SECONDS);
  const least = Math.max(EVIDENCE.pulses, EVIDENCE.chamberShare * total);
  const paced = { atrial: conducted >= least, ventricular: evoked >= least };
  const explained = (paced.atrial ? conducted : 0) + (paced.ventricular ? evoked : 0);
  if (explained > 0 && explained >= EVIDENCE.share * total) return paced;
  const onTime = sampleOf(pulses).filter(({ seconds }) => keepsTime(seconds, pulses));
  return { atrial: false, ventricular: onTime.length >= UNANSWERED_PULSES };
}

/** The chambers that these pulses, which have theirs, show to be paced. */
export function chambersOf(pulses: Pulse[], beats: readonly Beat[]): Chambers {
  return { pulses, paced: pacedChambers(pulses, beats) };
}

/** The backup pulses are set apart, as they say nothing of how the pacemaker is programmed. */
export function reviewChambers(
  found: readonly Pulse[],
  beats: readonly Beat[],
  givenMode?: Mode,
): Chambers & { readonly backups: Pulse[] } {
  const all = [...found];
  const latencies = latenciesOf(all, beats);
  guessChambers(all, latencies);
  swapPairs(all, latencies);
  claimPartners(all, latencies);
  claimEvoking(all, latencies);
  claimLookalikes(all, latencies);
  const backupSet = reviewClosePairs(
    all,
    beats,
    latencies,
    givenMode && paces(givenMode, "atrial"),
  );
  const pulses = all.filter((pulse) => !backupSet.has(pulse));
  const backups = [...backupSet];
  disownStrays(pulses, beats);
  const { paced } = chambersOf(pulses, beats);
  const atrial = givenMode ? paces(givenMode, "atrial") : paced.atrial;
  const ventricular = givenMode ? paces(givenMode, "ventricular") : paced.ventricular;
  if (atrial === ventricular) return { pulses, paced, backups };

  // With one lead in the heart, a pulse that only looked like the other chamber's is put right.
  const only = atrial ? "atrial" : "ventricular";
  const reviewed = pulses.map((pulse, at) =>
    isLone(pulses, at) && pulse.chamber !== "unknown" ? withChamber(pulse, only) : pulse,
  );
  return { pulses: reviewed, paced, backups };
}
