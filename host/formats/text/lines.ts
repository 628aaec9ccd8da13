// A text file as blocks of whole lines, whatever its encoding and line ends.

import type { ByteSource } from "../../base/bytes.js";
import { encodingOf } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { MAX_HEADER_BYTES, MAX_ROW_CHARACTERS } from "../limits.js";

/** A file's text, perhaps rewritten on the way. */
export interface Text {
  readonly name: string;
  /** Whole lines, which end in `\n` alone. Only the file's last may lack it. */
  blocks(): Generator<string>;
  /** Where the cells carried their units: some rows as they were, with no space before a unit. */
  readonly rowsWithUnits?: readonly string[];
}

const READ_BYTES = 1 << 16;
/** So many rows, and no more than so many characters of them, show what a file is. */
export const HEAD_ROWS = 4000;
export const HEAD_CHARACTERS = 2 * MAX_HEADER_BYTES;
/** A heading in quotes that a spreadsheet has wrapped. */
const WRAPPED_HEADING = /(?<=^|[,;\t])("[^"\n,;\t]{1,80})\n([^"\n]{1,80}")(?=$|[,;\t])/gm;

function* lineBlocks(source: ByteSource): Generator<string> {
  const decoder = new TextDecoder(encodingOf(source.read(0, READ_BYTES)));
  let rest = "";
  for (let at = 0; at < source.size; at += READ_BYTES) {
    const isLast = at + READ_BYTES >= source.size;
    const fresh = decoder.decode(source.read(at, READ_BYTES), { stream: !isLast });
    let text = rest + fresh;
    if (text.length > MAX_ROW_CHARACTERS) {
      const cause = `a line near byte ${at} is longer than the limit of ${MAX_ROW_CHARACTERS} characters`;
      throw new InputError(source.name, `${cause}; give each sample a row of its own`);
    }
    rest = text;
    if (!isLast && !/[\r\n]/.test(fresh)) continue;
    // A carriage return at the very end waits, as its line feed may follow.
    if (text.includes("\r"))
      text = text.replace(isLast ? /\r\r?\n|\r/g : /\r\r?\n|\r(?!\r?$)/g, "\n");
    if (at === 0) text = text.replace(WRAPPED_HEADING, "$1 $2");
    // DOS ended a file with control-Z, and a logger's card may pad it with zeros.
    let end = isLast ? text.length : text.lastIndexOf("\n") + 1;
    while (isLast && (text[end - 1] === "\0" || text[end - 1] === "\x1a")) end--;
    rest = text.slice(end);
    if (end > 0) yield text.slice(0, end);
  }
}

export function textOf(source: ByteSource): Text {
  return { name: source.name, blocks: () => lineBlocks(source) };
}

/** At most `count` lines from the later half of a file's head, which lies well inside its rows. */
export function innerLines(lines: readonly string[], count: number): string[] {
  return lines.slice(lines.length >> 1).slice(-count);
}

export function linesIn(block: string): string[] {
  return (block.endsWith("\n") ? block.slice(0, -1) : block).split("\n");
}

/** Each line with its number from 1. */
export function* numberedLines(text: Text): Generator<[line: string, number: number]> {
  let number = 0;
  for (const block of text.blocks()) for (const line of linesIn(block)) yield [line, ++number];
}

/** The text that is made of the lines that `lines` gives, on each pass anew. */
export function textOfLines(name: string, lines: () => Iterable<string>): Text {
  function* blocks(): Generator<string> {
    let block = "";
    for (const line of lines()) {
      block += `${line}\n`;
      if (block.length < READ_BYTES) continue;
      yield block;
      block = "";
    }
    if (block !== "") yield block;
  }
  return { name, blocks };
}

/** The first lines, up to enough of those that `counts`. */
export function headOf(text: Text, counts: (line: string) => boolean): string[] {
  let lines: string[] = [];
  let characters = 0;
  let rows = 0;
  for (const block of text.blocks()) {
    const fresh = linesIn(block);
    lines = lines.concat(fresh);
    characters += block.length;
    rows += fresh.filter(counts).length;
    if (rows >= HEAD_ROWS || characters > HEAD_CHARACTERS) break;
  }
  return lines;
}
