import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";

const pages = readdirSync("docs")
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const matches = (file, pattern) =>
  [...readFileSync(file, "utf8").matchAll(pattern)].map(([, found]) => found);

describe("the manual", () => {
  it("lists every page in the README", () => {
    expect(matches("README.md", /\]\((docs\/[^)#]+)/g)).toEqual(expect.arrayContaining(pages));
  });

  it.each(["README.md", ...pages])("%s links to and names only files that exist", (page) => {
    const links = matches(page, /\]\((?!https:|#)([^)#]+)/g).map((link) =>
      join(dirname(page), link),
    );
    const paths = matches(page, /`((?:assembly|host|sim|test)\/[\w./-]*)`/g);
    expect([...links, ...paths].filter((path) => !existsSync(path))).toEqual([]);
  });
});
