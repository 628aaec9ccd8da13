// What a release offered, every later one offers. The cards' half of this is in `host/card/`.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { surfaceOf } from "./surface";

const releases = readdirSync("test/promises").flatMap(
  (name) => /^(\w+)\.json$/.exec(name)?.[1] ?? [],
);
let present;
beforeAll(async () => {
  present = await surfaceOf(resolve("."));
});

describe.each(releases)("release %s", (release) => {
  const promised = JSON.parse(readFileSync(`test/promises/${release}.json`, "utf8"));

  it.each(Object.keys(promised))("has lost nothing of its %s", (part) => {
    expect(promised[part].length).toBeGreaterThan(0);
    expect(promised[part].filter((name) => !present[part].includes(name))).toEqual([]);
  });

  it("has a program that still compiles against the library's types", () => {
    const flags =
      "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023";
    const { status, stdout } = spawnSync(
      process.execPath,
      ["node_modules/typescript/bin/tsc", ...flags.split(" "), `test/promises/${release}.types.ts`],
      { encoding: "utf8" },
    );
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });
});
