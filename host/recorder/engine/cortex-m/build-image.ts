// `npm run build:cortex-m`: puts the image, with the sources that it was made of, in `build/`.

import { cpSync, mkdirSync, rmSync } from "node:fs";
import { EnvironmentError } from "../../../base/errors.js";
import { packagePath, readPackageFile } from "../../../base/node/files.js";
import { FIRMWARE_FILE } from "../firmware-file.js";
import { BINARY_FILE, ELF_FILE, imageOf } from "./image.js";

const FOLDER = "build/cortex-m";

try {
  const image = imageOf(readPackageFile(FIRMWARE_FILE));
  rmSync(packagePath(FOLDER), { recursive: true, force: true });
  // Made first, since a copy would be private to its owner, as the cache is.
  mkdirSync(packagePath(FOLDER));
  cpSync(image, packagePath(FOLDER), { recursive: true });
  console.log(`${FOLDER}/${ELF_FILE}\n${FOLDER}/${BINARY_FILE}`);
} catch (error) {
  if (!(error instanceof EnvironmentError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
