// A rules file's XML as a tree of tags. There is no DTD, so no entity can be defined or fetched.

import { SaxesParser } from "saxes";

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string>>;
  readonly children: Tag[];
  readonly line: number;
}

export interface Problem {
  readonly line: number;
  readonly message: string;
}

const MAX_DEPTH = 24;

/** The root, or the first thing that is wrong: after one syntax error the rest would be guesses. */
export function parseXml(text: string): Tag | Problem {
  const parser = new SaxesParser();
  const open: Tag[] = [{ name: "", attributes: {}, children: [], line: 1 }];
  let line = 1;
  const refuse = (message: string): never => {
    throw new SyntaxError(message);
  };
  const refuseText = (content: string): void => {
    if (content.trim())
      refuse(`text "${content.trim().slice(0, 30)}" must be in a <!-- comment -->`);
  };
  parser.on("error", ({ message }) =>
    refuse(`bad XML: ${message.replace(/^\d+:\d+: /, "").replace(/\.$/, "")}`),
  );
  parser.on("doctype", () =>
    refuse("a DOCTYPE is not allowed, nor are the entities it may define"),
  );
  parser.on("text", refuseText);
  parser.on("cdata", refuseText);
  parser.on("opentagstart", () => {
    line = parser.line;
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) refuse(`tags are nested more than ${MAX_DEPTH} deep`);
    const tag = { name, attributes, children: [], line };
    open[open.length - 1].children.push(tag);
    open.push(tag);
  });
  parser.on("closetag", () => open.pop());
  try {
    // Blank lines before the declaration are a slip that does no harm.
    parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return { line: parser.line, message: error.message };
  }
  return open[0].children[0];
}
