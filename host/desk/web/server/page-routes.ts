// The files of a built page, as routes.

import { readdirSync } from "node:fs";
import { extname } from "node:path";
import { packagePath, readPackageFile } from "../../../base/node/files.js";
import type { Reply, Routes } from "./server.js";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
};

/** Every file is read now, so that nothing a request says can reach the disk. */
export function pageRoutes(page: "viewer" | "simulator"): Routes {
  const folder = `build/pages/${page}`;
  const routeTo = (name: string): (() => Reply) => {
    const body = readPackageFile(`${folder}/${name}`);
    return () => ({ type: TYPES[extname(name)] ?? "application/octet-stream", body });
  };
  const routes = new Map([["/", routeTo("index.html")]]);
  for (const name of readdirSync(packagePath(folder))) routes.set(`/${name}`, routeTo(name));
  return routes;
}
