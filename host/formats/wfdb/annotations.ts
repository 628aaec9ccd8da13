// Reads WFDB annotation files in the MIT format, as annot(5) describes it, or in the AHA's.

import { type ByteSource, viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { ahaEntries, isAha } from "./aha-annotations.js";

export interface Annotation {
  readonly seconds: number;
  /** The mnemonic, such as `N`, `V`, `+` or `(`. */
  readonly symbol: string;
  readonly subtype: number;
  readonly channel: number;
  readonly number: number;
  /** Such as a rhythm's name: `(AFIB`. */
  readonly text: string;
}

/** The mnemonics by code; a space has none. */
export const SYMBOLS = ' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r';

export enum PseudoCode {
  Skip = 59,
  Number = 60,
  Subtype = 61,
  Channel = 62,
  Text = 63,
}

const MAX_FILE_BYTES = 1 << 28;

/** `rateHz` is the record's frame rate, which the times count in unless the file says otherwise. */
export function readAnnotations(source: ByteSource, rateHz: number): Annotation[] {
  if (source.size > MAX_FILE_BYTES)
    throw new InputError(source.name, "too large for an annotation file");
  const bytes = source.read(0, source.size);
  if (isAha(bytes)) {
    return Array.from(ahaEntries(source.name, bytes), ({ ticks, ...entry }) => ({
      ...entry,
      seconds: ticks / rateHz,
      channel: 0,
      number: 0,
    }));
  }
  const view = viewOf(bytes);
  const found: { -readonly [Key in keyof Annotation]: Annotation[Key] }[] = [];
  let last = { seconds: 0, symbol: "", subtype: 0, channel: 0, number: 0, text: "" };
  let ticks = 0;
  let tickHz = rateHz;
  let at = 0;
  const take = (count: number): number => {
    if (at + count > bytes.length) {
      throw new InputError(source.name, `the annotation at byte ${at} is cut short`);
    }
    at += count;
    return at - count;
  };
  while (at < bytes.length) {
    const word = view.getUint16(take(2), true);
    const code = word >> 10;
    const value = word & 1023;
    if (word === 0) break;
    if (code === PseudoCode.Skip)
      ticks += (view.getInt16(take(2), true) << 16) | view.getUint16(take(2), true);
    else if (code === PseudoCode.Number) last.number = (value << 24) >> 24;
    else if (code === PseudoCode.Subtype) last.subtype = (value << 24) >> 24;
    else if (code === PseudoCode.Channel) last.channel = value & 255;
    else if (code === PseudoCode.Text) {
      const start = take(value + (value & 1));
      last.text = new TextDecoder().decode(bytes.subarray(start, start + value)).split("\0")[0];
      const resolution = Number(/^## time resolution: (\S+)/.exec(last.text)?.[1]);
      if (resolution > 0) tickHz = resolution;
    } else {
      ticks += value;
      last = {
        ...last,
        seconds: ticks / tickHz,
        symbol: SYMBOLS[code] ?? " ",
        subtype: 0,
        text: "",
      };
      if (code > 0) found.push(last);
    }
  }
  return found.filter(({ symbol, text }) => symbol !== '"' || !text.startsWith("## "));
}
