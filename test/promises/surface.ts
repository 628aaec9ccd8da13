// Everything that a built checkout offers to programs, as lists of names.
// For a new release: npx tsx test/promises/surface.ts CHECKOUT > test/promises/COMMIT.json

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

/** A line for each command, its arguments, each flag, and each of a flag's choices. */
function commandsOf(holter) {
  const names = all(holter("--help").split("Commands:")[1], /^ {2}([a-z-]+)/gm);
  return names
    .filter((name) => name !== "help")
    .flatMap((name) => {
      const help = holter(name, "--help");
      const options = /^Options:\n(.*?)(\n\n|$(?!\n))/ms.exec(help)[1].split(/\n(?= {2}-)/);
      const flags = options.flatMap((option) => {
        const flag = /--[\w-]+/.exec(option)[0];
        const choices = all(/\(choices:([^)]*)/.exec(option)?.[1] ?? "", /"([^"]+)"/g);
        const value = /^ {2}(-\w, )?--[\w-]+ </.test(option) ? " VALUE" : "";
        return [flag + value, ...choices.map((choice) => `${flag} ${choice}`)];
      });
      return [name, ...new Set(flags.map((flag) => `${name} ${flag}`))];
    });
}

/** The path of each key. Counts of events and of labels have keys that depend on the patient. */
function keysOf(value, path = "") {
  if (Array.isArray(value))
    return [`${path}[]`, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (value === null || typeof value !== "object" || path === ".eventCounts") return [path];
  return Object.entries(value).flatMap(([key, item]) => keysOf(item, `${path}.${key}`));
}

/** Each column with its place, so that a new one can only come last. */
function columnsOf(name, text) {
  return text
    .split("\n")[0]
    .split(",")
    .map((column, at) => `${name} ${at + 1} ${column}`);
}

function outputsOf(holter, folder) {
  const at = (...parts) => join(folder, ...parts);
  const pulse = (seconds) => Math.exp(-((((seconds + 0.3) % 0.8) - 0.3) ** 2) / 0.005);
  const beat = (seconds) => Math.exp(-(((seconds % 0.8) - 0.5) ** 2) / 0.0002);
  const rows = Array.from({ length: 5000 }, (_, row) => [
    row / 250,
    beat(row / 250),
    pulse(row / 250),
  ]);
  writeFileSync(at("ppg.csv"), `time_s,II (mV),PLETH\n${rows.join("\n")}\n`);
  writeFileSync(at("short.json"), '{ "seconds": 12 }');
  holter("run", "paced", "--out", at("paced"));
  holter("run", at("ppg.csv"), "--out", at("ppg"));
  holter("synth", at("short.json"), "--out", at("truth", "short"));
  const tables = ["paced", "ppg", "truth"].flatMap((part) =>
    readdirSync(at(part)).flatMap((name) =>
      name.endsWith(".csv")
        ? columnsOf(`${part}/${name}`, readFileSync(at(part, name), "utf8"))
        : `${part}/${name}`,
    ),
  );
  const keys = (...texts) => [...new Set(texts.flatMap((text) => keysOf(JSON.parse(text))))];
  return {
    files: [...tables, ...columnsOf("detect", holter("detect", at("ppg.csv")))],
    summary: keys(
      ...["paced", "ppg"].map((part) => readFileSync(at(part, "summary.json"), "utf8")),
    ),
    detectJson: keys(holter("detect", at("ppg.csv"), "--json")),
    scoreJson: keys(holter("score", at("truth", "short"), "--json")),
    scoreColumns: columnsOf("score", holter("score", at("truth", "short")).replace(/ {2,}/g, ",")),
  };
}

async function abiOf(root) {
  const module = new WebAssembly.Module(readFileSync(join(root, "build/firmware.wasm")));
  const functions = Object.entries(new WebAssembly.Instance(module).exports).map(([name, item]) =>
    typeof item === "function" ? `${name}/${item.length}` : name,
  );
  const load = (name) =>
    import(pathToFileURL(join(root, `dist/assembly/contract/${name}.js`)).href);
  const { Status, Setting, Detector, Attachment } = await load("abi");
  const enums = {
    Status,
    Setting,
    Detector,
    Attachment,
    Stage: (await load("beats")).Stage,
    EventType: (await load("events")).EventType,
  };
  const values = Object.entries(enums).flatMap(([name, members]) =>
    Object.entries(members).flatMap(([member, value]) =>
      typeof value === "number" ? `${name}.${member} = ${value}` : [],
    ),
  );
  return [...functions, ...values];
}

/** The lines of code of `board.h`. */
function boardOf(root) {
  const path = readdirSync(join(root, "host"), { recursive: true }).find((name) =>
    /(common|port).board\.h$/.test(name),
  );
  const code = readFileSync(join(root, "host", path), "utf8").replace(
    /\/\*.*?\*\/|\/\/[^\n]*/gs,
    "",
  );
  return code
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => /\w/.test(line));
}

export async function surfaceOf(root) {
  const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const holter = (...args) =>
    execFileSync(process.execPath, [join(root, manifest.bin.holter), ...args], {
      encoding: "utf8",
      stdio: "pipe",
    });
  const folder = mkdtempSync(join(tmpdir(), "holter-"));
  try {
    return {
      package: Object.keys(manifest.exports),
      library: Object.keys(
        await import(pathToFileURL(join(root, manifest.exports["."].default)).href),
      ),
      commands: commandsOf(holter),
      ...outputsOf(holter, folder),
      abi: await abiOf(root),
      board: boardOf(root),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  console.log(JSON.stringify(await surfaceOf(resolve(process.argv[2])), null, 2));
