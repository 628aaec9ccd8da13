// The files of `contract/` are the firmware's headers. They hold constants alone, in the subset of
// the language that AssemblyScript and TypeScript share, and both sides import them.

export const MAX_LEADS = 3;

/** The slow converter's rate. One of its samples is a *period*, the unit of every clock. */
export const SLOW_RATE_HZ = 250;
export const PERIOD_MILLIS = 4;
export const SLOW_COUNTS_PER_MV = 200;
export const SLOW_MAX = 32767;

/** The slow sample that says that its lead is off. */
export const MISSING = -32768;

/** The fast converter's rate. Its frame `32 n` is taken at the same instant as slow frame `n`. */
export const FAST_RATE_HZ = 8000;
export const FAST_FRAMES_PER_PERIOD = 32;
export const FAST_FRAME_MICROS = 125;
export const FAST_COUNTS_PER_MV = 6400;
export const FAST_MAX = 8388607;
/** With one converter: in a period's first frame, the sample that says that its lead is off. */
export const FAST_MISSING = -8388608;

/** A capture's sample is the mean of eight fast frames, in the slow converter's counts. */
export const CAPTURE_RATE_HZ = 1000;
export const CAPTURE_SAMPLES_PER_PERIOD = 4;
/** The middle of those eight frames lies this many fast half-frames after the first. */
export const CAPTURE_OFFSET_HALF_FRAMES = 7;

/** The pace channel's scale: a long pulse of 1 mV reads about this much. */
export const PACE_COUNTS_PER_MV = 100;

/** The clock stops here, after 49 days, so that no sum of two times overflows. */
export const MAX_PERIODS = 1060000000;
