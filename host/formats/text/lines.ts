// A text file as blocks of whole lines, whatever its encoding and line ends.

import type { ByteSource } from "../../base/bytes.js";
import { encodingOf } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { MAX_LINE_CHARACTERS } from "../limits.js";

/** No more than the longest line, so that only a line that spans two reads can be too long. */
const READ_BYTES = MAX_LINE_CHARACTERS;
/** A heading in quotes that a spreadsheet has wrapped. */
const WRAPPED_HEADING = /(?<=^|[,;\t])("[^"\n,;\t]{1,80})\n([^"\n]{1,80}")(?=$|[,;\t])/gm;

/** Lines end in `\n` alone. Only the file's last may lack it. */
export function* lineBlocks(source: ByteSource): Generator<string> {
  const decoder = new TextDecoder(encodingOf(source.read(0, READ_BYTES)));
  let rest = "";
  for (let at = 0; at < source.size; at += READ_BYTES) {
    const isLast = at + READ_BYTES >= source.size;
    let text = rest + decoder.decode(source.read(at, READ_BYTES), { stream: !isLast });
    const firstEnd = text.search(/[\r\n]/);
    if ((firstEnd < 0 ? text.length : firstEnd) > MAX_LINE_CHARACTERS) {
      const cause = `a line near byte ${at} is longer than the limit of ${MAX_LINE_CHARACTERS} characters`;
      throw new InputError(source.name, `${cause}; a recording needs a row for each sample`);
    }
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
