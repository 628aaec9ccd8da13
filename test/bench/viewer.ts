// How soon the viewer shows a week's card, what a frame costs while it pans at each zoom, and how
// soon an edit is followed. An argument gives another number of hours.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "../support/chromium.js";
import { writePacedCard } from "./long-records.js";

const HOURS = Number(process.argv[2] ?? 7 * 24);
const FRAMES = 30;
const SPEEDS_MM_PER_SECOND = [0.0005, 0.003, 0.05, 0.5, 6.25, 25, 800];

async function measureFrames(page) {
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuSeconds = async () =>
    (await session.send("Performance.getMetrics")).metrics.find(
      ({ name }) => name === "TaskDuration",
    ).value;
  for (const speed of SPEEDS_MM_PER_SECOND) {
    await page.goto(page.url().replace(/#.*/, `#t=${HOURS * 1800}&speed=${speed}`));
    await page.waitForTimeout(1000);
    const before = await cpuSeconds();
    await page.locator("#paper").evaluate(async (paper, frames) => {
      for (let frame = 0; frame < frames; frame++) {
        paper.dispatchEvent(new WheelEvent("wheel", { deltaX: 20 }));
        await new Promise(requestAnimationFrame);
      }
    }, FRAMES);
    const millis = (1000 * ((await cpuSeconds()) - before)) / FRAMES;
    console.log(`${millis.toFixed(1)} ms of CPU a frame: ${await page.textContent("#scale")}`);
  }
}

/** Relabels the largest family, which is as large as an edit gets. */
async function measureEdit(page) {
  await page.keyboard.press("2");
  await page.waitForSelector("#families canvas[aria-busy=false]");
  const counts = await page.locator("#families .tile strong").allTextContents();
  const sizes = counts.map((text) => Number(text.replace(/\D/g, "")));
  await page
    .locator("#families .tile")
    .nth(sizes.indexOf(Math.max(...sizes)))
    .click();
  for (const key of ["Enter", "q", "Escape", "s"]) {
    const pressed = performance.now();
    const since = () => `${((performance.now() - pressed) / 1000).toFixed(2)} s`;
    await page.keyboard.press(key);
    await page.evaluate(() => new Promise(requestAnimationFrame));
    const shown = since();
    await page.waitForFunction(() => document.getElementById("facts").ariaBusy === "false");
    if (key.length === 1)
      console.log(
        `${await page.textContent("#last-action")}: shown in ${shown}, figures in ${since()}`,
      );
  }
}

const folder = mkdtempSync(join(tmpdir(), "holter-"));
await writePacedCard(join(folder, "week.img"), HOURS);
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
const started = performance.now();
const reached = (what) =>
  console.log(`${((performance.now() - started) / 1000).toFixed(1)} s: ${what}`);
const server = spawn(process.execPath, [
  "dist/sim/cli/holter.js",
  "view",
  join(folder, "week.img"),
]);
try {
  const [url] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  reached("the address is printed");
  await page.goto(String(url));
  await page.waitForSelector("#paper[aria-busy=false]");
  reached("the first picture");
  await page.waitForSelector("#progress:empty", { state: "attached", timeout: 900_000 });
  reached("the outline and the analysis are done");
  await measureFrames(page);
  await measureEdit(page);
  if (process.platform === "linux") {
    const [, kilobytes] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`, "utf8"));
    console.log(`${Math.round((1024 * kilobytes) / 1e6)} MB: the server's peak`);
  }
} finally {
  server.kill();
  await browser.close();
  rmSync(folder, { recursive: true });
}
