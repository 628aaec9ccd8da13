// Files inside gzip. They are unpacked whole, since every reader jumps about in its file.

import { type ByteSource, type FileStore, memorySource, viewOf } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { crc32 } from "../card/block.js";
import { gunzip } from "./inflate.js";
import { readWhole } from "./limits.js";

/** A member ends in the CRC-32 of its contents and their length. */
const TRAILER_BYTES = 8;

/** A WFDB signal file may begin with any bytes. */
function isGzip(source: ByteSource): boolean {
  return (
    source.size > TRAILER_BYTES &&
    source.read(0, 3).join() === "31,139,8" &&
    !/\.dat$/i.test(source.name)
  );
}

/** As `store`, but a file is unpacked if it is in gzip, and `NAME.gz` stands in for a missing `NAME`. */
export function unpacking(store: FileStore): FileStore {
  const held = new Map<string, ByteSource>();
  const unpack = (source: ByteSource): ByteSource => {
    const packed = readWhole(source);
    const heldBytes = [...held.values()].reduce((sum, { size }) => sum + size, 0);
    const bytes = gunzip(source.name, packed, heldBytes);
    const trailer = viewOf(packed.subarray(-TRAILER_BYTES));
    const last = bytes.subarray(Math.max(bytes.length - trailer.getUint32(4, true), 0));
    if (crc32(last, last.length) !== trailer.getUint32(0, true))
      throw new InputError(source.name, "its compressed data are damaged or cut short");
    return memorySource(source.name, bytes);
  };
  return {
    open(path) {
      const source = store.open(path) ?? store.open(`${path}.gz`);
      if (!source || !isGzip(source)) return source;
      const unpacked = held.get(source.name) ?? unpack(source);
      held.set(source.name, unpacked);
      return unpacked;
    },
  };
}
