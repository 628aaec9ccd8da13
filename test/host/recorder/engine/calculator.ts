// A module with the firmware's exports that computes instead of recording. `configure(-1, y)` keeps
// an operand, and `configure(n, x)` returns the nth expression's value as its status.

import binaryen from "assemblyscript/binaryen";
import { firmwareModule } from "../../../../host/recorder/engines";

export const STATIC_BYTES = 4096;
export const X = "(local.get 1)";
export const Y = "(global.get $y)";

const PARAMETERS = {
  attachByte: 2,
  commitSlow: 1,
  commitFast: 1,
  skip: 1,
  noteClock: 1,
  noteSelfTest: 6,
};

export function calculatorOf(expressions) {
  const idle = WebAssembly.Module.exports(firmwareModule())
    .filter(({ name, kind }) => kind === "function" && name !== "configure")
    .map(({ name }) => {
      const result = name === "staticBytes" ? STATIC_BYTES : 0;
      const parameters = "(param i32)".repeat(PARAMETERS[name] ?? 0);
      return `(func (export "${name}") ${parameters} (result i32) (i32.const ${result}))`;
    });
  const choices = expressions.map(
    (text, at) => `(if (i32.eq (local.get 0) (i32.const ${at + 1})) (then (return ${text})))`,
  );
  const module = binaryen.parseText(`(module
    (memory (export "memory") 1 1)
    (data (i32.const 0) "\\81\\92\\a3\\b4\\c5\\d6\\e7\\f8\\09\\1a\\2b\\3c")
    (global $y (mut i32) (i32.const 0))
    ${idle.join("\n")}
    (func $recurse (param i32) (result i32)
      (if (result i32) (local.get 0)
        (then (i32.rotl (call $recurse (i32.sub (local.get 0) (i32.const 1))) (local.get 0)))
        (else (i32.const 1))))
    (func (export "configure") (param i32 i32) (result i32)
      ${choices.join("\n")}
      (global.set $y ${X})
      (i32.const 0)))`);
  return Uint8Array.from(module.emitBinary());
}

export async function calculate(engine, index, x, y = 0) {
  const settings = [
    [-1, y],
    [index + 1, x],
  ];
  return (await engine.execute({ kind: "start", settings, attachments: [] }, 0)).status;
}
