// Small files that people type, as their editors save them.

import type { ByteSource } from "./bytes.js";
import { InputError } from "./errors.js";

const MAX_BYTES = 4 << 20;

/** UTF-16 shows by its byte-order mark, or by the zero beside its first character. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  return (first === 0xfe && second === 0xff) || first === 0 ? "utf-16be" : "utf-8";
}

/** The whole text, without its byte-order mark. `kind` says what it should be, such as "a scenario". */
export function settingsText(source: ByteSource, kind: string): string {
  if (source.size > MAX_BYTES) throw new InputError(source.name, `it is too large to be ${kind}`);
  const bytes = source.read(0, source.size);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}
