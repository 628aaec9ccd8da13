// The file that a Pico takes by drag and drop, and the checksum that its boot ROM asks for.

import { decodeBlock, encodeBlock, familyID, UF2Flags } from "uf2";
import { joinBytes, viewOf } from "../../../base/bytes.js";
import { msbFirstCrc } from "../../../base/crc.js";

export const BOOT2_BYTES = 256;
const FAMILY = familyID("Raspberry Pi RP2040") ?? 0;
const FLASH_ADDRESS = 0x1000_0000;
const PAGE_BYTES = 256;
/** The boot ROM erases by these, and erratum RP2040-E14 is about those that are not filled. */
const ERASE_BYTES = 4096;
const UF2_BLOCK_BYTES = 512;

/** What the loader's last four bytes must hold: the CRC-32 of MPEG-2. */
export function boot2ChecksumOf(boot2: Uint8Array): number {
  return msbFirstCrc(boot2.subarray(0, BOOT2_BYTES - 4), 32, 0x04c1_1db7, -1);
}

/** `binary` is the flash from its start, with room left for the checksum. */
export function uf2Of(binary: Uint8Array): Uint8Array {
  const flash = new Uint8Array(Math.ceil(binary.length / ERASE_BYTES) * ERASE_BYTES);
  flash.set(binary);
  viewOf(flash).setUint32(BOOT2_BYTES - 4, boot2ChecksumOf(flash), true);
  const totalBlocks = flash.length / PAGE_BYTES;
  return joinBytes(
    Array.from({ length: totalBlocks }, (_, blockNumber) =>
      encodeBlock({
        flags: UF2Flags.familyIDPresent,
        boardFamily: FAMILY,
        flashAddress: FLASH_ADDRESS + blockNumber * PAGE_BYTES,
        payload: flash.subarray(blockNumber * PAGE_BYTES, (blockNumber + 1) * PAGE_BYTES),
        blockNumber,
        totalBlocks,
      }),
    ),
  );
}

/** The flash as the boot ROM leaves it, which ignores blocks that are for another chip. */
export function flashOf(uf2: Uint8Array): Uint8Array {
  const flash = new Uint8Array((uf2.length / UF2_BLOCK_BYTES) * PAGE_BYTES).fill(0xff);
  for (let at = 0; at < uf2.length; at += UF2_BLOCK_BYTES) {
    const block = decodeBlock(uf2.slice(at, at + UF2_BLOCK_BYTES));
    if (block.boardFamily === FAMILY && block.payload.length === PAGE_BYTES)
      flash.set(block.payload, block.flashAddress - FLASH_ADDRESS);
  }
  return flash;
}
