// Features that show in the pulses themselves, or in the beats that they fall on.

import { spread } from "../../../../base/lists.js";
import { median, quantileOf } from "../../../../base/statistics.js";
import type { Pulse } from "../../../../card/pulses.js";
import { avOf, hasAtrial, latencyOf, type PacedCycle } from "../paced-cycles.js";
import { CLOCK_SECONDS, type Feature, isAtRate, type Timing, TOO_FAST } from "./feature.js";

/** A test gives several backup pulses, with up to three support cycles between them. */
const TEST = {
  backups: 2,
  apartCycles: 5,
  reachCycles: 40,
  shortAvSeconds: 0.1,
  fasterShare: 0.96,
  afterBeatShare: 0.85,
};
/** A triggered pulse is told from chance by this many, and this share of the heart's own beats. */
const TRIGGERED = { least: 3, share: 0.25, reach: 12, soonerSeconds: 0.02, surelySeconds: 0.045 };
/** Medtronic's leadless pacemakers give 0.24 ms, which no other is set to. */
const LEADLESS_WIDTH_MS = { least: 0.19, most: 0.275 };
/** They check for conduction by dropping to 40 a minute for a beat or two. */
const LEADLESS_CHECK = { bpm: 40, cycles: 3 };
/** What holds all record long is shown by one example of this many cycles. */
const EXAMPLE_CYCLES = 6;
const SAMPLE = 400;

/** Whether a cycle is overdriven, as those round a test pulse are, to keep the heart's own beats out. */
function supports(cycle: PacedCycle | undefined, usualInterval: number): boolean {
  if (!cycle) return false;
  if (hasAtrial(cycle) && avOf(cycle) <= TEST.shortAvSeconds) return true;
  if (cycle.ownBeats > 0)
    return cycle.seconds - cycle.lastBeat < TEST.afterBeatShare * usualInterval;
  return cycle.interval < TEST.fasterShare * usualInterval;
}

export function backupPulses({ cycles }: Timing): Feature[] {
  const places = [...cycles.keys()].filter((at) => cycles[at].backup > 0);
  const features: Feature[] = [];
  for (let from = 0, to = 0; from < places.length; from = to + 1) {
    for (to = from; places[to + 1] - places[to] <= TEST.apartCycles; ) to++;
    let [first, last] = [places[from], places[to]];
    const isShort = (at: number): boolean =>
      avOf(cycles[at] ?? cycles[first]) <= TEST.shortAvSeconds;
    const isTest = to - from + 1 >= TEST.backups || [first - 2, first - 1].every(isShort);
    if (isTest) {
      const earlier = cycles.slice(Math.max(first - TEST.reachCycles, 0), first);
      const usual = quantileOf(earlier.map((cycle) => cycle.interval).filter(Boolean), 0.75);
      while (places[from] - first < TEST.reachCycles && supports(cycles[first - 1], usual)) first--;
      while (last - places[to] < TEST.reachCycles && supports(cycles[last + 1], usual)) last++;
      first = Math.max(first - Number(first < places[from]), 0);
    }
    const type = isTest ? "threshold-test" : "backup-pulse";
    const span = { startSeconds: cycles[first].seconds, endSeconds: cycles[last].seconds + 0.5 };
    const intervals = cycles.slice(first + 1, last + 1).map((cycle) => cycle.interval);
    features.push({ type, ...span, explains: TOO_FAST, escapeSeconds: median(intervals) });
    // The backup pulse itself is still judged: if that is lost too, capture has failed.
    for (const at of places.slice(from, to + 1)) {
      const { ventricular } = cycles[at];
      features.push({
        type,
        startSeconds: ventricular,
        endSeconds: ventricular + 0.01,
        explains: ["failure-to-capture"],
      });
    }
  }
  return features;
}

/** Biventricular pulses that fell in a beat already under way, if the beats call them forth. */
export function triggeredPacing({ cycles, beats, plateaus }: Timing): Feature[] {
  const clock = median(
    plateaus.filter((one) => one.isExact && !one.isAtrial).map((one) => one.interval),
  );
  const evoked = median(cycles.filter(({ beat }) => beat?.label === "/").map(latencyOf));
  const soonest = Math.max(evoked - TRIGGERED.soonerSeconds || 0, TRIGGERED.surelySeconds);
  const isOffClock = (at: number): boolean =>
    cycles[at]?.second > 0 &&
    (hasAtrial(cycles[at]) ||
      !(Math.abs(cycles[at].interval - cycles[at - 1]?.interval) < CLOCK_SECONDS.exact));
  const isInside = (at: number): boolean =>
    isOffClock(at) && cycles[at].beat?.label === "f" && latencyOf(cycles[at]) < soonest;
  // Pulses on a QRS may hide it from the recorder. Amid triggered ones, early pulses had a beat too.
  const isEarly = (at: number): boolean => cycles[at].interval < clock - CLOCK_SECONDS.steady;
  const hidesBeat = (at: number): boolean =>
    !cycles[at].beat &&
    isOffClock(at) &&
    isEarly(at) &&
    Array.from({ length: 2 * TRIGGERED.reach }, (_, step) => at - TRIGGERED.reach + step).some(
      isInside,
    );
  const inside = cycles.filter((_, at) => isInside(at) || hidesBeat(at));
  const own = beats.filter((beat) => beat.label !== "/" && beat.label !== "V").length;
  const ectopic = beats.filter((beat) => beat.label === "V").length;
  if (inside.length < Math.max(TRIGGERED.least, TRIGGERED.share * Math.max(own, ectopic)))
    return [];
  return inside.map(({ ventricular }) => ({
    type: "triggered-pacing",
    startSeconds: ventricular - 0.1,
    endSeconds: ventricular + 0.2,
    explains: ["failure-to-sense", "failure-to-capture", ...TOO_FAST],
  }));
}

function example(type: Feature["type"], cycles: readonly PacedCycle[]): Feature[] {
  const last = cycles.findIndex(
    (cycle, at) =>
      at >= EXAMPLE_CYCLES &&
      cycle.seconds - cycles[at - EXAMPLE_CYCLES].seconds < 1.6 * EXAMPLE_CYCLES,
  );
  const shown = last < 0 ? cycles.slice(0, 1) : cycles.slice(last - EXAMPLE_CYCLES + 2, last + 1);
  const span = {
    startSeconds: shown[0].seconds,
    endSeconds: shown[shown.length - 1].seconds + 0.5,
  };
  return [{ type, ...span, explains: [], keepsTiming: true }];
}

/** `narrow` are the first cycles whose paced beats ran down the heart's own paths. */
export function conductionSystemPacing(narrow: readonly PacedCycle[]): Feature[] {
  return narrow.length > 0 ? example("conduction-system-pacing", narrow) : [];
}

export function leadlessPacing({ cycles }: Timing, pulses: readonly Pulse[]): Feature[] {
  const widthMs = median(
    spread(pulses, SAMPLE).map((pulse) => (pulse.electrodes === "bipolar" ? pulse.widthMs : 1)),
  );
  const others = cycles.filter((cycle) => hasAtrial(cycle) || cycle.second).length;
  const isSo = widthMs >= LEADLESS_WIDTH_MS.least && widthMs <= LEADLESS_WIDTH_MS.most;
  if (!isSo || cycles.length < EXAMPLE_CYCLES || 20 * others > cycles.length) return [];
  const isSlow = (cycle?: PacedCycle): boolean =>
    isAtRate(Number(cycle?.interval), LEADLESS_CHECK.bpm);
  const checks = cycles.filter(
    (cycle, at) =>
      isSlow(cycle) &&
      !isSlow(cycles[at - LEADLESS_CHECK.cycles]) &&
      !isSlow(cycles[at + LEADLESS_CHECK.cycles]),
  );
  return [
    ...example("leadless-pacing", cycles),
    ...checks.map(
      ({ seconds, interval }): Feature => ({
        type: "av-search",
        startSeconds: seconds - interval,
        endSeconds: seconds + 0.1,
        explains: ["failure-to-pace"],
      }),
    ),
  ];
}
