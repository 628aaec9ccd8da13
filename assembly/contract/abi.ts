/** Raised when the ABI gains a function, a setting or a status. None is ever taken away. */
export const ABI_VERSION = 3;

/** What a call returns. Errors are negative, and leave the recorder as it was. */
export enum Status {
  Ok = 0,
  /** Work remains: take the waiting blocks and call again. */
  Again = 1,
  UnknownSetting = -1,
  OutOfRange = -2,
  /** The call needs a running recorder and it is stopped, or the reverse. */
  WrongState = -3,
  /** One converter is so far ahead of the other that its queue is full. */
  InputFull = -4,
  BadProgram = -5,
  /** The card is full or the clock has run out; the recording has ended cleanly. */
  CardFull = -6,
}

/** The keys of `configure`. */
export enum Setting {
  Leads = 0,
  Detector = 1,
  /** 0 when only the 250 Hz converter is fed: no pulses, pace channel or captures. */
  FastPath = 2,
  /** 0 to leave the samples off the card and keep only what was found in them. */
  StoreSamples = 3,
  CaptureSecondsPerHour = 4,
  /** The card's size in blocks. */
  CapacityBlocks = 5,
  /** After a restart: the number of the next block, which is the count of blocks on the card. */
  FirstBlock = 6,
  /** After a restart: the periods since the recording began, by the board's own clock. */
  FirstPeriod = 7,
  /** After a restart: the number of the next capture. */
  FirstCapture = 8,
  /** 1 to store the record through the pulse-preserving filter instead of raw. */
  RecordFilter = 9,
  /** 1 when only the 8 kHz converter is fed: the firmware derives the 250 Hz stream from it. */
  Converters = 10,
  /** After a restart: 1 if the board has no clock, and `FirstPeriod` is only the least it can be. */
  UnknownGap = 11,
}
export const SETTING_COUNT = 12;

export enum Detector {
  Default = 0,
  Beliaev = 1,
}

/** The byte strings that `attachByte` builds and the card repeats. */
export enum Attachment {
  /** Describes the recording to its reader. The firmware does not look inside. */
  Label = 0,
  /** The trigger table. */
  Program = 1,
}
export const ATTACHMENT_COUNT = 2;
