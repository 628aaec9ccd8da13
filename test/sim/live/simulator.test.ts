import { readFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { memorySource, memoryStore } from "../../../host/base/bytes.js";
import { Card } from "../../../host/card/card.js";
import { MONITOR } from "../../../host/desk/drawing/theme.js";
import { pageRoutes } from "../../../host/desk/web/server/page-routes.js";
import { serve } from "../../../host/desk/web/server/server.js";
import { openRecording } from "../../../host/formats/open.js";
import { defaultProgram } from "../../../host/program/files.js";
import { VirtualFlash } from "../../../sim/frontend/flash.js";
import { recordTo } from "../../../sim/player/record.js";
import { overflowPx, PHONE, useBrowser } from "../../support/browser.js";
import { has } from "../../support/needs.js";
import { inkShare, shows, useView } from "../../support/pages.js";
import { ecgOf, every, firstDifference } from "../../support/signals.js";

describe.skipIf(!has.chromium)("the live simulator", () => {
  const view = useView();
  const open = useBrowser();

  async function download(page) {
    const [file] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    return readFileSync(await file.path());
  }

  it("records the patient that the user steers, and gives the card", async () => {
    const page = await open((await view()).url);
    await page.selectOption("#pace", "16");
    await shows(page, "#ventricular-measure", /Ventricular pulse, .* mV, 0\.\d\d ms/);
    await page.getByLabel("Mode").selectOption("VVI");
    await page.getByLabel("Lower rate").fill("90");
    await shows(page, "#rate", /^90$/);
    await page.click("text=Loss of capture");
    await shows(page, "#events", "Failure to capture");
    await page.click("#press");
    await shows(page, "#events", "Patient's button");

    const card = new Card(memorySource("card", await download(page)));
    expect(card.warnings).toEqual([]);
    expect(card.events.map(({ type }) => type)).toEqual(
      expect.arrayContaining(["failure-to-capture", "button"]),
    );
    await shows(page, "#state", "Stopped");
    expect(await page.textContent("#beat-count")).toBe(String(card.beats.length));
    expect(await inkShare(page, "#sweep", MONITOR.trace)).toBeGreaterThan(0.001);
  });

  it("works as static files in a sub-folder, and writes a dropped record's card as Node.js does", async () => {
    const routes = [...pageRoutes("simulator")].map(([path, route]) => [
      `/some/where${path}`,
      route,
    ]);
    const server = await serve(new Map(routes), 0);
    onTestFinished(server.close);
    const page = await open(`${server.url}some/where/`, PHONE);
    await page.selectOption("#pace", "64");
    const drop = (files) =>
      page.evaluate(
        (entries) => {
          const dataTransfer = new DataTransfer();
          for (const [name, bytes] of entries)
            dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
          document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        },
        [...files].map(([name, bytes]) => [name, [...bytes]]),
      );

    const ecg = ecgOf(every(0.8, 0.5, 10));
    const samples = Int16Array.from({ length: 3600 }, (_, at) => 200 * ecg(at / 360));
    const header = "r 1 360 3600\nr.dat 16 200 16 0 0 0 0 <b>II\n# <img src=x onerror=alert(1)>\n";
    const files = new Map([
      ["r.dat", new Uint8Array(samples.buffer)],
      ["<i>r.hea", new TextEncoder().encode(header)],
    ]);
    await drop([...files].slice(1));
    await shows(page, "#problem", "r.dat");
    await drop(files);
    await shows(page, "#state", "Stopped");
    expect(await page.textContent("#source")).toContain("<i>r");
    expect(await page.textContent("#problem")).toBe("");
    expect(await page.locator("img, i").count()).toBe(0);
    expect(await page.textContent("#rate")).toBe("75");
    expect(await overflowPx(page)).toBe(0);

    const flash = new VirtualFlash();
    await recordTo(flash, await openRecording("<i>r.hea", memoryStore(files)), {
      program: defaultProgram(),
    });
    expect(firstDifference(await download(page), flash.bytes)).toBe(-1);

    await page.click("#to-patient");
    await shows(page, "#source", "virtual patient");
  });
});
