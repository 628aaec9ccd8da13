import {
  BLOCK_BYTES,
  BLOCK_MAGIC,
  BODY_AT,
  BYTE_COUNT_AT,
  CARD_VERSION,
  CRC_AT,
  FIRST_PERIOD_AT,
  KIND_AT,
  LEADS_SHIFT,
  MAGIC_AT,
  NUMBER_AT,
  PERIODS_AT,
  VERSION_AT,
} from "../contract/card";
import { Bytes, Ints } from "../dsp/arrays";
import { leads } from "../settings";
import { crc32 } from "./crc";

const BLOCK_WORDS = BLOCK_BYTES / 4;

/** One card block in memory; `contract/card.ts` draws its layout. */
@unmanaged
export class Block {
  @inline static at(address: usize): Block {
    return changetype<Block>(address);
  }

  @inline get address(): usize {
    return changetype<usize>(this);
  }

  @inline get body(): Bytes {
    return Bytes.at(this.address + BODY_AT);
  }

  @inline get firstPeriod(): i32 {
    return load<i32>(this.address, FIRST_PERIOD_AT);
  }

  @inline get periods(): i32 {
    return load<u16>(this.address, PERIODS_AT);
  }

  @inline set periods(count: i32) {
    store<u16>(this.address, count, PERIODS_AT);
  }

  @inline get byteCount(): i32 {
    return load<u16>(this.address, BYTE_COUNT_AT);
  }

  @inline set byteCount(count: i32) {
    store<u16>(this.address, count, BYTE_COUNT_AT);
  }

  @inline get endPeriod(): i32 {
    return this.firstPeriod + this.periods;
  }

  /** Any index is safe: it is taken modulo the block's length. */
  word(index: i32): i32 {
    return Ints.at(this.address).get(index & (BLOCK_WORDS - 1));
  }

  /** Writes the header of an empty block. `kind` may carry the flags of the kind byte. */
  begin(kind: i32, firstPeriod: i32): void {
    this.periods = 0;
    this.byteCount = 0;
    store<u16>(this.address, BLOCK_MAGIC, MAGIC_AT);
    store<u8>(this.address, CARD_VERSION, VERSION_AT);
    store<u8>(this.address, kind | (leads << LEADS_SHIFT), KIND_AT);
    store<i32>(this.address, firstPeriod, FIRST_PERIOD_AT);
  }

  copyFrom(source: Block): void {
    const words = Ints.at(this.address);
    for (let index = 0; index < BLOCK_WORDS; index++) words.set(index, source.word(index));
  }

  seal(number: i32): void {
    store<i32>(this.address, number, NUMBER_AT);
    store<u32>(this.address, crc32(Ints.at(this.address), CRC_AT / 4), CRC_AT);
  }
}
