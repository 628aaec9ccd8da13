import { beforeAll, describe, expect, it } from "vitest";
import { PX_PER_MM } from "../../../../host/desk/drawing/surface.js";
import { PAPER } from "../../../../host/desk/drawing/theme.js";
import { SCENARIOS } from "../../../../sim/patient/built-in.js";
import { virtualPatient } from "../../../../sim/patient/patient.js";
import { overflowPx, PHONE, useBrowser } from "../../../support/browser.js";
import { scratchFolder } from "../../../support/cli.js";
import { has } from "../../../support/needs.js";
import { inkShare, shows, useView, writeCard } from "../../../support/pages.js";
import { recordingOf } from "../../../support/signals.js";

describe.skipIf(!has.chromium)("the viewer", () => {
  const at = scratchFolder();
  const view = useView();
  const openPage = useBrowser();
  let paced = "";

  async function open(url, viewport = undefined) {
    const page = await openPage(url, viewport);
    await page.waitForSelector("#progress:empty", { state: "attached" });
    await page.waitForSelector("#paper[aria-busy=false]");
    return page;
  }
  const field = (page, name) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(name);
  const soon = (read) => expect.poll(read, { timeout: 60_000 });

  beforeAll(async () => {
    ({ url: paced } = await view(
      await writeCard(at("paced.img"), virtualPatient(SCENARIOS.paced)),
    ));
  });

  it("steps through events, and keeps the way and the bookmarks in the address", async () => {
    const page = await open(paced);
    await page.keyboard.press("n");
    await shows(page, "#events [aria-current=true]", "Failure to capture");
    await shows(page, "#scale", "capture at 1 kHz");
    const first = field(page, "t");
    expect(Number(first)).toBeCloseTo(25.5, 0);

    await page.click("#events >> text=Patient's button");
    await page.click("#bookmark");
    await page.click("#back");
    await shows(page, "#events [aria-current=true]", "Failure to capture");
    expect([field(page, "t"), field(page, "bookmarks")]).toEqual([first, "100"]);
    await page.click("#forward");
    await shows(page, "#events [aria-current=true]", "Patient's button");

    await page.keyboard.press("g");
    await page.keyboard.type("0:01:05\n");
    await soon(() => field(page, "t")).toBe("65");
    await page.reload();
    await page.click("#bookmarks >> text=00:01:40");
    await soon(() => field(page, "t")).toBe("100");
  });

  it("pans, zooms from the whole record to single samples, and measures", async () => {
    const page = await open(`${paced}#t=10`);
    const { x, y } = await page.locator("#paper").boundingBox();
    const drag = async (fromX, fromY, seconds, millivolts) => {
      await page.mouse.move(x + fromX, y + fromY);
      await page.mouse.down();
      await page.mouse.move(
        x + fromX + seconds * 25 * PX_PER_MM,
        y + fromY - millivolts * 10 * PX_PER_MM,
        { steps: 2 },
      );
      await page.mouse.up();
    };
    await drag(600, 150, -2, 0);
    await soon(() => Number(field(page, "t"))).toBeCloseTo(12, 1);

    await page.click("#calipers");
    await shows(page, "#measure", /^8\d\d ms · (69|70|71)\/min/);
    await drag(100, 150, 0.5, 1);
    await shows(page, "#measure", /^(49|50)\d ms · 1(19|20|21)\/min · (1|0.9\d|1.0\d) mV/);

    await page.mouse.wheel(0, -3000);
    await shows(page, "#scale", "a square is 2 ms");
    await page.keyboard.press("w");
    await shows(page, "#scale", "2 min shown");
    await page.click("#timeline", { position: { x: 900, y: 30 } });
    await shows(page, "#scale", "a square is 200 ms");
    expect(Number(field(page, "t"))).toBeGreaterThan(90);
  });

  it("changes gain, speed, leads and filter, and shows a detector's stages", async () => {
    const page = await open(`${paced}#t=50`);
    const bothLeads = await inkShare(page, "#paper", PAPER.trace);
    await page.click("#leads >> text=V1");
    await soon(() => inkShare(page, "#paper", PAPER.trace)).toBeLessThan(0.8 * bothLeads);
    await page.selectOption("#gain", "20");
    await page.selectOption("#speed", "50");
    await page.selectOption("#filter", "muscle");
    await shows(page, "#scale", "a square is 100 ms by 0.25 mV · record at 250 Hz");

    await page.click("#show-stages");
    await shows(page, "#stage-plots h3", "and threshold");
    const firmware = await page.textContent("#stage-plots");
    await page.selectOption("#detector", "pan-tompkins");
    await soon(() => page.textContent("#stage-plots")).not.toBe(firmware);
    await soon(() =>
      inkShare(page, "#stage-plots > :last-child canvas", PAPER.alarm),
    ).toBeGreaterThan(0);
    expect(page.url()).toContain(
      "#t=50&speed=50&gain=20&leads=1&filter=muscle&stages=pan-tompkins",
    );
  });

  it("makes sense of ten seconds with no beats on a phone, and shows markup as text", async () => {
    const markup = "<img src=x onerror=alert(1)>";
    const flat = { ...recordingOf(() => 0, { seconds: 10 }), name: markup, leads: [markup] };
    const { url } = await view(await writeCard(at("<i>card.img"), flat));
    const page = await open(`${url}#stages=default`, PHONE);
    expect(await page.textContent("#name")).toBe(`${markup} · <i>card.img`);
    expect(await page.textContent("#leads")).toBe(markup);
    expect(await page.locator("img, i").count()).toBe(0);
    expect(await page.textContent("#facts")).toContain("Length10 sBeats0");
    expect(await page.textContent("#warnings")).toContain("no beats");
    expect(await page.textContent("header")).toContain("Not a medical device");
    await shows(page, "#stage-plots h3", "and threshold");
    for (const key of ["c", "n", "w", "End"]) await page.keyboard.press(key);
    await shows(page, "#scale", "10 s shown");
    expect(await page.textContent("body")).not.toMatch(/NaN|undefined|Infinity/);
    expect(await overflowPx(page)).toBe(0);
  });
});
