import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { afterAll } from "vitest";
import { VirtualFlash } from "../../sim/frontend/flash.js";
import { recordTo } from "../../sim/player/record.js";
import { HOLTER } from "./cli.js";

export async function writeCard(path, recording, options = {}) {
  const flash = new VirtualFlash();
  await recordTo(flash, recording, options);
  writeFileSync(path, flash.bytes);
  return path;
}

/** Call at the top of a suite. Returns a function that runs `holter view` until the suite ends. */
export function useView() {
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill();
  });
  return async (...args) => {
    const child = spawn(process.execPath, [HOLTER, "view", ...args]);
    children.push(child);
    const failure = once(child, "exit").then(() => `it ended: ${child.stderr.read()}`);
    const line = String(await Promise.race([once(child.stdout, "data"), failure]));
    if (!/^http:\/\/127\.0\.0\.1:\d+\/\n$/.test(line)) throw new Error(line);
    return { url: line.trim(), child };
  };
}

/** The share of a canvas's dots that are near a colour. */
export function inkShare(page, selector, colour) {
  const wanted = colour.match(/\w\w/g).map((hex) => Number.parseInt(hex, 16));
  return page.$eval(
    selector,
    (canvas, rgb) => {
      const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        if (data[at + 3] > 0 && rgb.every((value, part) => Math.abs(data[at + part] - value) < 40))
          count++;
      return (4 * count) / data.length;
    },
    wanted,
  );
}

/** Waits until an element has the text. */
export function shows(page, selector, text) {
  return page.locator(selector, { hasText: text }).first().waitFor();
}
