import { Ints } from "../dsp/arrays";

/** The remainders of the 16 nibbles: 64 bytes of table where a byte at a time would need 1 KiB. */
// biome-ignore format: a table
const NIBBLES = changetype<Ints>(memory.data<u32>([
  0x00000000, 0x1db71064, 0x3b6e20c8, 0x26d930ac, 0x76dc4190, 0x6b6b51f4, 0x4db26158, 0x5005713c,
  0xedb88320, 0xf00f9344, 0xd6d6a3e8, 0xcb61b38c, 0x9b64c2b0, 0x86d3d2d4, 0xa00ae278, 0xbdbdf21c,
]));

/** The CRC-32 of zlib and Ethernet, over the bytes of `length` words. */
export function crc32(words: Ints, length: i32): u32 {
  let crc = -1;
  for (let index = 0; index < length; index++) {
    crc ^= words.get(index);
    for (let nibble = 0; nibble < 8; nibble++) crc = (crc >>> 4) ^ NIBBLES.get(crc & 15);
  }
  return <u32>~crc;
}
