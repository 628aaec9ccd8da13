// The variables of a level 5 MAT-file (`save -v6` and `-v7`), after MathWorks' "MAT-File Format".

import { type ByteSource, memorySource, viewOf } from "../../base/bytes.js";
import { fieldText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { inflate } from "../inflate.js";
import { checkHeldSize, MAX_CHANNELS } from "../limits.js";
import { type NumberType, numberReader, widthOf } from "../numbers.js";
import { damaged, MAX_ARRAYS, matrixOf, textsOf, type Variable } from "./variable.js";

const HEADER_BYTES = 128;
const TAG_BYTES = 8;
const ELEMENT = { matrix: 14, compressed: 15, utf8: 16 };
/** By an element's type. The last three hold characters. */
const TYPES: Readonly<Record<number, NumberType>> = {
  ...{ 1: "Int8", 2: "Uint8", 3: "Int16", 4: "Uint16", 5: "Int32", 6: "Uint32" },
  ...{ 7: "Float32", 9: "Float64", 12: "BigInt64", 13: "BigUint64" },
  ...{ 16: "Uint8", 17: "Uint16", 18: "Uint32" },
};
const CLASS = { cell: 1, structure: 2, text: 4, firstNumeric: 6, lastNumeric: 15 };
const COMPLEX_OR_LOGICAL = 0x0a00;
const MAX_DEPTH = 8;
/** Of an array's flags, dimensions, name or field names. */
const MAX_PART_BYTES = 1 << 16;

/** A tag's type, and the bytes that follow it. */
interface Element {
  readonly source: ByteSource;
  readonly type: number;
  readonly offset: number;
  readonly length: number;
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let at = 0; at < bytes.length; ) {
    // So many sums stay within 31 bits.
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) {
      low += bytes[at];
      high += low;
    }
    low %= 65_521;
    high %= 65_521;
  }
  return high * 65_536 + low;
}

class Reader {
  private arrays = 0;
  private heldBytes = 0;

  constructor(
    private readonly file: string,
    private readonly isLittleEndian: boolean,
  ) {}

  *elementsOf({ source, offset, length }: Omit<Element, "type">): Generator<Element> {
    for (let at = offset; at + TAG_BYTES <= offset + length; ) {
      const [first, second] = [0, 1].map(
        numberReader(source.read(at, TAG_BYTES), "Uint32", this.isLittleEndian),
      );
      // Up to four bytes of data share the eight of their tag.
      const small = first >>> 16;
      const element = {
        source,
        type: first & 0xffff,
        offset: at + (small ? 4 : TAG_BYTES),
        length: small || second,
      };
      const end = element.offset + element.length;
      if (end > offset + length) throw damaged(this.file, at);
      yield element;
      at =
        element.type === ELEMENT.compressed
          ? end
          : at + TAG_BYTES * Math.ceil((end - at) / TAG_BYTES);
    }
  }

  /** A zlib stream: two bytes of header, the deflated data, and their checksum. */
  private unpack({ source, offset, length }: Element): Element | undefined {
    checkHeldSize(this.file, length);
    if (length < 6) throw damaged(this.file, offset);
    const packed = source.read(offset, length);
    const bytes = inflate(this.file, packed.subarray(2, -4), this.heldBytes);
    if (adler32(bytes) !== viewOf(packed).getUint32(length - 4)) throw damaged(this.file, offset);
    this.heldBytes += bytes.length;
    const [element] = this.elementsOf({
      source: memorySource(this.file, bytes),
      offset: 0,
      length: bytes.length,
    });
    return element;
  }

  /** `path` is the name of an array inside another. What cannot be a signal or a setting is left out. */
  variablesOf(found: Element, path = "", depth = 0): Variable[] {
    if (++this.arrays > MAX_ARRAYS)
      throw new InputError(this.file, `it has more arrays than the limit of ${MAX_ARRAYS}`);
    const element = found.type === ELEMENT.compressed ? this.unpack(found) : found;
    if (element?.type !== ELEMENT.matrix || element.length === 0 || depth > MAX_DEPTH) return [];
    const parts = this.elementsOf(element);
    const next = (): Element => {
      const part = parts.next();
      if (part.done) throw damaged(this.file, found.offset);
      return part.value;
    };
    const nextBytes = (): Uint8Array => {
      const { source, offset, length } = next();
      return source.read(offset, Math.min(length, MAX_PART_BYTES));
    };
    const nextWords = (): number[] => {
      const bytes = nextBytes();
      const wordAt = numberReader(bytes, "Uint32", this.isLittleEndian);
      return Array.from({ length: bytes.length >> 2 }, (_, at) => wordAt(at));
    };
    const [flags = 0] = nextWords();
    const kind = flags & 0xff;
    if (kind > CLASS.lastNumeric || flags & COMPLEX_OR_LOGICAL) return [];
    const sizes = nextWords();
    const count = sizes.reduce((product, size) => product * size, 1);
    const ownName = fieldText(nextBytes().subarray(0, 64));
    const name = path || ownName;
    // An array with no name holds the workings of MATLAB's objects.
    if (name === "" || !(count > 0)) return [];
    const inner = (paths: readonly string[]): Variable[] =>
      paths.flatMap((within) => this.variablesOf(next(), within, depth + 1));

    if (kind === CLASS.cell || kind === CLASS.structure) {
      if (count > MAX_CHANNELS) return [];
      const places = Array.from({ length: count }, (_, at) => at + 1);
      if (kind === CLASS.cell) {
        const cells = inner(places.map((at) => `${name}{${at}}`));
        const texts = cells.flatMap((cell) => ("texts" in cell ? cell.texts.slice(0, 1) : []));
        return texts.length === count ? [{ name, texts }] : cells;
      }
      const [width] = nextWords();
      const names = nextBytes();
      const fields = Array.from({ length: width ? names.length / width : 0 }, (_, at) =>
        fieldText(names.subarray(at * width, (at + 1) * width)).slice(0, 64),
      );
      return places.flatMap((at) =>
        inner(fields.map((field) => `${name}${count > 1 ? `(${at})` : ""}.${field}`)),
      );
    }
    const [rows = 1, columns = 1, ...more] =
      sizes.length > 2 ? sizes.filter((size) => size > 1) : sizes;
    if (more.length > 0 || (kind !== CLASS.text && kind < CLASS.firstNumeric)) return [];
    const data = next();
    if (data.type === ELEMENT.utf8 && rows === 1)
      return [
        { name, texts: [fieldText(data.source.read(data.offset, Math.min(data.length, 256)))] },
      ];
    const type = TYPES[data.type];
    if (!type || data.length < count * widthOf(type)) throw damaged(this.file, found.offset);
    const matrix = matrixOf(name, rows, columns, {
      ...data,
      type,
      isLittleEndian: this.isLittleEndian,
    });
    return [kind === CLASS.text ? textsOf(matrix) : matrix];
  }
}

/** `undefined` for a file of level 4, which has no such header. */
export function level5Variables(source: ByteSource): Variable[] | undefined {
  const header = source.read(0, HEADER_BYTES);
  const order = String.fromCharCode(...header.subarray(HEADER_BYTES - 2));
  if (header.subarray(0, 4).includes(0) || (order !== "IM" && order !== "MI")) return undefined;
  const reader = new Reader(source.name, order === "IM");
  const variables: Variable[][] = [];
  for (const element of reader.elementsOf({
    source,
    offset: HEADER_BYTES,
    length: source.size - HEADER_BYTES,
  }))
    variables.push(reader.variablesOf(element));
  return variables.flat();
}
