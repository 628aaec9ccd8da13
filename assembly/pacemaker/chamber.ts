// Decides which chamber a pulse was for: from the pulses beside it, or else from its signature, or
// else from the beat after it.

import { Chamber } from "../contract/pulses";
import { LONG_AGO } from "../dsp/math";
import * as pulses from "../pace/pulse";
import * as signatures from "./signatures";
import { FULL_VOTE, Signature } from "./signatures";

/** The two ventricles are paced at most 80 ms apart. */
const MAX_VV_MILLIS = 82;
export const MAX_AV_MILLIS = 360;
/** No chamber is paced twice within this time, so two pulses are a pair whatever lies between. */
const MIN_CYCLE_MILLIS = 300;
/** An atrial pulse that conducts has its R peak within this time. */
export const CONDUCTED_MILLIS = 400;
/** A beat that a pulse caused follows it as the last one did, to within this. */
const STEADY_MILLIS = 40;
/** A timer repeats its interval to within this. */
const TIMER_MILLIS = 6;

/** What a pulse with nothing to go by is taken for: the chamber last known to be paced alone. */
export let usual = Chamber.Unknown;
let lastLatencyMillis = 0;
/** The last atrial pulse, and how long it came after the one before and after a ventricular one. */
let atrialPeriod = LONG_AGO;
let atrialMillis = 0;
let escapeMillis = 0;

export function reset(): void {
  signatures.reset();
  usual = Chamber.Unknown;
  atrialPeriod = LONG_AGO;
  atrialMillis = 0;
  escapeMillis = 0;
  lastLatencyMillis = pulses.FAR_MILLIS;
}

/** The chamber that the pulse's neighbours imply, if it has any. */
function byNeighbours(index: i32, own: Signature, beatMillis: i32): Chamber {
  const before = pulses.millisAfter(index - 1);
  if (before <= MAX_AV_MILLIS) {
    const previous = pulses.get(index - 1);
    if (previous.chamber !== Chamber.Atrial) {
      pulses.get(index).isSecondOfPair = before <= MAX_VV_MILLIS;
      if (before <= MAX_VV_MILLIS) return Chamber.Ventricular;
    } else if (own.chamber !== Chamber.Atrial) {
      return Chamber.Ventricular;
    } else if (before <= MIN_CYCLE_MILLIS && signatures.find(previous) === own) {
      return Chamber.Ventricular;
    }
  }
  const after = pulses.millisAfter(index);
  if (after > MAX_AV_MILLIS) return Chamber.Unknown;
  // The next pulse may be a stray, so a chamber that is known for this output stands.
  if (own.chamber !== Chamber.Unknown && signatures.find(pulses.get(index + 1)) !== own)
    return own.chamber;
  if (after <= MAX_VV_MILLIS)
    return pulses.millisAfter(index + 1) <= MAX_VV_MILLIS ? Chamber.Atrial : Chamber.Ventricular;
  return after <= MIN_CYCLE_MILLIS || beatMillis > after ? Chamber.Atrial : Chamber.Unknown;
}

/** Whether the pulse came just when the atrial timer was due. */
function isAtrialTime(index: i32): bool {
  const sinceAtrial = pulses.millisBetween(atrialPeriod, pulses.get(index).period);
  return (
    abs(pulses.millisAfter(index - 1) - escapeMillis) <= TIMER_MILLIS ||
    (sinceAtrial < pulses.FAR_MILLIS && abs(sinceAtrial - atrialMillis) <= TIMER_MILLIS)
  );
}

function assign(index: i32, chamber: Chamber): void {
  const pulse = pulses.get(index);
  pulse.chamber = <u8>chamber;
  if (chamber !== Chamber.Atrial) return;
  atrialMillis = pulses.millisBetween(atrialPeriod, pulse.period);
  atrialPeriod = pulse.period;
  if (index > 0 && pulses.get(index - 1).chamber === Chamber.Ventricular)
    escapeMillis = pulses.millisAfter(index - 1);
}

/** Sets a pulse's chamber. The next R peak is `beatMillis` later, and may look evoked by it. */
export function decide(index: i32, beatMillis: i32, looksEvoked: bool): void {
  const pulse = pulses.get(index);
  const own = signatures.learn(pulse);
  let chamber = byNeighbours(index, own, beatMillis);
  if (chamber !== Chamber.Unknown) {
    own.vote(chamber, FULL_VOTE);
    // Where the ventricle is paced, an atrial pulse is seldom left without a beat or a partner.
    usual = Chamber.Ventricular;
    assign(index, chamber);
    return;
  }

  if (beatMillis <= CONDUCTED_MILLIS) {
    chamber = looksEvoked ? Chamber.Ventricular : Chamber.Atrial;
    if (abs(beatMillis - lastLatencyMillis) <= STEADY_MILLIS) {
      // An escape rhythm can keep step with lost pulses for a while, and look conducted.
      const isContrary = own.chamber !== Chamber.Unknown && own.chamber !== chamber;
      own.vote(chamber, !isContrary ? FULL_VOTE : looksEvoked ? FULL_VOTE / 2 : FULL_VOTE / 8);
      if (!isContrary) usual = own.isShared ? Chamber.Ventricular : chamber;
    }
  }
  lastLatencyMillis = beatMillis;
  if (own.isShared && chamber === Chamber.Unknown)
    chamber = isAtrialTime(index) ? Chamber.Atrial : Chamber.Ventricular;
  pulse.isGuess = own.chamber === Chamber.Unknown && !own.isShared;
  assign(index, own.chamber === Chamber.Unknown ? chamber : own.chamber);
}

/** Replaces a guess with what has been learned since. */
export function reconsider(index: i32): void {
  const pulse = pulses.get(index);
  const learned = signatures.find(pulse).chamber;
  if (learned === Chamber.Unknown) return;
  pulse.chamber = <u8>learned;
  pulse.isGuess = false;
}
