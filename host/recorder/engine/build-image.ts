// `npm run build:cortex-m` and `build:pico`: put an image, with its sources, in `build/`.

import { cpSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { EnvironmentError } from "../../base/errors.js";
import { packagePath, readPackageFile } from "../../base/node/files.js";
import { BINARY_FILE, ELF_FILE, imageOf } from "./cortex-m/image.js";
import { FIRMWARE_FILE } from "./firmware-file.js";
import { picoImageOf, UF2_FILE } from "./pico/image.js";

function publish(image: string, folder: string): void {
  rmSync(packagePath(folder), { recursive: true, force: true });
  // Made first, since a copy would be private to its owner, as the cache is.
  mkdirSync(packagePath(folder));
  cpSync(image, packagePath(folder), { recursive: true });
}

try {
  const module = readPackageFile(FIRMWARE_FILE);
  if (process.argv[2] === "pico") {
    const { folder, uf2 } = picoImageOf(module);
    publish(folder, "build/pico");
    writeFileSync(packagePath(`build/pico/${UF2_FILE}`), uf2);
    console.log(`build/pico/${UF2_FILE}`);
  } else {
    publish(imageOf(module), "build/cortex-m");
    console.log(`build/cortex-m/${ELF_FILE}\nbuild/cortex-m/${BINARY_FILE}`);
  }
} catch (error) {
  if (!(error instanceof EnvironmentError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
