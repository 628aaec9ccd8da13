// The rules that ship with the package. This is the one part of the desk that reads a file itself.

import type { ByteSource } from "../../../../base/bytes.js";
import { openFile, packagePath } from "../../../../base/node/files.js";

export function shippedRules(): ByteSource {
  return openFile(packagePath("host/desk/analysis/pacing/rules/pacemaker.xml"));
}
