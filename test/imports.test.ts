// Imports run one way, those of types included.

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
          target: name.startsWith(".")
            ? posix.join(posix.dirname(file), name).replace(/(\.js)?$/, ".ts")
            : name,
        }),
      ),
    ),
);

/** Each imports only those before it. */
const ROOMS = {
  host: ["base", "program", "card", "formats", "boards", "recorder", "detectors", "desk"],
  sim: ["patient", "frontend", "player", "live", "score", "library", "cli", "build-pages.ts"],
};

/** All that `start` leads to, by a list of `[from, to]`. */
function reach(start, edges) {
  const next = new Map();
  for (const [from, to] of edges) next.set(from, [...(next.get(from) ?? []), to]);
  const seen = new Set(next.get(start));
  for (const place of seen) for (const to of next.get(place) ?? []) seen.add(to);
  return seen;
}

/** The two entries of one folder that hold an import's two ends. */
function siblingsOf({ file, target }) {
  const [from, to] = [file.split("/"), target.split("/")];
  const depth = from.findIndex((part, at) => part !== to[at]) + 1;
  return [from.slice(0, depth).join("/"), to.slice(0, depth).join("/")];
}

function inCircles(list) {
  const edges = [...new Map(list.map(siblingsOf).map((edge) => [edge.join(), edge])).values()];
  return [...new Set(edges.map(([from]) => from))].filter((from) => reach(from, edges).has(from));
}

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
    ["no source imports a test", /./, /^test\//],
  ])("%s", (_, from, forbidden) => {
    expect(imports.length).toBeGreaterThan(200);
    expect(imports.filter(({ file, target }) => from.test(file) && forbidden.test(target))).toEqual(
      [],
    );
  });

  it.each(Object.entries(ROOMS))("%s/ has its rooms, in their order", (folder, rooms) => {
    expect(readdirSync(folder).sort()).toEqual(rooms.toSorted());
    expect(rooms.length).toBeLessThanOrEqual(9);
    const rank = (path) => rooms.findIndex((room) => path === `${folder}/${room}`);
    const upward = imports.filter((edge) => {
      const [from, to] = siblingsOf(edge).map(rank);
      return to > from;
    });
    expect(upward).toEqual([]);
  });

  it("no two siblings import each other, however indirectly", () => {
    expect(inCircles(imports)).toEqual([]);
    const round = [
      { file: "a/x/1.ts", target: "a/y.ts" },
      { file: "a/y.ts", target: "a/z/1.ts" },
      { file: "a/z/2.ts", target: "a/x/2.ts" },
    ];
    expect(inCircles(round)).toEqual(["a/x", "a/y.ts", "a/z"]);
  });

  it.each([
    "sim/live/main.ts",
    "host/desk/viewer/page/main.ts",
    "host/desk/analysis/analyse.ts",
    "host/formats/write.ts",
  ])("%s can run in a browser", (entry) => {
    // The shipped rules and the network's kernel are files in the package; a page brings its own.
    const edges = imports
      .filter(({ target }) => !target.endsWith("/shipped.ts"))
      .map(({ file, target }) => [file, target]);
    const reached = [...reach(entry, edges)];
    expect(reached.length).toBeGreaterThan(10);
    expect(reached.filter((name) => name.startsWith("node:"))).toEqual([]);
  });
});
