import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { afterEach, describe, expect, it, vi } from "vitest";
import { EnvironmentError } from "../../../../host/base/errors";
import { openWasmtimeEngine } from "../../../../host/recorder/engine/wasmtime";
import { scratchFolder } from "../../../support/cli";
import { calculate, calculatorOf, X } from "./calculator";

const path = scratchFolder();
const moduleOf = (text) => Uint8Array.from(binaryen.parseText(text).emitBinary());

afterEach(() => vi.unstubAllEnvs());

describe("Wasmtime", () => {
  it.each([
    ["is cut short", calculatorOf([]).slice(0, 50)],
    ["has imports", moduleOf('(module (import "env" "f" (func)))')],
    ["traps as it starts", moduleOf("(module (func $f unreachable) (start $f))")],
  ])("refuses a module that %s, where the binding would abort", (_, module) => {
    expect(() => openWasmtimeEngine(module)).toThrow(EnvironmentError);
  });

  it("says so when it cannot write its copy of the module", () => {
    vi.stubEnv("TMPDIR", path("absent"));
    expect(() => openWasmtimeEngine(calculatorOf([]))).toThrow(/absent: cannot be written/);
  });

  it("turns a trap into an error", async () => {
    const engine = openWasmtimeEngine(calculatorOf([`(i32.load ${X})`]));
    await expect(calculate(engine, 0, 65536)).rejects.toThrow(/firmware failed under Wasmtime/);
  });

  it("names the package when it, or its binary, is missing", () => {
    mkdirSync(path("copy"));
    for (const part of ["dist/host", "dist/assembly", "package.json"]) {
      cpSync(part, path("copy", part), { recursive: true });
    }
    const script = `
      const { openWasmtimeEngine } = await import("./dist/host/recorder/engine/wasmtime.js");
      openWasmtimeEngine(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));`;
    const complaint = () =>
      spawnSync(process.execPath, ["--input-type=module", "-e", script], {
        cwd: path("copy"),
        env: {},
      }).stderr.toString();
    expect(complaint()).toMatch(/EnvironmentError: .*not found.*npm install wasmtime/);
    cpSync("node_modules/wasmtime/index.js", path("copy/node_modules/wasmtime/index.js"));
    expect(complaint()).toMatch(/EnvironmentError: .*no working binary for \w+-\w+/);
  });
});
