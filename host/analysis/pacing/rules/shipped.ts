// The rules that ship with the package. This is the one part of the desk that reads a file itself.

import type { ByteSource } from "../../../bytes.js";
import { openFile, packagePath } from "../../../node/files.js";

export function shippedRules(): ByteSource {
  return openFile(packagePath("host/analysis/pacing/rules/pacemaker.xml"));
}
