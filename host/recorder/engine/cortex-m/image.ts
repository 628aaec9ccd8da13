// Builds a board's image of a module, once: images are kept by the content of their sources.

import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { EnvironmentError } from "../../../base/errors.js";
import { causeOf, packagePath } from "../../../base/node/files.js";
import { missing, runTool } from "./tools.js";
import { translate } from "./translate.js";

export const ELF_FILE = "firmware.elf";
export const BINARY_FILE = "firmware.bin";

/** The flags are a file among the sources, for whoever builds them with another board. */
const FLAGS_FILE = "gcc-flags";
const COMPILER = "arm-none-eabi-gcc";
const FLAGS = [
  ...["-mthumb", "-mfloat-abi=soft"],
  ...["-std=gnu11", "-g1", "-DNDEBUG", "-I.", "-Werror=implicit-function-declaration"],
  ...["-O2", "-flto", "-fpeel-loops", "--param=max-completely-peeled-insns=800"],
  // Bounds checks leave few registers free, and these passes save work by holding more values.
  ...["-fno-ivopts", "-fno-tree-pre", "-fno-tree-reassoc", "-fno-inline-functions-called-once"],
  ...["-nostartfiles", "-Wl,--gc-sections"],
];

/** A folder of `host/boards/`, and what the compiler must know of it. */
export interface Board {
  readonly folder: string;
  readonly flags: readonly string[];
  /** Files that the build adds to it, by name. */
  readonly written?: Readonly<Record<string, string>>;
}

const EMULATOR: Board = { folder: "emulator", flags: ["-mcpu=cortex-m4", "-Tlink.ld"] };

function filesIn(folder: string): string[] {
  return fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(join(folder, name)).isFile())
    .sort();
}

/** By content, since a copy would keep the permissions of a read-only package. */
function copySources(name: string, folder: string): void {
  const port = packagePath(`host/boards/${name}`);
  for (const file of filesIn(port)) {
    fs.mkdirSync(dirname(join(folder, file)), { recursive: true });
    fs.writeFileSync(join(folder, file), fs.readFileSync(join(port, file)));
  }
}

function keyOf(folder: string): string {
  const hash = createHash("sha256").update(runTool(COMPILER, ["--version"]));
  for (const name of filesIn(folder)) hash.update(name).update(fs.readFileSync(join(folder, name)));
  return hash.digest("hex").slice(0, 32);
}

function compile(folder: string): void {
  // The compiler repeats the bare name of a library that it cannot find.
  if (
    runTool(COMPILER, [`@${FLAGS_FILE}`, "-print-file-name=libc.a"], { cwd: folder }).trim() ===
    "libc.a"
  ) {
    throw missing("the C library for Arm", "libnewlib-arm-none-eabi");
  }
  const sources = filesIn(folder).filter((name) => /\.[cS]$/.test(name));
  const withoutDraftPath = `-ffile-prefix-map=${folder}=.`;
  runTool(COMPILER, [`@${FLAGS_FILE}`, withoutDraftPath, ...sources, "-o", ELF_FILE], {
    cwd: folder,
  });
  runTool("arm-none-eabi-objcopy", ["-O", "binary", ELF_FILE, BINARY_FILE], { cwd: folder });
}

let privateCache: string | undefined;

/** A new folder in the user's cache or, failing that, in one that ends with this process. */
function draftFolder(): string {
  try {
    const home = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
    const cache = resolve(home, "holter-wasm");
    fs.mkdirSync(cache, { recursive: true });
    return fs.mkdtempSync(join(cache, "draft-"));
  } catch {
    privateCache ??= temporaryFolder();
    return fs.mkdtempSync(join(privateCache, "draft-"));
  }
}

function temporaryFolder(): string {
  try {
    const folder = fs.mkdtempSync(join(tmpdir(), "holter-wasm-"));
    process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
    return folder;
  } catch (error) {
    throw new EnvironmentError(
      `nowhere to build the Cortex-M image: ${causeOf(error)}; set XDG_CACHE_HOME to a folder that can be written`,
    );
  }
}

/** Returns a folder with the ELF, the binary and all of their sources. */
export function imageOf(module: Uint8Array<ArrayBuffer>, board = EMULATOR): string {
  const draft = draftFolder();
  try {
    copySources("common", draft);
    copySources(board.folder, join(draft, board.folder));
    for (const [name, text] of Object.entries(board.written ?? {}))
      fs.writeFileSync(join(draft, board.folder, name), text);
    translate(module, draft);
    fs.writeFileSync(join(draft, FLAGS_FILE), `${[...FLAGS, ...board.flags].join("\n")}\n`);
    const image = join(dirname(draft), keyOf(draft));
    const isBuilt = (): boolean => fs.existsSync(join(image, ELF_FILE));
    if (isBuilt()) return image;
    compile(draft);
    try {
      // A folder appears whole or not at all. If another process was first, its image is as good.
      fs.renameSync(draft, image);
    } catch (error) {
      if (!isBuilt()) throw new EnvironmentError(`${image}: ${causeOf(error)}; remove it`);
    }
    return image;
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}
