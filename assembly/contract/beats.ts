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
}

/** No beat is reported later than this after its R peak: 2 s. */
export const MAX_DECISION_PERIODS = 500;

/** The signals that `stage` shows. */
export enum Stage {
  Edge = 0,
  Threshold = 1,
}
