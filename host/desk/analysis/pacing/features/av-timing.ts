// Features that show in the time from the atrial to the ventricular pulse.

import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { SpanSet } from "../../spans.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { type AvDelay, BACKUP_AV_SECONDS, fitAvDelay, steadyAvDelay } from "../timers/av-delay.js";
import { EVOKED_SECONDS } from "../timing.js";
import { type Feature, lowerSecondsOf, type Timing } from "./feature.js";

/** Safety pacing comes at 95 to 120 ms, by maker. */
const SAFETY_SECONDS = { least: 0.088, most: 0.126 };
/** A feature changes the AV delay by at least this much at once; a rate-adaptive one creeps. */
const JUMP_SECONDS = 0.022;
/** A beat is sensed by this long after its R peak at the latest, so a later one was waited for. */
const WAITED_SECONDS = 0.07;
/** Medtronic's backup pulse comes 80 ms after the atrial one is due. */
const BACKUP = { seconds: BACKUP_AV_SECONDS, spread: 0.006, afterSinusSpread: 0.13 };
/** A conducted R peak comes about this long after its P wave is sensed. */
const PR_SECONDS = 0.2;
/** MicroPort and Biotronik let two P waves go, or a pause of up to 3 s, and then pace every cycle. */
const HANDOVER = { pauseSeconds: 3.3, conducted: 3, paced: 4 };
/** A beat may have been dropped in a cycle this many times the last, which creeps up if such cycles go on. */
const DROPPED = { factor: 1.3, creep: 1.03 };
/** With one beat dropped, a pause is two cycles and this much; the sinus node may slow by this factor. */
const SINGLE = { extraSeconds: 0.35, slowing: 1.15 };
/** One long cycle in a thousand bears the signature by chance. With the feature, most still follow ectopic beats. */
const SIGNED_SHARE = 0.005;
const LONGEST_LOWER_SECONDS = 1.5;

const isOwn = (beat: Beat | undefined): boolean =>
  beat?.pacing === "intrinsic" || beat?.pacing === "atrial-paced";
const isPaced = (beat: Beat | undefined): boolean => beat !== undefined && !isOwn(beat);

/** The AV delay as programmed: the given one, or else that of the cycles outside `features`. */
export function usualAvDelay({ cycles, beats, given }: Timing, features: SpanSet): AvDelay {
  const own = cycles.filter(({ seconds }) => !features.touches(seconds));
  const fitted = fitAvDelay(own, beats);
  return given?.avDelayMs && !fitted.adapts ? steadyAvDelay(given.avDelayMs / 1000) : fitted;
}

/** The pause before the beat at `at`, if conduction failed in it and the pacemaker let it. */
function droppedBeat(
  { cycles, beats, given }: Timing,
  at: number,
  usualAv: number,
): { readonly isSigned: boolean } | undefined {
  const [from, to] = [beats[at - 1].seconds, beats[at].seconds];
  const inside = cycles.slice(indexFrom(cycles, from + WAITED_SECONDS), indexFrom(cycles, to));
  const [blocked, last] = [inside.filter((cycle) => !cycle.beat), inside.at(-1)];
  if (to - from > HANDOVER.pauseSeconds || blocked.some(hasVentricular)) return undefined;
  if (blocked.length === 1 && last && Math.abs(avOf(last) - BACKUP.seconds) <= BACKUP.spread)
    return { isSigned: true };
  // If a P wave inhibits the next atrial pulse, the backup comes alone, at the same time.
  const late = Number(last?.ventricular) - blocked[0]?.atrial - blocked[0]?.interval;
  if (
    blocked.length === 1 &&
    !hasAtrial(last) &&
    Math.abs(late - BACKUP.seconds) <= BACKUP.spread &&
    isOwn(beats[at - 1])
  )
    return { isSigned: true };
  const before = beats.slice(Math.max(at - 1 - HANDOVER.conducted, 0), at);
  const rr = median(before.slice(1).map((beat, place) => beat.seconds - before[place].seconds));
  const lower = lowerSecondsOf(given) || LONGEST_LOWER_SECONDS;
  const isSingle =
    blocked.length <= 1 &&
    to - from <= 2 * Math.min(lower, SINGLE.slowing * rr) + SINGLE.extraSeconds;
  // After a blocked sinus P wave, the backup pulse's atrial partner may still be paced.
  if (last && blocked.length === 0 && Math.abs(avOf(last) - BACKUP.seconds) <= BACKUP.spread)
    return isSingle ? { isSigned: true } : undefined;
  if (before.length <= HANDOVER.conducted || !before.every(isOwn))
    return isSingle && (isOwn(beats[at - 1]) || isOwn(beats[at - 2]))
      ? { isSigned: false }
      : undefined;
  const previous = cycles[indexFrom(cycles, from) - 1];
  const wasWaiting =
    previous?.beat === beats[at - 1] && from - previous.atrial > usualAv + WAITED_SECONDS;
  const isOnClock = inside.every(
    (cycle) => !(Math.abs(cycle.interval - previous?.interval) > WAITED_SECONDS),
  );
  const after = beats.slice(at, at + HANDOVER.paced + 3).filter(isPaced).length;
  const due = from + rr - PR_SECONDS + lowerSecondsOf(given) + BACKUP.seconds;
  const isSigned =
    blocked.length > 0
      ? wasWaiting && isOnClock && after >= HANDOVER.paced
      : isSingle &&
        (Math.abs(Number(last?.ventricular) - due) <= BACKUP.afterSinusSpread ||
          isSecondDrop(beats, at, rr));
  return isSigned || isSingle ? { isSigned } : undefined;
}

/** Whether another beat is dropped within three cycles, and pacing then takes over. */
function isSecondDrop(beats: readonly Beat[], at: number, rr: number): boolean {
  const isDropped = (place: number): boolean =>
    Math.abs((beats[place]?.seconds - beats[place - 1]?.seconds) / rr - 2) < 0.35;
  const second = [at + 1, at + 2, at + 3].find(isDropped);
  const after = second === undefined ? [] : beats.slice(second + 1, second + 1 + HANDOVER.paced);
  return isDropped(at) && after.filter(isPaced).length === HANDOVER.paced;
}

/** While it paces the atrium alone, a device may keep that clock through an ectopic beat, as in AAI. */
function keptClock({ cycles }: Timing): Feature[] {
  return cycles
    .filter(
      (cycle, at) =>
        hasAtrial(cycle) &&
        cycle.ownBeats > 0 &&
        !hasVentricular(cycles[at - 1]) &&
        Math.abs(cycle.interval - cycles[at - 1]?.interval) <= BACKUP.spread,
    )
    .map(({ atrial }) => ({
      type: "managed-ventricular-pacing",
      startSeconds: atrial,
      endSeconds: atrial + 0.01,
      explains: ["failure-to-sense"],
    }));
}

/** Once a pause has shown the device's signature, its other single dropped beats count too. */
export function managedPacing(timing: Timing, avDelay: AvDelay): Feature[] {
  const { beats, given } = timing;
  if (given ? given.mode[0] !== "D" : !timing.cycles.some(hasAtrial)) return [];
  const drops: { feature: Feature; isSigned: boolean }[] = [];
  let shortest = Infinity;
  for (let at = 1; at < beats.length; at++) {
    const [startSeconds, seconds] = [beats[at - 1].seconds, beats[at].seconds];
    const isLong = seconds - startSeconds > DROPPED.factor * shortest;
    // The cycle to compare with outlasts a run of dropped beats, but not an ectopic beat's.
    if (!isLong || beats[at - 1].label === "V") {
      if (beats[at].label !== "V" && beats[at].label !== "S") shortest = seconds - startSeconds;
      if (!isLong) continue;
    } else shortest *= DROPPED.creep;
    const drop = droppedBeat(timing, at, avDelay.atTime(startSeconds));
    if (!drop) continue;
    const explains = ["failure-to-pace", "pacing-below-lower-rate"];
    const type = "managed-ventricular-pacing";
    drops.push({
      ...drop,
      feature: { type, startSeconds: startSeconds - 0.3, endSeconds: seconds + 0.2, explains },
    });
  }
  const signed = drops.filter(({ isSigned }) => isSigned).length;
  if (signed === 0 || signed < SIGNED_SHARE * drops.length) return [];
  return [...drops.map(({ feature }) => feature), ...keptClock(timing)];
}

/** The cycles whose AV delay is wanted, and was reached from the one before by a jump. */
function jumps(
  cycles: readonly PacedCycle[],
  isWanted: (av: number, seconds: number) => boolean,
): PacedCycle[] {
  const found: PacedCycle[] = [];
  let [last, isInRun] = [Number.NaN, false];
  for (const cycle of cycles) {
    const av = avOf(cycle);
    if (Number.isNaN(av)) continue;
    const isJump = !(Math.abs(av - last) < JUMP_SECONDS);
    isInRun = isWanted(av, cycle.atrial) && (isJump || isInRun);
    if (isInRun) found.push(cycle);
    last = av;
  }
  return found;
}

export function safetyPacing({ cycles }: Timing, avDelay: AvDelay): Feature[] {
  const conducted = cycles.filter(
    (cycle) => hasAtrial(cycle) && !hasVentricular(cycle) && cycle.beat,
  );
  const pairs = cycles.filter((cycle) => avOf(cycle) > 0);
  // Where nearly every atrial pulse conducts, the programmed delay never shows, but is longer still.
  const least = conducted.length > pairs.length && !avDelay.adapts ? PR_SECONDS : 0;
  const isEarly = (av: number, seconds: number): boolean =>
    av >= SAFETY_SECONDS.least &&
    av <= Math.min(SAFETY_SECONDS.most, Math.max(avDelay.atTime(seconds), least) - JUMP_SECONDS);
  return jumps(cycles, isEarly).map(({ atrial, ventricular }) => ({
    type: "safety-pacing",
    startSeconds: atrial,
    endSeconds: ventricular + 0.3,
    explains: [],
  }));
}

/** Cycles paced after a lengthened delay, and those that were conducted in it. */
export function avSearch({ cycles }: Timing, avDelay: AvDelay): Feature[] {
  const late = jumps(cycles, (av, seconds) => av >= avDelay.atTime(seconds) + JUMP_SECONDS);
  const pairs = cycles.filter((cycle) => avOf(cycle) > 0).length;
  const delayOf = (cycle?: PacedCycle): number =>
    cycle?.beat?.label === "N" && !cycle.ventricular
      ? cycle.beat.seconds - cycle.atrial
      : Number.NaN;
  const waited = cycles.filter(
    (cycle, at) =>
      pairs >= HANDOVER.paced &&
      delayOf(cycle) > avDelay.atTime(cycle.atrial) + WAITED_SECONDS &&
      Math.abs(delayOf(cycle) - delayOf(cycles[at - 1])) < JUMP_SECONDS,
  );
  return [...late, ...(waited.length >= HANDOVER.paced ? waited : [])].map((cycle) => ({
    type: "av-search",
    // The cycle that the search lengthens begins with the pulse of the beat before.
    startSeconds:
      Math.max(cycle.lastBeat - EVOKED_SECONDS, cycle.atrial - LONGEST_LOWER_SECONDS) ||
      cycle.atrial,
    endSeconds: (cycle.ventricular || Number(cycle.beat?.seconds)) + 0.1,
    explains: ["pacing-below-lower-rate"],
    keepsTiming: !hasVentricular(cycle),
  }));
}
