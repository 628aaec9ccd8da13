// An XML file as a tree. No DTD is read, so no entity can be defined or fetched.

import { SaxesParser } from "saxes";
import type { ByteSource } from "../../base/bytes.js";
import { decodeText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { readWhole } from "../limits.js";

export interface Element {
  /** Without its namespace's prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: Element[];
  readonly line: number;
  text: string;
}

const MAX_DEPTH = 100;
const MAX_ELEMENTS = 500_000;
/** Carts copy what was typed into them, bare ampersands and control characters too. */
const ILL_FORMED = /&(?!(?:amp|lt|gt|quot|apos);)|[^\P{Cc}\t\n\r]/gu;

export function parseXml(source: ByteSource): Element {
  const parser = new SaxesParser();
  const open: Element[] = [{ name: "", attributes: {}, children: [], line: 1, text: "" }];
  let count = 0;
  const refuse = (cause: string): never => {
    throw new InputError(source.name, cause, parser.line);
  };
  const addText = (text: string): void => {
    open[open.length - 1].text += text;
  };
  parser.on("error", ({ message }) =>
    refuse(
      `the XML is damaged or cut short: ${message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 80)}`,
    ),
  );
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_DEPTH)
      refuse(`its elements are nested deeper than the limit of ${MAX_DEPTH}`);
    if (++count > MAX_ELEMENTS) refuse(`it has more elements than the limit of ${MAX_ELEMENTS}`);
    const element = {
      name: name.replace(/^.*:/, ""),
      attributes,
      children: [],
      line: parser.line,
      text: "",
    };
    open[open.length - 1].children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => open.pop());
  const text = decodeText(readWhole(source))
    .replace(/&#(?:x0*[9ad]|0*(?:9|10|13|32));/gi, " ")
    .replace(ILL_FORMED, " ");
  parser.write(text.trimStart()).close();
  return open[0].children[0];
}

/** The elements at the end of a path of names. */
export function findAll(from: Element | undefined, ...path: string[]): Element[] {
  return path.reduce(
    (found, name) =>
      found.flatMap(({ children }) => children.filter((child) => child.name === name)),
    from ? [from] : [],
  );
}

export function textAt(from: Element, ...path: string[]): string | undefined {
  return findAll(from, ...path)[0]?.text.trim() || undefined;
}

/** An element and all within it. */
export function* within(element: Element): Generator<Element> {
  yield element;
  for (const child of element.children) yield* within(child);
}
