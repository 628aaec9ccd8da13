export enum Chamber {
  Unknown = 0,
  Atrial = 1,
  Ventricular = 2,
}

/** Whether the current returns to the pacemaker's can, or to a ring beside the lead's tip. */
export enum Electrodes {
  Bipolar = 0,
  Unipolar = 1,
}

/** A pulse note is stamped with the period that holds the leading edge. */
export enum PulseField {
  OffsetMicros = 0,
  AmplitudeMicrovolts = 1,
  WidthMicros = 2,
  /** The lead in which the pulse is strongest, from 0. */
  Lead = 3,
  Chamber = 4,
  Electrodes = 5,
  /** 1 for the second pulse of a biventricular pair, or else 0. */
  SecondOfPair = 6,
}
