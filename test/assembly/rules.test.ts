import binaryen from "assemblyscript/binaryen";
import { describe, expect, it } from "vitest";
import { readPackageFile } from "../../host/base/node/files";

const bytes = readPackageFile("build/firmware.wasm");
const module = binaryen.readBinary(bytes);
const text = module.emitText();

describe("the built firmware", () => {
  it("uses integers only", () => {
    expect(text).toMatch(/i32\.add/);
    expect(text).not.toMatch(/\b(f32|f64|v128)\b/);
  });

  it("uses no feature past the MVP", () => {
    module.setFeatures(binaryen.Features.MVP);
    expect(module.validate()).toBeTruthy();
  });

  it("has no imports", () => {
    expect(WebAssembly.Module.imports(new WebAssembly.Module(bytes))).toEqual([]);
  });

  it("has one page of memory that never grows", () => {
    expect(module.getMemoryInfo()).toMatchObject({ initial: 1, max: 1 });
    expect(text).not.toMatch(/memory\.grow/);
  });

  it("exports only functions that take integers and return one", () => {
    for (let at = 0; at < module.getNumExports(); at++) {
      const { kind, name, value } = binaryen.getExportInfo(module.getExportByIndex(at));
      if (name === "memory") continue;
      expect(kind, name).toBe(binaryen.ExternalFunction);
      const { params, results } = binaryen.getFunctionInfo(module.getFunction(value));
      expect(results, name).toBe(binaryen.i32);
      expect(
        binaryen.expandType(params).filter((type) => type !== binaryen.i32),
        name,
      ).toEqual([]);
    }
  });
});
