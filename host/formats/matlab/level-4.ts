// The variables of a level 4 MAT-file: each a header of five numbers, a name, and the values.

import type { ByteSource } from "../../base/bytes.js";
import { fieldText } from "../../base/encoding.js";
import { type NumberType, numberReader, widthOf } from "../numbers.js";
import { damaged, MAX_ARRAYS, matrixOf, textsOf, type Variable } from "./variable.js";

const HEADER_BYTES = 20;
const MAX_NAME_BYTES = 256;
/** By the tens of the header's first number. Its thousands give the byte order, and its units the kind. */
const TYPES: readonly NumberType[] = ["Float64", "Float32", "Int32", "Int16", "Uint16", "Uint8"];
const KIND = { numbers: 0, text: 1 };

export function level4Variables(source: ByteSource): Variable[] {
  const variables: Variable[] = [];
  for (let at = 0, count = 0; at + HEADER_BYTES <= source.size && count < MAX_ARRAYS; count++) {
    const header = source.read(at, HEADER_BYTES);
    const isLittleEndian = header[3] === 0 && header[2] === 0;
    const [code, rows, columns, imaginary, nameBytes] = [0, 1, 2, 3, 4].map(
      numberReader(header, "Uint32", isLittleEndian),
    );
    const type = TYPES[Math.floor((code % 1000) / 10)];
    if (!type || code >= 2000 || imaginary > 1 || nameBytes > MAX_NAME_BYTES)
      throw damaged(source.name, at);
    const offset = at + HEADER_BYTES + nameBytes;
    const end = offset + rows * columns * widthOf(type) * (1 + imaginary);
    if (end > source.size) throw damaged(source.name, at);
    const name = fieldText(source.read(at + HEADER_BYTES, nameBytes));
    const matrix = matrixOf(name, rows, columns, { source, offset, type, isLittleEndian });
    if (code % 10 === KIND.text) variables.push(textsOf(matrix));
    else if (code % 10 === KIND.numbers && !imaginary) variables.push(matrix);
    at = end;
  }
  return variables;
}
