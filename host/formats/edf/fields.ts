// The layout of an EDF header (Kemp et al. 1992; Kemp and Olivan 2003), which BDF shares.

/** Each field's width in bytes, in order. */
export const FILE_FIELDS = {
  version: 8,
  patient: 80,
  recording: 80,
  startDate: 8,
  startTime: 8,
  headerBytes: 8,
  reserved: 44,
  recordCount: 8,
  recordSeconds: 8,
  signalCount: 4,
} as const;

/** Each of these stands once for every signal before the next begins. */
export const SIGNAL_FIELDS = {
  label: 16,
  transducer: 80,
  unit: 8,
  physicalMin: 8,
  physicalMax: 8,
  digitalMin: 8,
  digitalMax: 8,
  prefiltering: 80,
  samplesPerRecord: 8,
  reserved: 32,
} as const;

export type FileFields = Record<keyof typeof FILE_FIELDS, string>;
export type SignalFields = Record<keyof typeof SIGNAL_FIELDS, string>;

/** The size of the file's fields together, and of each signal's. */
export const PART_BYTES = 256;
export const BDF_VERSION = "\xffBIOSEMI";
export const ANNOTATIONS_LABEL = /^[EB]DF Annotations$/i;
/** These end an annotation's onset, when a duration follows, and each of its texts. */
export const DURATION_MARK = "\x15";
export const TEXT_MARK = "\x14";
/** The annotation that marks where padding begins in the last data record. */
export const END_TEXT = "Recording ends";
/** EDF has no missing value, so our own files declare one in the prefiltering field. */
export const MISSING_NOTE = "Digital minimum means no sample";
/** A label gains `ECG ` and may be cut, so our own files give the name after this, as the transducer. */
export const LEAD_NOTE = "ECG electrode, lead ";
/** What anonymisers, and writers that know no date, put in its place. */
export const UNKNOWN_DATE = "01.01.85";
/**
 * Our files give the start's fraction of a second in the recording field. EDF+ would have it as the
 * first record's onset, but readers that ignore that then show every annotation late by as much.
 */
export const FRACTION_KEY = "Start_fraction_s=";

const NUMBER_WIDTH = 8;

export function numberField(value: number): string {
  const whole = String(Math.trunc(Math.abs(value))).length + (value < 0 ? 1 : 0);
  return String(Number(value.toFixed(Math.max(0, NUMBER_WIDTH - whole - 1))));
}
