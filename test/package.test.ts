// The package as a user gets it: installed outside the checkout, from a tarball and from git.

import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder } from "./support/cli";
import { ecgOf, every } from "./support/signals";

const path = scratchFolder();
const TOP_LEVEL = [
  "assembly",
  "host",
  "sim",
  "docs",
  ".gitignore",
  "LICENSE",
  "README.md",
  "asconfig.json",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];
// The npm that runs these tests leaves its own project's settings in the environment.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST)/.test(name),
  ),
);

function run(cwd, command, ...args) {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });
}

function install(name, source) {
  mkdirSync(path(name));
  writeFileSync(path(name, "package.json"), '{ "type": "module" }');
  run(path(name), "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
}

beforeAll(() => {
  const source = path("source");
  for (const name of TOP_LEVEL) cpSync(name, join(source, name), { recursive: true });
  run(source, "git", "init", "--quiet");
  run(source, "git", "add", ".");
  run(
    source,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "-qm",
    "Test",
  );
  install("git", `git+${pathToFileURL(source)}`);
  symlinkSync(resolve("node_modules"), join(source, "node_modules"));
  install(
    "tarball",
    join(source, run(source, "npm", "pack", "--silent").trim().split("\n").at(-1)),
  );

  const ecg = ecgOf(every(0.8, 0.5, 20), 200);
  writeFileSync(path("r.dat"), Int16Array.from(every(1 / 360, 0, 20), ecg));
  writeFileSync(path("r.hea"), "r 1 360\nr.dat 16 200/mV 16 0 0 0 0 II\n");
});

describe.each(["tarball", "git"])("installed from a %s", (name) => {
  it.each([
    ["a scenario", "paced"],
    ["a WFDB record", path("r")],
  ])("it runs %s, report included", (_, input) => {
    const summary = JSON.parse(
      run(path(name), "npx", "--no", "holter", "run", input, "--out", "out", "--json"),
    );
    expect(summary.beatCount).toBeGreaterThan(20);
    expect(readFileSync(path(name, "out", "report.html"), "utf8")).toContain("<svg");
  });

  it("it ships the firmware, the pages, the port and its types, and no tests", () => {
    const ships = (file) => existsSync(path(name, "node_modules/holter-wasm", file));
    const wanted = [
      "build/firmware.wasm",
      "build/pages",
      "host/boards/common/board.h",
      "dist/sim/library/index.d.ts",
    ];
    expect([...wanted, "test"].filter(ships)).toEqual(wanted);
  });
});

describe("the library", () => {
  const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map(
    ([, code]) => code,
  );
  const isSuite = (code) => code.includes('"vitest"');

  it("exports what it promises, and no more", () => {
    const script = 'console.log(Object.keys(await import("holter-wasm")).join(" "))';
    expect(run(path("tarball"), process.execPath, "--input-type=module", "-e", script).trim()).toBe(
      "EnvironmentError InputError UsageError analyse openRecording readCard record virtualPatient",
    );
  });

  it.each(examples.filter((code) => !isSuite(code)).map((code, at) => [at + 1, code]))(
    "example %d prints what it says",
    (at, code) => {
      writeFileSync(path("tarball", `example-${at}.js`), code);
      expect(run(path("tarball"), process.execPath, `example-${at}.js`).trim()).toBe(
        code.match(/console\.log.* \/\/ (.*)/)[1],
      );
    },
  );

  it("the example of a vitest suite passes", () => {
    symlinkSync(resolve("node_modules/vitest"), path("tarball", "node_modules/vitest"));
    writeFileSync(path("tarball", "pacing.test.js"), examples.find(isSuite));
    const report = run(
      path("tarball"),
      process.execPath,
      "node_modules/vitest/vitest.mjs",
      "run",
      "--reporter=json",
      "--testTimeout=60000",
    );
    expect(JSON.parse(report.slice(report.indexOf("{")))).toMatchObject({
      numPassedTests: 1,
      numFailedTests: 0,
    });
  });

  it("its types hold under strict TypeScript, without Node.js's own", () => {
    const code = [
      'import { analyse, type Reading, record } from "holter-wasm";',
      'const reading: Reading = await analyse(await record("paced", { leads: [1] }));',
      "export const count: number = reading.summary.beatCount;",
      "// @ts-expect-error",
      'await record("paced", { engine: "z80" });',
    ];
    writeFileSync(path("tarball", "typed.ts"), code.join("\n"));
    expect(
      run(
        path("tarball"),
        resolve("node_modules/.bin/tsc"),
        "--strict",
        "--noEmit",
        "--module",
        "nodenext",
        "typed.ts",
      ),
    ).toBe("");
  });
});
