// Reads a small text file as editors on any system save it.

import type { ByteSource } from "./bytes.js";
import { decodeText } from "./encoding.js";
import { InputError } from "./errors.js";

export function readText(source: ByteSource, maxBytes: number): string {
  if (source.size > maxBytes)
    throw new InputError(source.name, `too large: ${source.size} bytes, of at most ${maxBytes}`);
  const text = decodeText(source.read(0, source.size));
  if (text.includes("\0")) throw new InputError(source.name, "this is not a text file");
  return text;
}
