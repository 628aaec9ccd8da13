/** The events that the recorder writes. In files each goes by its name in kebab-case. */
export enum EventType {
  /** No input at all. */
  Gap = 0,
  /** Its detail is the lead, from 0. */
  LeadOff = 1,
  Noise = 2,
  Button = 3,
  /** The card was too slow, and blocks were dropped. */
  DataLoss = 4,
  CardFull = 5,
  FailureToCapture = 6,
  FailureToSense = 7,
  FailureToPace = 8,
  /** A rule of the trigger program fired. Its detail is the rule's index. */
  Rule = 9,
  /** Flutter too. */
  VentricularFibrillation = 10,
  /** The recorder started again here with no clock, so the gap before is longer than it shows. */
  UnknownGap = 11,
  /** A train of pulses too fast for a pacemaker, as from a TENS unit. They are not listed. */
  Stimulator = 12,
}

/**
 * An event note is stamped with the event's start. A lasting event is noted when it opens and again
 * when it closes, so that it survives the loss of either note.
 */
export enum EventField {
  Type = 0,
  Detail = 1,
  /** Its length, or `STILL_OPEN`. */
  Periods = 2,
  /** The capture that shows it, or 0. */
  Capture = 3,
}
export const STILL_OPEN = -1;
