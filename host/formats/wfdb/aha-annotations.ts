// The AHA Database's annotation files, which WFDB reads wherever it takes one of its own.

import { viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";

/** A zero, a letter, the time's high and low halves, a serial number, a subtype, a code and a text. */
const ENTRY_BYTES = 16;
const PADDING = 0xff;
const TEXT_AT = 10;

/** WFDB's mnemonic for each letter. */
const SYMBOLS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([..."EFNQV[]"].map((letter) => [letter, letter])),
  O: '"',
  P: "/",
  R: "r",
  U: "~",
};

/** The test is WFDB's. A bracket's byte there is a common start of its own format. */
export function isAha(bytes: Uint8Array): boolean {
  return bytes[0] === 0 && /[EFNOPQRUV]/.test(String.fromCharCode(bytes[1]));
}

export function* ahaEntries(
  name: string,
  bytes: Uint8Array,
): Generator<{ ticks: number; symbol: string; subtype: number; text: string }> {
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length && bytes[at] !== PADDING; at += ENTRY_BYTES) {
    if (at + ENTRY_BYTES > bytes.length)
      throw new InputError(name, `the annotation at byte ${at} is cut short`);
    const symbol = SYMBOLS[String.fromCharCode(bytes[at + 1])];
    if (!symbol) continue;
    yield {
      ticks: (view.getInt16(at + 2, true) << 16) | view.getUint16(at + 4, true),
      symbol,
      // A bare `U` says that no lead can be read.
      subtype: view.getInt8(at + 8) || (symbol === "~" ? -1 : 0),
      text: String.fromCharCode(...bytes.subarray(at + TEXT_AT, at + ENTRY_BYTES)).split("\0")[0],
    };
  }
}
