import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { EnvironmentError } from "../../../../host/base/errors";
import { CortexMEngine } from "../../../../host/recorder/engine/cortex-m/engine";
import { BINARY_FILE, ELF_FILE, imageOf } from "../../../../host/recorder/engine/cortex-m/image";
import { openV8Engine } from "../../../../host/recorder/engine/v8";
import { firmwareImage } from "../../../bench/firmware/workloads";
import { HOLTER, scratchFolder } from "../../../support/cli";
import { findTool, has } from "../../../support/needs";
import { calculate, calculatorOf, STATIC_BYTES, X, Y } from "./calculator";

const path = scratchFolder();
const wide = (value) => `(i64.shl (i64.extend_i32_s ${value}) (i64.const 32))`;
const folded = (value) => `(i32.wrap_i64 (i64.rem_u ${value} (i64.const 4294967291)))`;
const BINARY = ["div_s", "div_u", "rem_s", "rem_u", "rotl", "rotr"];
const UNARY = ["clz", "ctz", "popcnt"];
const SMALL = `(i32.and ${X} (i32.const 7))`;
const NARROW_LOADS = ["load", "load8_s", "load8_u", "load16_s", "load16_u"];
const ARITHMETIC = [
  ...BINARY.map((name) => `(i32.${name} ${X} ${Y})`),
  ...BINARY.map((name) => folded(`(i64.${name} ${wide(X)} (i64.extend_i32_s ${Y}))`)),
  ...UNARY.flatMap((name) => [`(i32.${name} ${X})`, folded(`(i64.${name} ${wide(X)})`)]),
  ...NARROW_LOADS.map((name) => `(i32.${name} offset=1 ${SMALL})`),
  ...[...NARROW_LOADS, "load32_s", "load32_u"].map((name) => folded(`(i64.${name} ${SMALL})`)),
];
const HAZARDS = {
  load: `(i32.load ${X})`,
  store: `(block (result i32) (i32.store8 ${X} (i32.const 7)) (i32.load8_u ${X}))`,
  field: `(i32.load offset=8 ${X})`,
  farField: `(i32.load offset=4000 ${X})`,
  outsideField: `(i32.load offset=70000 ${X})`,
  unusedLoad: `(block (result i32) (drop (i32.load ${X})) (i32.const 0))`,
  divide: `(i32.div_s ${X} ${Y})`,
  remainder: `(i32.rem_u ${X} ${Y})`,
  wideDivide: folded(`(i64.div_s ${wide(X)} (i64.extend_i32_s ${Y}))`),
  unreachable: "(unreachable)",
  recurse: `(call $recurse ${X})`,
  hang: "(loop $again (result i32) (br $again))",
};
const calculator = calculatorOf([...Object.values(HAZARDS), ...ARITHMETIC]);
const hazard = (name) => Object.keys(HAZARDS).indexOf(name);

const engines = [];

function boot(image) {
  engines.push(new CortexMEngine(image));
  return engines.at(-1);
}

afterEach(async () => {
  vi.unstubAllEnvs();
  await Promise.all(engines.splice(0).map((engine) => engine.close()));
});

describe.skipIf(!has.arm)("the Cortex-M port", () => {
  let image = "";
  beforeAll(() => {
    image = imageOf(calculator);
  });

  it("computes what V8 does, at the edges of every operation that it defines", async () => {
    const both = [boot(image), await openV8Engine(new WebAssembly.Module(calculator))];
    for (const [at, text] of ARITHMETIC.entries()) {
      const operands = [0, 1, -1, 7, 32, -77, 2 ** 31 - 1, -(2 ** 31)].flatMap((x) =>
        (text.includes(Y) ? [1, -1, 5, 32, 64, -(2 ** 31)] : [0]).map((y) => [x, y]),
      );
      for (const [x, y] of operands) {
        if (text.includes("div_s") && x === -(2 ** 31) && y === -1) continue;
        const index = Object.keys(HAZARDS).length + at;
        const [ours, v8] = await Promise.all(both.map((engine) => calculate(engine, index, x, y)));
        expect(ours, `${text} of ${x}, ${y}`).toBe(v8);
      }
    }
  });

  it("reaches the last byte in use, and calls to a fair depth", async () => {
    const engine = boot(image);
    expect(await calculate(engine, hazard("store"), STATIC_BYTES - 1)).toBe(7);
    expect(await calculate(engine, hazard("farField"), STATIC_BYTES - 4004)).toBe(7 << 24);
    expect(await calculate(engine, hazard("recurse"), 4)).toBe(1 << 10);
  });

  it.each([
    ["load", STATIC_BYTES, 0, "out of bounds"],
    ["load", -4, 0, "out of bounds"],
    ["store", STATIC_BYTES, 0, "out of bounds"],
    ["field", -8, 0, "out of bounds"],
    ["farField", 256, 0, "out of bounds"],
    ["outsideField", 0, 0, "out of bounds"],
    ["unusedLoad", 65536, 0, "out of bounds"],
    ["divide", 1, 0, "division by zero"],
    ["remainder", 1, 0, "division by zero"],
    ["divide", -(2 ** 31), -1, "integer overflow"],
    ["wideDivide", -(2 ** 31), -1, "integer overflow"],
    ["unreachable", 0, 0, "unreachable"],
    ["recurse", 100_000, 0, "stack overflow"],
    ["hang", 0, 0, "watchdog"],
  ])("traps on %s of %i, %i: %s", async (name, x, y, cause) => {
    const engine = boot(image);
    await expect(calculate(engine, hazard(name), x, y)).rejects.toThrow(cause);
    await expect(engine.execute({ kind: "stop" }, 0)).rejects.toThrow(EnvironmentError);
  });

  it("counts the same instructions on every run", async () => {
    const [slow, fast] = [new Int16Array(4000), new Int32Array(32 * 4000)];
    const [first, second] = await Promise.all(
      [boot(firmwareImage()), boot(firmwareImage())].map(async (engine) => {
        await engine.meter();
        await engine.execute({ kind: "start", settings: [], attachments: [] }, Infinity);
        await engine.execute({ kind: "samples", slow, fast }, Infinity);
        return (await engine.meter()).instructions;
      }),
    );
    expect(first).toBeGreaterThan(fast.length);
    expect(second).toBe(first);
  });

  it("gives a binary that starts with its vector table, and has no heap", () => {
    const folder = firmwareImage();
    const binary = fs.readFileSync(join(folder, BINARY_FILE));
    const elf = fs.readFileSync(join(folder, ELF_FILE));
    expect(binary.readUInt32LE(0) >>> 16).toBe(0x2000);
    expect(binary.readUInt32LE(4)).toBe(elf.readUInt32LE(0x18));
    const symbols = spawnSync("arm-none-eabi-nm", [join(folder, ELF_FILE)]).stdout.toString();
    expect(symbols).toContain("firmware_memory");
    expect(symbols).not.toMatch(/alloc|sbrk/);
  });
});

describe.skipIf(!has.arm)("the emulator", () => {
  it("says why it ended", async () => {
    const asked = boot(path("no image")).execute({ kind: "stop" }, 0);
    await expect(asked).rejects.toThrow(/qemu-system-arm ended \(status 1\).*no image/s);
  });

  const opening = `
    const { openEngine } = await import("./dist/host/recorder/engines.js");
    await (await openEngine("cortex-m")).execute({ kind: "button" }, 0);`;
  const nodeRunning = (script) => ["--input-type=module", "-e", script];

  it("does not hold open a program that forgets it", () => {
    expect(spawnSync(process.execPath, nodeRunning(opening), { timeout: 200_000 }).status).toBe(0);
  });

  it.skipIf(process.platform !== "linux")("ends when its parent is killed", async () => {
    const script = `${opening} console.log("ready"); setInterval(() => {}, 1000);`;
    const parent = spawn(process.execPath, nodeRunning(script));
    await once(parent.stdout, "data");
    const child = spawnSync("pgrep", ["-P", `${parent.pid}`])
      .stdout.toString()
      .trim();
    const stateOf = () => spawnSync("ps", ["-o", "stat=,comm=", "-p", child]).stdout.toString();
    expect(stateOf()).toContain("qemu");
    parent.kill("SIGKILL");
    await vi.waitFor(() => expect(stateOf()).toMatch(/^(Z|$)/), { timeout: 60_000, interval: 100 });
  });
});

describe.skipIf(!has.arm)("building on first use", () => {
  const small = calculatorOf([X]);

  it("is safe in several processes at once, and leaves one image", async () => {
    fs.writeFileSync(path("small.wasm"), small);
    const script = `
      const { imageOf } = await import("./dist/host/recorder/engine/cortex-m/image.js");
      const { readFileSync } = await import("node:fs");
      process.stdout.write(imageOf(readFileSync(process.argv[1])));`;
    const env = { ...process.env, XDG_CACHE_HOME: path("cache") };
    const args = ["--input-type=module", "-e", script, path("small.wasm")];
    const runs = await Promise.all(
      [1, 2, 3].map(() => promisify(execFile)(process.execPath, args, { env })),
    );
    const folders = fs.readdirSync(path("cache", "holter-wasm"));
    expect(folders).toHaveLength(1);
    for (const { stdout } of runs) expect(stdout).toBe(path("cache", "holter-wasm", folders[0]));
    expect(await calculate(boot(runs[0].stdout), 0, 42)).toBe(42);
  });

  it("builds again for another module, and not for the same", () => {
    const builtAt = (module) => fs.statSync(join(imageOf(module), ELF_FILE)).mtimeMs;
    expect(builtAt(small)).toBe(builtAt(small));
    expect(imageOf(small)).not.toBe(imageOf(calculator));
  });

  it("works where no cache can be written", async () => {
    fs.writeFileSync(path("file"), "");
    vi.stubEnv("XDG_CACHE_HOME", path("file"));
    const image = imageOf(small);
    expect(await calculate(boot(image), 0, 42)).toBe(42);
    fs.rmSync(join(image, ".."), { recursive: true });
  });

  it.each([
    ["wasm2c", "wabt"],
    ["arm-none-eabi-gcc", "gcc-arm-none-eabi"],
    ["qemu-system-arm", "qemu-system-arm"],
  ])("names the package when %s is missing", (tool, debianPackage) => {
    firmwareImage();
    fs.mkdirSync(path(tool));
    for (const other of ["wasm2c", "arm-none-eabi-gcc", "qemu-system-arm"]) {
      if (other !== tool) fs.symlinkSync(findTool(other), path(tool, other));
    }
    const args = [HOLTER, "run", "ddd", "--engine", "cortex-m", "--out", path(tool, "out")];
    const env = { ...process.env, PATH: path(tool) };
    const { status, stderr } = spawnSync(process.execPath, args, { env, encoding: "utf8" });
    expect(status).toBe(1);
    expect(stderr).toMatch(new RegExp(`^error: ${tool} .*apt install ${debianPackage}\\)\\n$`));
    expect(fs.existsSync(path(tool, "out", "card.img"))).toBe(false);
  });
});
