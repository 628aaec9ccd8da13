// Tells an XML file's format by its root element.

import type { ByteSource } from "../../base/bytes.js";
import { decodeText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import type { SignalFile, Warn } from "../signal-file.js";
import { aecgStudy } from "./aecg.js";
import { museStudy } from "./muse.js";
import { fileOfStudy } from "./study.js";
import { parseXml } from "./xml.js";

/** Enough for the comments before the root. */
const HEAD_BYTES = 1 << 16;
const UNREAD: ReadonlyMap<string, string> = new Map([
  ["restingecgdata", "Philips XML (Sierra ECG)"],
  ["cardiologyxml", "GE CardioSoft XML"],
  ["sapphire", "GE Sapphire XML"],
  ["schilleredi", "Schiller XML"],
]);

/** `readable` lists the formats that are read, for a refusal. */
export function openXml(source: ByteSource, readable: string, warn: Warn): SignalFile {
  const { name } = source;
  const head = decodeText(source.read(0, HEAD_BYTES)).replace(/<!--.*?(-->|$)/gs, "");
  const root = /<(?:[\w.-]{1,40}:)?([a-z][\w.-]*)/i.exec(head)?.[1] ?? "";
  if (root === "AnnotatedECG")
    return fileOfStudy(name, aecgStudy(name, parseXml(source), warn), warn);
  if (root === "RestingECG")
    return fileOfStudy(name, museStudy(name, parseXml(source), warn), warn);
  const kind = UNREAD.get(root.toLowerCase());
  throw new InputError(
    name,
    `it is ${kind ? `${kind}, which is not read` : "XML or HTML"}; ${readable}`,
  );
}
