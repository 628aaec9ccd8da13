// A variable of a MATLAB file, or an array inside one.

import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { type NumberType, numberReader, widthOf } from "../numbers.js";

export interface Matrix {
  /** As MATLAB would be asked for it: `ecg`, `data.fs` or `leads{2}`. */
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  /** `count` values from `first` on, `step` apart. They are counted down each column in turn. */
  read(first: number, count: number, step?: number): Float64Array;
}

/** The rows of a character array, or the strings of a cell array. */
export interface Texts {
  readonly name: string;
  readonly texts: readonly string[];
}

export type Variable = Matrix | Texts;

/** Where an array's numbers lie. */
export interface Numbers {
  readonly source: ByteSource;
  readonly offset: number;
  readonly type: NumberType;
  readonly isLittleEndian: boolean;
}

/** Arrays in all, with those inside structures and cells. */
export const MAX_ARRAYS = 50_000;
/** A longer text is no name and no unit. */
const MAX_TEXT_CHARACTERS = 1 << 14;
const READ_BYTES = 1 << 22;

export function damaged(file: string, offset: number): InputError {
  return new InputError(file, `the MATLAB file is damaged or cut short near byte ${offset}`);
}

export function matrixOf(name: string, rows: number, columns: number, numbers: Numbers): Matrix {
  const { source, offset, type, isLittleEndian } = numbers;
  const width = widthOf(type);
  const read = (first: number, count: number, step = 1): Float64Array => {
    const values = new Float64Array(count);
    const most = Math.ceil(READ_BYTES / step / width);
    for (let done = 0; done < count; done += most) {
      const length = Math.min(most, count - done);
      const bytes = source.read(
        offset + (first + done * step) * width,
        ((length - 1) * step + 1) * width,
      );
      const valueAt = numberReader(bytes, type, isLittleEndian);
      for (let at = 0; at < length; at++) values[done + at] = valueAt(at * step);
    }
    return values;
  };
  return { name, rows, columns, read };
}

/** Each row of a matrix of character codes. */
export function textsOf({ name, rows, columns, read }: Matrix): Texts {
  const count = columns === 0 || rows * columns > MAX_TEXT_CHARACTERS ? 0 : rows;
  const texts = Array.from({ length: count }, (_, row) =>
    String.fromCharCode(...read(row, columns, rows))
      .replaceAll("\0", "")
      .trim(),
  );
  return { name, texts };
}
