// What some tests need from outside the repository. Use as `describe.skipIf(!has.data)`.

import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";

export function findTool(name) {
  // Debian keeps mkfs.fat off an ordinary user's path.
  return [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"]
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path));
}

export function dataPath(...parts) {
  return resolve(process.env.HOLTER_DATA ?? "", ...parts);
}

export const has = {
  data: Boolean(process.env.HOLTER_DATA) && existsSync(dataPath("mitdb")),
  arm: ["wasm2c", "arm-none-eabi-gcc", "qemu-system-arm"].every(findTool),
  fat: ["mkfs.fat", "fsck.fat", "mcopy"].every(findTool),
  torch: existsSync("/usr/lib/python3/dist-packages/torch") || Boolean(process.env.PYTHON),
  flac: Boolean(findTool("flac")),
  biosig: Boolean(findTool("save2gdf")),
  chromium: Boolean(findTool("chromium")),
  poppler: Boolean(findTool("pdftotext")),
};

export const HOW_TO_GET = {
  data: "the public recordings (set HOLTER_DATA)",
  arm: "the ARM tools (wabt, gcc-arm-none-eabi, libnewlib-arm-none-eabi, qemu-system-arm)",
  fat: "dosfstools and mtools",
  torch: "PyTorch (python3-torch, or set PYTHON)",
  flac: "flac",
  biosig: "biosig-tools",
  chromium: "chromium",
  poppler: "poppler-utils",
};
