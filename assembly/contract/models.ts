// The firmware's fitted models, and the features that each weighs. `npm run fit` fits them.

export enum Model {
  Ventricular = 0,
  Fibrillation = 1,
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
  BluntHabit = 3,
  /** Its rises over 32 ms against those over 8 ms. */
  Slow = 4,
  WiderThanNormal = 5,
  TWaveChange = 6,
  TWaveHabit = 7,
  Early = 8,
  /** A focus that fires early is still itself when one of its beats comes late. */
  EarlyHabit = 9,
  /** The compensatory pause. It means nothing in an irregular rhythm. */
  Pause = 10,
  Regular = 11,
  /** A shape that keeps following a P wave is conducted, however wide: a bundle-branch block. */
  Conducted = 12,
  /** Noise makes odd shapes. */
  Clutter = 13,
  /** How many beats the habits rest on. */
  Known = 14,
  /** A shape that is as common as the normal one is likelier conducted. */
  Common = 15,
}
export const VENTRICULAR_FEATURES = 16;
export const VENTRICULAR_UNITS = 6;

/** Of ventricular fibrillation, over two seconds. Those of the signal are means over the leads. */
export enum FibrillationFeature {
  Constant = 0,
  OneLead = 1,
  SteadyBeats = 2,
  /** What is left when the wave is added to itself half a cycle later. */
  Leakage = 3,
  Level = 4,
  Loud = 5,
  /** The mean step against the mean level. */
  Frequency = 6,
  /** The mean bend against the mean step. */
  Roughness = 7,
  Rough = 8,
  /** The steps' mean square against their mean. */
  Spikiness = 9,
  /** The loudest half second against the faintest. */
  Unevenness = 10,
  /** How far the wave moves in 64, 128 and 256 ms, against its level. */
  NearChange = 11,
  MiddleChange = 12,
  FarChange = 13,
  /** Under 3 Hz, where movement and breathing are. */
  Slow = 14,
}
export const FIBRILLATION_FEATURES = 15;
