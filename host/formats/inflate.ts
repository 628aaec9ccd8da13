// Unpacks a deflated stream, within the limit on what is held.

import { Gunzip, Inflate } from "fflate";
import { joinBytes } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { checkHeldSize } from "./limits.js";

/** Small, because a flat signal unpacks to a thousand times its size. */
const PUSH_BYTES = 1 << 14;

/** `heldBytes` of the same recording are in memory already. */
function unpack(
  Stream: typeof Inflate | typeof Gunzip,
  file: string,
  packed: Uint8Array,
  heldBytes: number,
): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = heldBytes;
  const stream = new Stream((part: Uint8Array) => {
    parts.push(part);
    size += part.length;
  });
  for (let at = 0; at < packed.length; at += PUSH_BYTES) {
    try {
      stream.push(packed.subarray(at, at + PUSH_BYTES), at + PUSH_BYTES >= packed.length);
    } catch {
      throw new InputError(file, "its compressed data are damaged or cut short");
    }
    checkHeldSize(file, size);
  }
  return joinBytes(parts);
}

export function inflate(file: string, packed: Uint8Array, heldBytes = 0): Uint8Array {
  return unpack(Inflate, file, packed, heldBytes);
}

export function gunzip(file: string, packed: Uint8Array, heldBytes: number): Uint8Array {
  return unpack(Gunzip, file, packed, heldBytes);
}
