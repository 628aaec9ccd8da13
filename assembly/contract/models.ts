// The firmware's fitted models, and the features that each weighs. `npm run fit` fits them.

export enum Model {
  Ventricular = 0,
}

/** A feature of this value adds its weight to the evidence, in which it stands for one nat. */
export const MODEL_UNIT_BITS = 8;
export const MODEL_UNIT = 1 << MODEL_UNIT_BITS;
/** With up to 32 features within ±8,191, no sum of products passes 31 bits. */
export const MAX_WEIGHT = 8191;

export enum VentricularFeature {
  Constant = 0,
  /** One lead shows less of a difference in shape. */
  OneLead = 1,
  /** To the normal beat, counting for more as the beat stands clear of its flanks. */
  Unlike = 2,
  Blunt = 3,
  BluntHabit = 4,
  BlunterThanNormal = 5,
  WiderThanNormal = 6,
  Early = 7,
  /** A focus that fires early is still itself when one of its beats comes late. */
  EarlyHabit = 8,
  /** The compensatory pause. It means nothing in an irregular rhythm. */
  Pause = 9,
  PWaveHabit = 10,
  /** A shape that keeps following a clear P wave is conducted, however wide: a bundle-branch block. */
  Conducted = 11,
  /** The verdict on the nearest template. */
  Kin = 12,
  /** Noise makes odd shapes. */
  Clutter = 13,
  /** A shape that is as common as the normal one is likelier conducted. */
  Common = 14,
}
export const VENTRICULAR_FEATURES = 15;
