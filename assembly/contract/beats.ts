export enum BeatLabel {
  Normal = 0,
  Supraventricular = 1,
  Ventricular = 2,
  Fusion = 3,
  Unknown = 4,
  Paced = 5,
  PacedFusion = 6,
}

/** Which chambers were paced in a beat's cycle. */
export enum BeatPacing {
  Intrinsic = 0,
  Atrial = 1,
  Ventricular = 2,
  Dual = 3,
  Fusion = 4,
}

/** A beat note is stamped with the R peak. */
export enum BeatField {
  Label = 0,
  Pacing = 1,
  /** The learned template that the beat matched, from 1, or 0. A number may be used again. */
  Template = 2,
  /** The periods from the QRS's onset to the R peak. */
  OnsetPeriods = 3,
  WidthPeriods = 4,
  Shape = 5,
}

/**
 * A shape code holds a QRS's Hermite coefficients, order 0 in the highest digit. They are scaled to
 * a vector of length `SHAPE_NORM`, so size does not count, and a digit is `SHAPE_ZERO` plus one.
 */
export const SHAPE_ORDERS = 6;
export const SHAPE_DIGIT_BITS = 5;
export const SHAPE_NORM = 15;
export const SHAPE_ZERO = 16;
/** The code of a beat whose shape could not be taken. It matches nothing. */
export const NO_SHAPE = 0;
/** The distance between two codes is 100 × (1 − their correlation): this much for mirror images. */
export const MAX_SHAPE_DISTANCE = 200;
/** Beats of one origin are seldom further apart than this. */
export const SAME_SHAPE_DISTANCE = 10;

/** No beat is reported later than this after its R peak: 2 s. */
export const MAX_DECISION_PERIODS = 500;

/** The signals that `stage` shows. */
export enum Stage {
  Edge = 0,
  Threshold = 1,
  /** The first lead after the band-pass. */
  Band = 2,
  /** The default detector's evidence for the candidate that it has just judged, or else 0. */
  Evidence = 3,
}

/** The band-pass delays a QRS by this many periods. */
export const BAND_DELAY_PERIODS = 3;
/** The default detector judges a candidate this long after the band-pass gave it out. */
export const VERDICT_PERIODS = 416;
/** The edge signal peaks about this long after the R peak. */
export const EDGE_DELAY_PERIODS = 9;
