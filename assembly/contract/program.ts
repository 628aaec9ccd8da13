// The trigger table's bytes; docs/triggers.md is the full account. Numbers are little-endian.
//
//   table   version, count of shapes, shape…, rule…
//   shape   code (4), tolerance
//   rule    length, name │ reach │ capture spacing in seconds (2) │ length, when │ length, while
//
// `when` and `while` are postfix code over a stack of masks, in which bit `n` stands for the beat
// `n` beats ago. A *test* marks each beat that passes it. A *condition* is 0 if it is false, and
// otherwise marks the beats that show it. Code has no jumps, so its length bounds its time.

export const PROGRAM_VERSION = 1;
export const SHAPE_COUNT_AT = 1;
export const SHAPES_AT = 2;
export const SHAPE_BYTES = 5;

export const MAX_RULES = 16;
export const MAX_SHAPES = 8;
export const MAX_STACK = 40;
/** A rule looks back over at most this many beats, each with the interval that led to it. */
export const MAX_REACH = 29;
/** The spacing of a rule that asks for no capture. */
export const NEVER_CAPTURE = 65535;
/** A shorter silence is no pause at any age. */
export const MIN_PAUSE_MILLIS = 500;

/** Each code is followed by the operands that its comment names, a byte each unless it says. */
export enum Op {
  // From tests to a test.
  Not = 0,
  And = 1,
  /** For two conditions too. */
  Or = 2,
  /** The beat before passed the test. */
  After = 3,
  /** `Measure`, `Relation`, limit (2). Pushes a test. */
  Compare = 4,
  /** Least, beats. From a test to a condition. */
  Count = 5,
  /** Tests, and how many of them at the start and at the end are only context. To a condition. */
  Pattern = 6,
  /** Beats, `Relation`, beats a minute (2). Pushes a condition. */
  MeanRate = 7,
  /** Milliseconds (2). Pushes a condition. */
  Pause = 8,
  // From conditions to a condition.
  Unless = 9,
  Both = 10,
  /** Milliseconds (2). Pushes a condition. */
  Fibrillation = 11,
  /** This and the codes above it push the test for a `Trait`. */
  FirstTrait = 32,
}

/** The first five are the labels of `BeatLabel`. */
export enum Trait {
  /** In any way. */
  Paced = 5,
  /** Plus a `BeatPacing`. */
  FirstPacing = 6,
  /** Plus the index of one of the table's shapes. */
  FirstShape = 11,
}

export enum Measure {
  IntervalMillis = 0,
  /** Of the mean of the last `MAX_REACH` intervals. */
  IntervalPercent = 1,
  /** The interval's distance from the one before, against the same mean. */
  ChangePercent = 2,
  RateBpm = 3,
  WidthMillis = 4,
  /** Since the beat before. */
  Pulses = 5,
}

/** A comparison holds the bits of the outcomes that it accepts. */
export enum Relation {
  Less = 1,
  Equal = 2,
  Greater = 4,
}
