// Writes WFDB annotation files in the MIT format, as annot(5) describes it.

import { type Annotation, PseudoCode, SYMBOLS } from "./annotations.js";

export type NewAnnotation = Pick<Annotation, "seconds" | "symbol"> & Partial<Annotation>;

const MAX_STEP = 1023;
const MAX_SKIP = 2 ** 31 - 1;
const MAX_TEXT_BYTES = 255;
const PIECE_BYTES = 1 << 16;

/** The file's bytes. Times are rounded to samples at `rateHz`; the list may be in any order. */
export function* annotationBytes(
  annotations: readonly NewAnnotation[],
  rateHz: number,
): Generator<Uint8Array> {
  let bytes: number[] = [];
  const word = (value: number): void => void bytes.push(value & 255, (value >> 8) & 255);
  const entry = (code: number, value: number): void => word((code << 10) | (value & MAX_STEP));
  const encoder = new TextEncoder();
  const textBytes = new Uint8Array(MAX_TEXT_BYTES);
  const aux = (text: string): void => {
    const { written } = encoder.encodeInto(text, textBytes);
    entry(PseudoCode.Text, written);
    bytes.push(...textBytes.subarray(0, written));
    if (written % 2 === 1) bytes.push(0);
  };
  const skip = (ticks: number): void => {
    entry(PseudoCode.Skip, 0);
    word(ticks >>> 16);
    word(ticks);
  };
  // The rate lets the file stand beside a record of another. A null annotation ends such notes,
  // and takes a step back and forth, as a word of zeros would end the file.
  entry(SYMBOLS.indexOf('"'), 0);
  aux(`## time resolution: ${Number(rateHz.toPrecision(12))}`);
  skip(-1);
  entry(0, 1);
  let last = { tick: 0, channel: 0, number: 0 };
  for (const annotation of annotations.toSorted((a, b) => a.seconds - b.seconds)) {
    const { seconds, symbol, subtype = 0, channel = 0, number = 0, text = "" } = annotation;
    const code = SYMBOLS.indexOf(symbol);
    if (code < 1) throw new Error(`"${symbol}" is not a WFDB annotation`);
    const tick = Math.max(0, Math.round(seconds * rateHz));
    let step = tick - last.tick;
    for (; step > MAX_STEP; step -= Math.min(step, MAX_SKIP)) skip(Math.min(step, MAX_SKIP));
    entry(code, step);
    if (subtype !== 0) entry(PseudoCode.Subtype, subtype);
    if (channel !== last.channel) entry(PseudoCode.Channel, channel);
    if (number !== last.number) entry(PseudoCode.Number, number);
    if (text !== "") aux(text);
    last = { tick, channel, number };
    if (bytes.length >= PIECE_BYTES) {
      yield Uint8Array.from(bytes);
      bytes = [];
    }
  }
  word(0);
  yield Uint8Array.from(bytes);
}
