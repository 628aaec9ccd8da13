// A DICOM file's elements, in any of the transfer syntaxes that waveforms come in.

import dicomParser, { type ByteArrayParser, type DataSet } from "dicom-parser";
import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { inflate } from "../inflate.js";
import { readWhole } from "../limits.js";

export interface DicomFile {
  readonly root: DataSet;
  readonly isLittleEndian: boolean;
}

enum Syntax {
  Implicit = "1.2.840.10008.1.2",
  Explicit = "1.2.840.10008.1.2.1",
  Deflated = "1.2.840.10008.1.2.1.99",
  BigEndian = "1.2.840.10008.1.2.2",
}

/** Each element takes a few reads, and far more memory than bytes. This allows some 300,000. */
const MAX_READS = 1 << 20;
/** The library's types leave out this constructor. */
const { DataSet: NewDataSet } = dicomParser as unknown as {
  DataSet: new (parser: ByteArrayParser, bytes: Uint8Array, elements: object) => DataSet;
};

function counted(file: string, parser: ByteArrayParser): ByteArrayParser {
  let reads = 0;
  return {
    ...parser,
    readUint16(bytes, position) {
      if (++reads > MAX_READS)
        throw new InputError(file, "it has more DICOM elements than the limit");
      return parser.readUint16(bytes, position);
    },
  };
}

/** Where the data set begins, and how it is written. With no preamble, only its first element tells. */
function syntaxOf(bytes: Uint8Array): { syntax?: string; position: number } {
  const textAt = (at: number, length: number): string =>
    String.fromCharCode(...bytes.subarray(at, at + length));
  if (textAt(128, 4) !== "DICM")
    return {
      syntax: /[A-Z]{2}/.test(textAt(4, 2)) ? Syntax.Explicit : Syntax.Implicit,
      position: 0,
    };
  const stream = new dicomParser.ByteStream(dicomParser.littleEndianByteArrayParser, bytes, 132);
  let syntax: string | undefined;
  // The library's own reader of these would parse one element more, which may be deflated.
  while (textAt(stream.position, 2) === "\x02\0") {
    const { tag, dataOffset, length } = dicomParser.readDicomElementExplicit(stream, []);
    if (tag === "x00020010")
      syntax = textAt(dataOffset, Math.min(length, 64)).replace(/[\0 ]+$/, "");
  }
  return { syntax, position: stream.position };
}

export function parseDicom(source: ByteSource): DicomFile {
  const { name } = source;
  const whole = readWhole(source);
  let stream: dicomParser.ByteStream | undefined;
  try {
    const { syntax = Syntax.Implicit, position } = syntaxOf(whole);
    const isDeflated = syntax === Syntax.Deflated;
    const bytes = isDeflated ? inflate(name, whole.subarray(position)) : whole;
    const isLittleEndian = syntax !== Syntax.BigEndian;
    const { littleEndianByteArrayParser: little, bigEndianByteArrayParser: big } = dicomParser;
    const parser = counted(name, isLittleEndian ? little : big);
    stream = new dicomParser.ByteStream(parser, bytes, isDeflated ? 0 : position);
    const root = new NewDataSet(parser, bytes, {});
    if (syntax === Syntax.Implicit) dicomParser.parseDicomDataSetImplicit(root, stream);
    else dicomParser.parseDicomDataSetExplicit(root, stream);
    return { root, isLittleEndian };
  } catch (error) {
    if (error instanceof InputError) throw error;
    // The library throws bare strings that speak of its own workings.
    const place = stream ? `near byte ${Math.min(stream.position, source.size)}` : "in its header";
    throw new InputError(name, `the DICOM file is damaged or cut short ${place}`);
  }
}

export function itemsOf(set: DataSet | undefined, tag: string): DataSet[] {
  return set?.elements[tag]?.items?.flatMap((item) => item.dataSet ?? []) ?? [];
}

/** As much of an element's value as the file holds. */
export function bytesOf(set: DataSet | undefined, tag: string): Uint8Array {
  const element = set?.elements[tag];
  if (!set || !element) return new Uint8Array();
  return set.byteArray.subarray(element.dataOffset, element.dataOffset + element.length);
}
