// Reads a small text file as editors on any system save it.

import type { ByteSource } from "./bytes.js";
import { InputError } from "./errors.js";

/** A byte-order mark says so; without one, the zero byte beside the first Latin letter does. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** UTF-8 or UTF-16. The letters of another code page come out as U+FFFD. */
export function readText(source: ByteSource, maxBytes: number): string {
  if (source.size > maxBytes)
    throw new InputError(source.name, `too large: ${source.size} bytes, of at most ${maxBytes}`);
  const bytes = source.read(0, source.size);
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes);
  if (text.includes("\0")) throw new InputError(source.name, "this is not a text file");
  return text;
}
