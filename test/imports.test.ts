// Imports run one way. The linter forbids circles; this test keeps the layers.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { describe, expect, it } from "vitest";

const imports = ["assembly", "host", "sim"].flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => posix.join(folder, name.replaceAll("\\", "/")))
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      [...readFileSync(file, "utf8").matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm)].map(
        ([, name]) => ({
          file,
          target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
        }),
      ),
    ),
);

const NODE_ONLY =
  /^(node:|host\/node\/|host\/engine\/(cortex-m|wasmtime)|sim\/(node|cli)\/|sim\/pages\/(build|server)|sim\/index)/;

/** The desk's default rules are a file in the package. No page runs the desk's analysis. */
const READS_ITS_OWN_FILE = "host/analysis/pacing/rules/shipped.ts";

describe("imports", () => {
  it.each([
    ["the firmware imports only itself", /^assembly\//, /^(?!assembly\/)/],
    ["its contract imports nothing", /^assembly\/contract\//, /./],
    [
      "the host and the simulator see only the firmware's contract",
      /^(host|sim)\//,
      /^assembly\/(?!contract\/)/,
    ],
    ["the host does not import the simulator", /^host\//, /^sim\//],
    ["the command line is on top", /^sim\/(?!cli\/)/, /^sim\/cli\//],
    ["no source imports a test", /./, /^test\//],
    [
      "what a browser may run imports nothing of Node.js",
      { test: (file) => !NODE_ONLY.test(file) && file !== READS_ITS_OWN_FILE },
      NODE_ONLY,
    ],
  ])("%s", (_, from, forbidden) => {
    expect(imports.length).toBeGreaterThan(200);
    expect(imports.filter(({ file, target }) => from.test(file) && forbidden.test(target))).toEqual(
      [],
    );
  });
});
