// Checks one block and reads its header.

import {
  BLOCK_BYTES,
  BLOCK_MAGIC,
  BlockKind,
  BODY_AT,
  BODY_BYTES,
  BYTE_COUNT_AT,
  CARD_VERSION,
  CRC_AT,
  FIRST_PERIOD_AT,
  HAS_PACE,
  HAS_SAMPLES,
  IS_FILTERED,
  KIND_AT,
  KIND_MASK,
  LEADS_MASK,
  LEADS_SHIFT,
  MAGIC_AT,
  MAX_BLOCK_PERIODS,
  NUMBER_AT,
  PERIODS_AT,
  VERSION_AT,
} from "../../assembly/contract/card.js";
import { MAX_PERIODS } from "../../assembly/contract/signal.js";
import { viewOf } from "../base/bytes.js";

export interface Block {
  readonly kind: BlockKind;
  readonly leads: number;
  readonly hasSamples: boolean;
  readonly hasPace: boolean;
  readonly isFiltered: boolean;
  readonly number: number;
  readonly firstPeriod: number;
  readonly periods: number;
  /** The bytes of notes in a timeline block, or the length of an attachment. */
  readonly byteCount: number;
  readonly body: Uint8Array;
}

/** Why bytes are not a block: never written, spoilt, or of a format version after ours. */
export type NotABlock = "erased" | "damaged" | "newer";

/** Row `n` is what a byte adds to the CRC with `n` more bytes behind it. */
const CRC_TABLE = new Int32Array(4 * 256);
for (let at = 0; at < CRC_TABLE.length; at++) {
  let crc = at < 256 ? at : CRC_TABLE[at - 256];
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  CRC_TABLE[at] = crc;
}

/** The CRC-32 of zlib, of the first `length` bytes. */
export function crc32(bytes: Uint8Array, length: number): number {
  const table = CRC_TABLE;
  let crc = -1;
  let at = 0;
  for (; at + 3 < length; at += 4) {
    crc =
      table[768 + ((crc ^ bytes[at]) & 255)] ^
      table[512 + (((crc >> 8) ^ bytes[at + 1]) & 255)] ^
      table[256 + (((crc >> 16) ^ bytes[at + 2]) & 255)] ^
      table[((crc >> 24) ^ bytes[at + 3]) & 255];
  }
  for (; at < length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** The checksum that a block's last four bytes should hold. */
export function checksumOf(block: Uint8Array): number {
  return crc32(block, CRC_AT);
}

/** The format version that the bytes claim, if they begin like a block of any version. */
export function claimedVersion(bytes: Uint8Array): number | undefined {
  const hasMagic =
    bytes.length > VERSION_AT && viewOf(bytes).getUint16(MAGIC_AT, true) === BLOCK_MAGIC;
  return hasMagic ? bytes[VERSION_AT] : undefined;
}

/** A prepared card is mostly this, so it is a plain loop. */
export function isErased(bytes: Uint8Array): boolean {
  const first = bytes[0];
  for (let at = 1; at < bytes.length; at++) if (bytes[at] !== first) return false;
  return first === 0xff || first === 0;
}

export function parseBlock(bytes: Uint8Array): Block | NotABlock {
  const version = claimedVersion(bytes);
  if (version === undefined) return isErased(bytes) ? "erased" : "damaged";
  const view = viewOf(bytes);
  if (bytes.length < BLOCK_BYTES || view.getUint32(CRC_AT, true) !== checksumOf(bytes))
    return "damaged";
  if (version > CARD_VERSION) return "newer";
  const flags = bytes[KIND_AT];
  const block: Block = {
    kind: flags & KIND_MASK,
    leads: (flags >> LEADS_SHIFT) & LEADS_MASK,
    hasSamples: (flags & HAS_SAMPLES) !== 0,
    hasPace: (flags & HAS_PACE) !== 0,
    isFiltered: (flags & IS_FILTERED) !== 0,
    number: view.getUint32(NUMBER_AT, true),
    firstPeriod: view.getUint32(FIRST_PERIOD_AT, true),
    periods: view.getUint16(PERIODS_AT, true),
    byteCount: view.getUint16(BYTE_COUNT_AT, true),
    body: bytes.subarray(BODY_AT, CRC_AT),
  };
  const isSound =
    version > 0 &&
    block.kind in BlockKind &&
    block.leads > 0 &&
    block.firstPeriod <= MAX_PERIODS &&
    block.periods <= MAX_BLOCK_PERIODS &&
    block.byteCount <= BODY_BYTES;
  return isSound ? block : "damaged";
}
