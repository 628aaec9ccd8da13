// Tells a file's format by its content, and loads that format's reader alone.

import { BLOCK_BYTES } from "../../assembly/contract/card.js";
import type { ByteSource, FileStore } from "../base/bytes.js";
import { decodeText, encodingOf } from "../base/encoding.js";
import { InputError } from "../base/errors.js";
import { parseBlock } from "../card/block.js";
import type { SignalFile, Warn } from "./signal-file.js";
import { looksLikeHeader } from "./wfdb/header.js";
import { openWfdb } from "./wfdb/record.js";

const HEAD_BYTES = 8192;
const READABLE =
  "recordings are read from WFDB, EDF, BDF, ISHNE, DICOM, HL7 aECG, MUSE XML, MATLAB, Movesense JSON and text files";

const JSON_START = /^.{0,3}\s*(\{\s*["}]|\[\s*[[{])/;
/** Another sensor's packets may come before the first of the ECG. */
const JSON_HEAD_BYTES = 1 << 16;

/** Files that people mistake for something that can be read, by how they begin. */
const STRANGERS: readonly (readonly [RegExp, string])[] = [
  [/^PK\p{Cc}{2}/u, "a zip archive or a workbook; unpack it, or save the sheet as CSV"],
  [/^\xd0\xcf\p{Cc}\xe0/u, "a workbook; save the sheet as CSV"],
  [/^\p{Cc}\x8b/u, "compressed twice, or its gzip header is damaged; unpack it first"],
  [/^%PDF/, `a PDF document; ${READABLE}`],
  [/^MATLAB 7\.3/, "a MATLAB 7.3 file (HDF5), which is not read; save it again with -v7"],
  [/^.{8}\0\0.{6}SCPECG|^.{8}\0\0\x88\0{3}/s, `an SCP-ECG file, which is not read; ${READABLE}`],
  [/^@ MFR /, `an MFER file, which is not read; ${READABLE}`],
  [/^GDF \d\.\d/, `a GDF file, which is not read; ${READABLE}`],
  [/^\x89HDF/, `an HDF5 file; ${READABLE}`],
  [/^ANN {2}1\.0/, "an ISHNE annotation file; give the recording that it belongs to"],
  [JSON_START, `JSON, such as a scenario, and not a Movesense recording; ${READABLE}`],
];

/** With no preamble, DICOM begins with a short element of group 8. */
const BARE_DICOM = /^[\b]\0.\0([A-Z]{2}|.\0\0\0)/s;
/** Level 5 ends its header with its version and byte order. Level 4 has five numbers, then a name. */
const MATLAB =
  /^.{124}(\0\p{Cc}IM|\p{Cc}\0MI)|^([\0-4]\0{3}.{8}\p{Cc}\0{3}.\0{3}|\0\0\p{Cc}.{9}\0{3}\p{Cc}\0{3}.)[a-zA-Z]\w*\0/su;

/** A text table may begin with a zero and spaces too, but has no date and time at this place. */
function isEdf(start: string): boolean {
  if (start.startsWith("\xffBIOSEMI")) return true;
  const hasDate = /^.{168}(\d\d\D\d\d\D\d\d){2}/s.test(start);
  return /^0[ \0]{7}/.test(start) && (hasDate || !/[\r\n]/.test(start.slice(0, 256)));
}

/** A card's first blocks may be damaged, and its later ones still tell. */
function isCard(head: Uint8Array): boolean {
  for (let at = 0; at < head.length; at += BLOCK_BYTES) {
    if (typeof parseBlock(head.subarray(at, at + BLOCK_BYTES)) !== "string") return true;
  }
  return false;
}

function isBinary(text: string): boolean {
  const controls = text.replace(/\0+$/, "").match(/[^\P{Cc}\s\u0080-\u009f]/gu) ?? [];
  return controls.length > text.length / 100 || !/[^\0\xff\u044f]/.test(text);
}

export function isMovesense(source: ByteSource): boolean {
  const text = decodeText(source.read(0, JSON_HEAD_BYTES));
  return (
    JSON_START.test(text) && /"samples"\s*:\s*\[\s*-?\d/i.test(text) && /"timestamp"/i.test(text)
  );
}

function headerOf(record: string, store: FileStore): ByteSource | undefined {
  return store.open(`${record}.hea`) ?? store.open(`${record}.HEA`);
}

/** `fflate` is loaded only for a recording that has a file in gzip, or may have. */
async function storeFor(path: string, store: FileStore): Promise<FileStore> {
  const record = path.replace(/\.(hea|dat|mat)$/i, "");
  const isPacked =
    store.open(path)?.read(0, 2).join() === "31,139" ||
    ["", ".hea", ".dat", ".mat"].some((ending) => store.open(`${record}${ending}.gz`));
  return isPacked ? (await import("./gzip.js")).unpacking(store) : store;
}

export async function openSignalFile(
  given: string,
  files: FileStore,
  warn: Warn,
): Promise<SignalFile> {
  const store = await storeFor(given, files);
  const source = store.open(given) ?? headerOf(given, store);
  const path = given.replace(/\.gz$/i, "");
  if (!source) {
    const header = /\.(dat|mat)$/i.test(path) && headerOf(path.slice(0, -4), store);
    if (header) return openWfdb(header, store, warn);
    throw new InputError(given, "no such recording: it is neither a file nor a WFDB record");
  }
  if (source.size === 0) throw new InputError(source.name, "the file is empty");
  const head = source.read(0, HEAD_BYTES);
  const start = String.fromCharCode(...head.subarray(0, 512));
  const openDicom = async (): Promise<SignalFile> =>
    (await import("./clinical/dicom.js")).openDicom(source, warn);
  if (start.startsWith("DICM", 128)) return openDicom();
  if (isEdf(start)) return (await import("./edf/read.js")).openEdf(source, warn);
  if (start.startsWith("ISHNE1.0"))
    return (await import("./ishne/read.js")).openIshne(source, warn);
  if (encodingOf(head) === "utf-32" && !MATLAB.test(start))
    throw new InputError(source.name, "it is text in UTF-32; save it as UTF-8");
  if (isCard(head)) {
    const advice = 'use "holter read", or "holter export" to make a recording of it';
    throw new InputError(source.name, `it is a card image, not a recording; ${advice}`);
  }
  const text = decodeText(head);
  const isText = !isBinary(text);
  if (isText && (looksLikeHeader(text) || /\.hea$/i.test(source.name)))
    return openWfdb(source, store, warn);
  // A signal file has no signature: only a header beside it tells what it is.
  const header = (!isText || /\.dat$/i.test(path)) && headerOf(path.replace(/\.\w+$/, ""), store);
  if (header && header.name !== source.name) return openWfdb(header, store, warn);
  if (isText && isMovesense(source))
    return (await import("./movesense.js")).openMovesense(source, warn);
  const stranger = STRANGERS.find(([pattern]) => pattern.test(start));
  if (stranger) throw new InputError(source.name, `it is ${stranger[1]}`);
  if (MATLAB.test(start)) return (await import("./matlab/read.js")).openMatlab(source, warn);
  if (isText && /^\s*<[?!a-z]/i.test(text))
    return (await import("./clinical/xml-formats.js")).openXml(source, READABLE, warn);
  if (BARE_DICOM.test(start)) return openDicom();
  if (isText) return (await import("./text/read.js")).openText(source, warn);
  const cause = "it is a binary file of no known format, with no WFDB header (.hea) beside it";
  throw new InputError(source.name, `${cause}; ${READABLE}`);
}
