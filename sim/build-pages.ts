// Bundles the viewer and the simulator into `build/pages/`, each a folder of static files.

import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build, type Metafile } from "esbuild";
import { packagePath, packageVersion } from "../host/base/node/files.js";
import { html } from "../host/desk/drawing/markup.js";
import { MONITOR, PAPER, type Theme, themeCss } from "../host/desk/drawing/theme.js";
import { CONTENT_POLICY } from "../host/desk/web/policy.js";
import { defaultProgram } from "../host/program/files.js";

const ICON =
  "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 16 16'><rect width='16' height='16' rx='3' fill='#131a22'/>" +
  "<path d='M1 9h4l2-6 2 10 2-4h4' fill='none' stroke='#4fe08c' stroke-width='1.5' stroke-linejoin='round'/></svg>";

/** The policy is in the page too, so that it holds on any server. */
const HEAD = html`<meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${CONTENT_POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <link rel="icon" href="data:image/svg+xml,${encodeURIComponent(ICON)}">
    <link rel="stylesheet" href="style.css">
    <script type="module" src="main.js"></script>`;

/** The notice of this package and of each that went into a bundle. */
function licencesOf({ outputs }: Metafile): string {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? ".");
  const notices = [...new Set(folders)].map(packagePath).map((folder) => {
    const read = (file: string): string => readFileSync(join(folder, file), "utf8");
    const { name, version, license, author } = JSON.parse(read("package.json"));
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const by = author ? `, by ${author.name ?? author}` : "";
    return [`${name} ${version} (${license})${by}`, ...texts.map(read)].join("\n\n");
  });
  return notices.sort().join(`\n\n${"-".repeat(79)}\n\n`);
}

async function buildPage(name: string, folder: string, theme: Theme): Promise<string> {
  const [source, out] = [folder, `build/pages/${name}`].map(packagePath);
  rmSync(out, { recursive: true, force: true });
  const { metafile } = await build({
    absWorkingDir: packagePath("."),
    entryPoints: [join(source, "main.ts"), join(source, "style.css")],
    outdir: out,
    bundle: true,
    // What is imported late, such as the FLAC decoder, is fetched late too.
    splitting: true,
    format: "esm",
    target: "es2023",
    minify: true,
    metafile: true,
    banner: { css: themeCss(theme), js: "/*! The notices are in licences.txt. */" },
    define: { PACKAGE_VERSION: JSON.stringify(packageVersion()) },
  });
  const page = readFileSync(join(source, "index.html"), "utf8");
  writeFileSync(join(out, "index.html"), page.replace("<!-- head -->", HEAD.text));
  writeFileSync(join(out, "licences.txt"), licencesOf(metafile));
  return out;
}

const [simulator] = await Promise.all([
  buildPage("simulator", "sim/live", MONITOR),
  buildPage("viewer", "host/desk/viewer/page", PAPER),
]);
for (const module of ["firmware.wasm", "adc.wasm"])
  copyFileSync(packagePath(`build/${module}`), join(simulator, module));
writeFileSync(join(simulator, "program.bin"), defaultProgram());
