import { chromium } from "playwright-core";
import { findTool } from "./needs.js";

/** Chromium would otherwise call its maker's servers at each start. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchChromium() {
  return chromium.launch({ executablePath: findTool("chromium"), args: FLAGS });
}
