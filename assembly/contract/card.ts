// The card's bytes; docs/card-format.md is the full account. Numbers are little-endian.
//
//   0       2         3      4         8             12       14         16        508
//   ┌───────┬─────────┬──────┬─────────┬─────────────┬────────┬──────────┬─────────┬────────┐
//   │ magic │ version │ kind │ number  │ firstPeriod │ periods│ byteCount│ body    │ CRC-32 │
//   └───────┴─────────┴──────┴─────────┴─────────────┴────────┴──────────┴─────────┴────────┘

export const CARD_VERSION = 1;
export const BLOCK_BYTES = 512;
/** "HW". */
export const BLOCK_MAGIC = 0x5748;

export const MAGIC_AT = 0;
export const VERSION_AT = 2;
export const KIND_AT = 3;
export const NUMBER_AT = 4;
export const FIRST_PERIOD_AT = 8;
export const PERIODS_AT = 12;
export const BYTE_COUNT_AT = 14;
export const BODY_AT = 16;
export const CRC_AT = 508;
export const BODY_BYTES = 492;

/** The kind byte holds the kind, the number of leads, and what a timeline block stores. */
export const KIND_MASK = 0x07;
export const LEADS_SHIFT = 3;
export const LEADS_MASK = 0x03;
export const HAS_SAMPLES = 0x20;
export const HAS_PACE = 0x40;
export const IS_FILTERED = 0x80;

export enum BlockKind {
  Timeline = 0,
  Capture = 1,
  Label = 2,
  Program = 3,
}

/** A timeline block is closed after 6 s at the latest, which bounds what a power cut loses. */
export const MAX_BLOCK_PERIODS = 1500;

/** What the recorder found. A note is its kind, a time and a list of integer fields. */
export enum NoteKind {
  Beat = 0,
  Pulse = 1,
  Event = 2,
  Capture = 3,
  /** The last note of a recording that was stopped in good order. */
  End = 4,
  Clock = 5,
  SelfTest = 6,
}
/** A note's first byte has its kind in these low bits, and its count of fields above them. */
export const NOTE_KIND_BITS = 3;
export const MAX_NOTE_FIELDS = 24;

/** A capture note is stamped with the capture's first period. */
export enum CaptureField {
  Number = 0,
  Periods = 1,
}

/** A clock note holds the periods against the board's crystal, as they stood at its own period. */
export enum ClockField {
  /** Since the recorder last started. */
  Periods = 0,
  /** How much longer than 4 ms each those took in all. */
  LagMillis = 1,
}

/** A self-test note is stamped with the start at which the board made the test. */
export enum SelfTestField {
  /** From 0. */
  Lead = 0,
  /** An ADS129x's ID register, or 0. */
  Chip = 1,
  /** From 1. */
  Channel = 2,
  /** The test signal as it was measured, against its true size. */
  GainPermille = 3,
  /** RMS at 8 kHz with the inputs shorted, and what the data sheet gives for that. */
  NoiseNanovolts = 4,
  UsualNoiseNanovolts = 5,
}

/** A Rice code with this many leading ones is an escape: the value follows in plain bits. */
export const RICE_ESCAPE_ONES = 16;
export const RICE_ESCAPE_BITS = 24;
/** The Rice parameter follows a mean of past values, which keeps this many fraction bits. */
export const RICE_MEAN_BITS = 4;
/** The mean moves by one part in 2^this of each value's distance from it. */
export const RICE_RATE_SHIFT = 2;
export const RICE_FIRST_MEAN = 64;
/** Added to the mean before its logarithm is taken: after a run of zeros, a 1 is still likely. */
export const RICE_MEAN_BIAS = 14;

/**
 * The record is coded as steps from sample to sample, each predicted from the steps before it. A
 * lead has two predictors, one for quiet spans and one for steep ones, whose weights head the block.
 */
export const QUIET_ORDER = 6;
export const STEEP_ORDER = 4;
/** A span is steep when the last two steps add up to this many counts. */
export const STEEP_COUNTS = 14;
/** A weight is signed, and counts in sixteenths. */
export const WEIGHT_BITS = 6;
export const WEIGHT_FRACTION_BITS = 4;
/** A predictor remembers a step as no larger than this, so that a jump is soon forgotten. */
export const MAX_REMEMBERED_STEP = 511;
