// A probe is a small AssemblyScript entry that exposes one stage of the firmware to a test.

import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

export async function compileProbe(url) {
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(
    [fileURLToPath(url), "--config", "test/support/probe.asconfig.json", "--outFile", "probe.wasm"],
    {
      writeFile(_name, contents) {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
}
