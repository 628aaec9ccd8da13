// Sets pulses against beats: which chamber a pulse was for, which beats were paced, and where the
// pacemaker may have failed. Pulses are judged in order, each when the beat after it is known.

import { Beat } from "../beat/beat";
import { fields, note } from "../card/timeline";
import { BeatLabel, BeatPacing } from "../contract/beats";
import { NoteKind } from "../contract/card";
import { EventType } from "../contract/events";
import { Chamber, Electrodes, PulseField } from "../contract/pulses";
import { FAST_COUNTS_PER_MV, PERIOD_MILLIS, SLOW_RATE_HZ } from "../contract/signal";
import { LONG_AGO } from "../dsp/math";
import * as pulses from "../pace/pulse";
import { FAR_MILLIS, Pulse } from "../pace/pulse";
import * as chambers from "./chamber";
import { CONDUCTED_MILLIS, MAX_AV_MILLIS } from "./chamber";
import * as evoked from "./evoked";
import * as suspicions from "./suspicions";

/** A pacemaker may sense a beat this long after its R peak; a pulse until then is part of it. */
const SENSING_PERIODS = 16;
/** A pulse whose chamber is a guess waits this long for its signature to be learned. */
const MAX_GUESS_PERIODS = 20 * SLOW_RATE_HZ;
/** Pulses are dealt with early when this many wait, before new ones overwrite them. */
const CROWD = pulses.KEPT - 4;

/** The first pulse that has not been judged, and the first that has not been noted. */
let nextJudged = 0;
let nextNoted = 0;
/** The pulses that the next beat may be the answer to. */
let atrialPeriod = LONG_AGO;
let ventricularMillis = FAR_MILLIS;
let hasPacedBoth = false;
let blindPeriod = LONG_AGO;

export function reset(): void {
  nextJudged = 0;
  nextNoted = 0;
  atrialPeriod = LONG_AGO;
  hasPacedBoth = false;
  blindPeriod = LONG_AGO;
  chambers.reset();
  evoked.reset();
  suspicions.reset();
}

function notePulse(pulse: Pulse): void {
  const height = pulse.inLead(pulse.lead);
  fields.set(PulseField.OffsetMicros, pulse.offsetMicros);
  fields.set(PulseField.AmplitudeMicrovolts, (height * 10) / (FAST_COUNTS_PER_MV / 100));
  fields.set(PulseField.WidthMicros, pulse.widthMicros);
  fields.set(PulseField.Lead, pulse.lead);
  fields.set(
    PulseField.Chamber,
    pulse.chamber === Chamber.Unknown ? chambers.usual : pulse.chamber,
  );
  fields.set(PulseField.Electrodes, pulse.isUnipolar ? Electrodes.Unipolar : Electrodes.Bipolar);
  fields.set(PulseField.SecondOfPair, <i32>pulse.isSecondOfPair);
  // A note's missing fields read as 0, and most pulses are not the second of a pair.
  note(NoteKind.Pulse, pulse.period, PulseField.SecondOfPair + <i32>pulse.isSecondOfPair);
}

/** Notes the judged pulses in order, as far as the first guess from `waitingFrom` on. */
function noteJudged(waitingFrom: i32): void {
  for (; nextNoted < nextJudged; nextNoted++) {
    const pulse = pulses.get(nextNoted);
    if (pulse.isGuess) chambers.reconsider(nextNoted);
    if (pulse.isGuess && pulse.period >= waitingFrom && pulses.count - nextNoted < CROWD) return;
    notePulse(pulse);
  }
}

/** Judges the next pulse. The next R peak is `beatMillis` after it, and may be its doing. */
function judge(beatMillis: i32, looksEvoked: bool, isCaptured: bool): void {
  const index = nextJudged++;
  const pulse = pulses.get(index);
  chambers.decide(index, beatMillis, looksEvoked);
  noteJudged(pulse.period - MAX_GUESS_PERIODS);
  if (pulse.isSecondOfPair) return;

  const isAtrial = pulse.chamber === Chamber.Atrial;
  const isPartner =
    !isAtrial &&
    pulses.millisAfter(index - 1) <= MAX_AV_MILLIS &&
    pulses.get(index - 1).chamber === Chamber.Atrial;
  if (isPartner) {
    hasPacedBoth = true;
    suspicions.onPartner(pulse.period);
  } else {
    suspicions.onCycle(pulse.period, isAtrial);
  }
  if (isAtrial) atrialPeriod = pulse.period;
  else if (isCaptured) ventricularMillis = beatMillis;

  const isAnswered = isAtrial
    ? min(beatMillis, pulses.millisAfter(index)) <= CONDUCTED_MILLIS
    : isCaptured;
  if (isAnswered || blindPeriod >= pulse.period) return;
  const isOutputLost = isAtrial && hasPacedBoth;
  suspicions.onNoBeat(
    pulse.period,
    isOutputLost ? EventType.FailureToPace : EventType.FailureToCapture,
  );
}

/** Sets the beat's pacing, and its label if it was paced. */
export function onBeat(beat: Beat): void {
  ventricularMillis = FAR_MILLIS;
  while (nextJudged < pulses.count) {
    const pulse = pulses.get(nextJudged);
    if (pulse.period > beat.period + SENSING_PERIODS) break;
    const millis = pulse.millisUntil(beat.period);
    suspicions.advance(pulse.period, blindPeriod);
    judge(millis, evoked.looksEvoked(beat, millis), evoked.isCaptured(beat, millis));
  }
  suspicions.advance(beat.period, blindPeriod);

  const atrialMillis = pulses.millisBetween(atrialPeriod, beat.period);
  const isEctopic = beat.label === BeatLabel.Ventricular;
  if (ventricularMillis === FAR_MILLIS || evoked.isUntouched(beat, ventricularMillis)) {
    evoked.onIntrinsic(beat);
    const isConducted =
      ventricularMillis === FAR_MILLIS &&
      atrialMillis <= CONDUCTED_MILLIS &&
      !evoked.looksEvoked(beat, atrialMillis);
    if (isConducted) beat.pacing = BeatPacing.Atrial;
  } else if (evoked.isFusion(beat, ventricularMillis)) {
    beat.pacing = BeatPacing.Fusion;
    beat.label = BeatLabel.PacedFusion;
  } else {
    const isDual = atrialMillis - ventricularMillis <= MAX_AV_MILLIS + PERIOD_MILLIS;
    beat.pacing = isDual ? BeatPacing.Dual : BeatPacing.Ventricular;
    beat.label = BeatLabel.Paced;
  }
  const isIntrinsic = beat.pacing === BeatPacing.Intrinsic;
  if (!isIntrinsic) atrialPeriod = LONG_AGO;
  suspicions.onBeat(beat.period, isIntrinsic, isEctopic);
}

/** Judges the pulses that no beat can follow any more. The arguments are the beat detector's. */
export function advance(settled: i32, lastBlind: i32): void {
  blindPeriod = lastBlind;
  let told = settled;
  while (nextJudged < pulses.count) {
    const period = pulses.get(nextJudged).period;
    if (period + CONDUCTED_MILLIS / PERIOD_MILLIS >= settled) {
      told = min(period, settled);
      if (pulses.count - nextJudged < CROWD) break;
      // So many pulses are interference, and say nothing of the pacemaker.
      blindPeriod = period;
    }
    suspicions.advance(period, blindPeriod);
    judge(FAR_MILLIS, false, false);
  }
  suspicions.advance(told, lastBlind);
  if (nextNoted === nextJudged) return;
  // Nothing more will be learned from a gap, or after the end.
  const waitingFrom = lastBlind >= settled ? settled : settled - MAX_GUESS_PERIODS;
  if (pulses.get(nextNoted).period < waitingFrom || pulses.count - nextNoted >= CROWD)
    noteJudged(waitingFrom);
}
