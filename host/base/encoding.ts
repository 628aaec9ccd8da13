// The encoding of text that does not declare one.

const MARKS: readonly (readonly [string, readonly number[]])[] = [
  ["utf-32", [0xff, 0xfe, 0, 0]],
  ["utf-32", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
  ["utf-8", [0xef, 0xbb, 0xbf]],
];

/** Enough of a file's start to tell UTF-16 by its zero bytes. */
const SNIFF_BYTES = 512;

function isUtf8(head: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(head, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/**
 * A label for `TextDecoder`, or `utf-32`, which it lacks. Digits are the same in every legacy code
 * page, so a wrong guess among them can only misspell a name.
 */
export function encodingOf(head: Uint8Array): string {
  const marked = MARKS.find(([, mark]) => mark.every((byte, at) => head[at] === byte));
  if (marked) return marked[0];
  const start = head.subarray(0, SNIFF_BYTES);
  const [even, odd] = [0, 1].map(
    (parity) => start.filter((byte, at) => byte === 0 && at % 2 === parity).length,
  );
  if (odd > start.length / 4 && even < odd / 8) return "utf-16le";
  if (even > start.length / 4 && odd < even / 8) return "utf-16be";
  if (isUtf8(head)) return "utf-8";
  // Western text has an accent here and there; Cyrillic has whole words of high bytes.
  const isCyrillic = head.some((_, at) => [0, 1, 2].every((next) => head[at + next] >= 0xc0));
  return isCyrillic ? "windows-1251" : "windows-1252";
}

export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  return new TextDecoder(encoding === "utf-32" ? "utf-8" : encoding).decode(bytes);
}

/** A field of a binary header, which writers pad with spaces or with zeros. */
export function fieldText(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  const field = end < 0 ? bytes : bytes.subarray(0, end);
  return decodeText(field).trim();
}
