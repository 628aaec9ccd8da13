// The header of the ISHNE Holter Standard Output File Format (Badilini 1998). It is little-endian.

import { msbFirstCrc } from "../../base/crc.js";

export const MAGIC = "ISHNE1.0";
/** The magic number, the checksum and the fixed block. The variable block follows. */
export const FIXED_BYTES = 522;
export const MAX_ISHNE_LEADS = 12;
/** In a field that does not apply or is not known. */
export const ABSENT = -9;

/** Offsets in bytes. */
export enum Field {
  Checksum = 8,
  /** These four have 32 bits; all others are of 16 bits, or text. */
  VariableBytes = 10,
  SampleCount = 14,
  VariableOffset = 18,
  SamplesOffset = 22,
  Version = 26,
  /** Day, month and year. */
  BirthDate = 132,
  RecordDate = 138,
  FileDate = 144,
  /** Hours, minutes and seconds. */
  StartTime = 150,
  LeadCount = 156,
  /** Twelve of each. */
  LeadCodes = 158,
  LeadQualities = 182,
  NanovoltsPerCount = 206,
  Pacemaker = 230,
  RecorderType = 232,
  RateHz = 272,
}

export enum PacemakerCode {
  None = 0,
  UnknownType = 1,
  SingleUnipolar = 2,
  DualUnipolar = 3,
  SingleBipolar = 4,
  DualBipolar = 5,
}

/** By code. The first two are an unknown lead and a generic bipolar one. */
export const LEAD_NAMES = ",,X,Y,Z,I,II,III,aVR,aVL,aVF,V1,V2,V3,V4,V5,V6,ES,AS,AI".split(",");

/** Our files keep what the fixed block has no room for in lines of the variable block. */
export const LEAD_LINE = "Lead name: ";
export const START_LINE = "Start time: ";

/** CRC-CCITT of a whole header from after its checksum. */
export function checksumOf(header: Uint8Array): number {
  return msbFirstCrc(header.subarray(Field.VariableBytes), 16, 0x1021, 0xffff);
}
