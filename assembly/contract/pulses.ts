export enum Chamber {
  Unknown = 0,
  Atrial = 1,
  Ventricular = 2,
}

/** A pulse note is stamped with the period that holds the leading edge. */
export enum PulseField {
  OffsetMicros = 0,
  AmplitudeMicrovolts = 1,
  WidthMicros = 2,
  /** The lead in which the pulse is strongest, from 0. */
  Lead = 3,
  Chamber = 4,
}
