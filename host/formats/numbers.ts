// Arrays of machine numbers, in either order of bytes and at any alignment.

import { viewOf } from "../base/bytes.js";

export type NumberType =
  `${"Int" | "Uint"}${8 | 16 | 32}` | `Float${32 | 64}` | `Big${"Int" | "Uint"}64`;

/** In bytes. */
export function widthOf(type: NumberType): number {
  return Number(type.replace(/\D+/, "")) / 8;
}

export function numberReader(
  bytes: Uint8Array,
  type: NumberType,
  isLittleEndian: boolean,
): (index: number) => number {
  const view = viewOf(bytes);
  const width = widthOf(type);
  const get: (at: number, isLittleEndian: boolean) => number | bigint =
    view[`get${type}`].bind(view);
  return (index) => Number(get(index * width, isLittleEndian));
}
