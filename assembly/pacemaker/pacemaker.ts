// Sets pulses against beats: which chamber a pulse was for, which beats were paced, and which
// pulses had no beat after them.

import { Beat } from "../beat/beat";
import * as capture from "../capture/capture";
import { noteEvent } from "../card/events";
import { fields, note } from "../card/timeline";
import { BeatLabel, BeatPacing } from "../contract/beats";
import { NoteKind } from "../contract/card";
import { EventType } from "../contract/events";
import { Chamber, PulseField } from "../contract/pulses";
import { PERIOD_MILLIS } from "../contract/signal";
import { LONG_AGO } from "../dsp/math";
import * as pulses from "../pace/pulse";
import { Pulse } from "../pace/pulse";

/** The R peak of a beat that a ventricular pulse evokes comes within this time. */
const EVOKED_MILLIS = 140;
/** Two pulses this far apart, with no beat between, are an atrial and a ventricular one. */
const MIN_AV_MILLIS = 85;
const MAX_AV_MILLIS = 350;
/** An atrial pulse that conducts has its R peak within this time. */
const CONDUCTED_MILLIS = 400;
/** A pulse this soon after an R peak finds the ventricle refractory, and cannot capture. */
const REFRACTORY_MILLIS = 300;

/** The first pulse that has not been noted yet. */
let nextPulse = 0;
let lastBeat = LONG_AGO;

export function reset(): void {
  nextPulse = 0;
  lastBeat = LONG_AGO;
}

function isPair(first: i32): bool {
  if (first < 0 || first + 1 >= pulses.count) return false;
  const periods = pulses.get(first + 1).period - pulses.get(first).period;
  return periods >= MIN_AV_MILLIS / PERIOD_MILLIS && periods <= MAX_AV_MILLIS / PERIOD_MILLIS;
}

/** `beatPeriod` is the next beat after the pulse, if it has one soon enough to matter. */
function chamberOf(index: i32, beatPeriod: i32): Chamber {
  if (isPair(index - 1) && pulses.get(index - 1).chamber === Chamber.Atrial)
    return Chamber.Ventricular;
  const toBeat =
    beatPeriod === LONG_AGO ? i32.MAX_VALUE : pulses.get(index).millisUntil(beatPeriod);
  if (isPair(index) && toBeat > MIN_AV_MILLIS) return Chamber.Atrial;
  if (toBeat <= EVOKED_MILLIS) return Chamber.Ventricular;
  if (toBeat <= CONDUCTED_MILLIS) return Chamber.Atrial;
  // With no beat to go by, a single-chamber pacemaker is still pacing the chamber that it was.
  return index > 0 ? pulses.get(index - 1).chamber : Chamber.Unknown;
}

function noteNextPulse(beatPeriod: i32): Pulse {
  const pulse = pulses.get(nextPulse);
  pulse.chamber = chamberOf(nextPulse++, beatPeriod);
  fields.set(PulseField.OffsetMicros, pulse.offsetMicros);
  fields.set(PulseField.AmplitudeMicrovolts, pulse.amplitudeMicrovolts);
  fields.set(PulseField.WidthMicros, pulse.widthMicros);
  fields.set(PulseField.Lead, pulse.lead);
  fields.set(PulseField.Chamber, pulse.chamber);
  note(NoteKind.Pulse, pulse.period, PulseField.Chamber + 1);
  return pulse;
}

/** Sets the beat's pacing, and its label if it was paced. */
export function onBeat(beat: Beat): void {
  while (nextPulse < pulses.count && pulses.get(nextPulse).period <= beat.period) {
    const pulse = noteNextPulse(beat.period);
    const millis = pulse.millisUntil(beat.period);
    if (pulse.chamber === Chamber.Atrial) {
      beat.pacing = BeatPacing.Atrial;
    } else if (millis <= EVOKED_MILLIS && beat.label !== BeatLabel.Paced) {
      beat.pacing = beat.pacing === BeatPacing.Atrial ? BeatPacing.Dual : BeatPacing.Ventricular;
      beat.label = BeatLabel.Paced;
    }
  }
  lastBeat = beat.period;
}

/** Notes the pulses that no beat can follow any more. The arguments are the beat detector's. */
export function advance(settled: i32, lastBlind: i32): void {
  const waitPeriods = CONDUCTED_MILLIS / PERIOD_MILLIS;
  while (nextPulse < pulses.count) {
    const isCrowded = pulses.count - nextPulse > pulses.KEPT - 4;
    if (pulses.get(nextPulse).period + waitPeriods >= settled && !isCrowded) return;
    const hasPartner = isPair(nextPulse);
    const pulse = noteNextPulse(LONG_AGO);
    const couldCapture = pulse.period - lastBeat > REFRACTORY_MILLIS / PERIOD_MILLIS;
    if (couldCapture && !hasPartner && !isCrowded && lastBlind < pulse.period) {
      const end = pulse.period + waitPeriods;
      noteEvent(EventType.FailureToCapture, 0, pulse.period, end, capture.request(pulse.period));
    }
  }
}
