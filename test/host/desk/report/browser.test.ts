import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { reportHtml } from "../../../../host/desk/report/report.js";
import { overflowPx, PHONE, useBrowser } from "../../../support/browser.js";
import { scratchFolder } from "../../../support/cli.js";
import { has } from "../../../support/needs.js";
import { ROUGH, run, tenBusyDays } from "./readings.js";

const PX_PER_MM = 96 / 25.4;

describe.skipIf(!has.chromium)("report.html in a browser", () => {
  const path = scratchFolder();
  const openUrl = useBrowser();
  const open = (name, viewport?) =>
    openUrl(pathToFileURL(path(name, "report.html")).href, viewport);
  const write = (name, analysis) => {
    mkdirSync(path(name));
    writeFileSync(path(name, "report.html"), reportHtml(analysis));
  };
  let rough;
  beforeAll(() => {
    run("paced", path("paced"));
    rough = run(ROUGH, path("rough"), "--leads", "II,V1,V5");
    write("long", tenBusyDays(rough));
  });

  test("a click on a finding leads to its strip, drawn from the capture", async () => {
    const page = await open("paced");
    await page.locator("#findings tr", { hasText: "Failure to capture" }).getByRole("link").click();
    const strip = page.locator(":target");
    expect(await strip.locator("figcaption").innerText()).toMatch(/Failure to capture.*1 kHz/s);
    expect((await strip.boundingBox()).y).toBeLessThan(100);
    expect(await strip.locator("text").allTextContents()).toEqual(
      expect.arrayContaining(["P", "A", "V", "1 mV", "II", "V1"]),
    );
  });

  test("every link has its target, and nothing overflows a phone", async () => {
    for (const name of ["paced", "long"]) {
      const page = await open(name, PHONE);
      const targets = await page.$$eval("a", (links) => links.map((link) => link.hash.slice(1)));
      const ids = await page.$$eval("[id]", (parts) => parts.map((part) => part.id));
      expect(ids).toEqual(expect.arrayContaining(targets));
      expect(await overflowPx(page)).toBe(0);
    }
  });

  test("a 700 mV pulse leaves the gain and the strip's size alone", async () => {
    const page = await open("rough");
    const strip = page.locator(".strip svg[role=img]").first();
    expect((await strip.boundingBox()).height / PX_PER_MM).toBeLessThan(140);
    const heights = await strip.evaluate((svg) =>
      [...svg.querySelectorAll(":scope > svg > path")].map(
        (step) => step.getBoundingClientRect().height,
      ),
    );
    expect(heights.map((px) => Math.round(px / PX_PER_MM))).toEqual([10, 10, 10]);
  });

  describe.skipIf(!has.poppler).each(["A4", "Letter"])("printed on %s", (format) => {
    const print = async (name, ...options) => {
      const pdf = await (await open(name)).pdf({ format });
      return String(
        execFileSync("pdftotext", [...options, "-", "-"], { input: pdf, maxBuffer: 1 << 26 }),
      );
    };

    test("a second is 25 mm", async () => {
      const boxes = await print("paced", "-bbox");
      const [from, to] = ["00:01:38", "00:01:42"].map((label) =>
        Number(new RegExp(`xMin="([\\d.]+)"[^>]*>${label}<`).exec(boxes)[1]),
      );
      expect(((to - from) / 72) * 25.4).toBeCloseTo(100, 0);
    });

    test("the fullest first page is one page, pages are numbered, and no strip is cut", async () => {
      const pages = (await print("long")).split("\f").slice(0, -1);
      expect(pages[0]).toMatch(/Patient's button.*less serious kinds/s);
      for (const [at, text] of pages.entries()) {
        expect(text).toContain(`Page ${at + 1} of ${pages.length}`);
        const captions = text.match(/10 mm\/mV · /g) ?? [];
        expect(text.match(/^1 mV/gm) ?? []).toHaveLength(3 * captions.length);
      }
    });
  });

  test("markup in a name, a lead, a rule or a warning is text", async () => {
    const text = `</style></title><img src=x onerror=alert(1)>"'&amp;${"W".repeat(70)}`;
    const { card } = rough;
    const label = {
      ...card.label,
      source: text,
      firmware: text,
      detector: text,
      leads: [text, text, text],
    };
    write("markup", {
      ...rough,
      card: Object.assign(Object.create(card), { label }),
      events: [{ type: text, startSeconds: 20, endSeconds: 22 }],
      warnings: [text],
    });
    const page = await open("markup", PHONE);
    expect(await page.locator("img, script").count()).toBe(0);
    expect(await page.title()).toContain(text);
    for (const part of ["h1", "header div p", "#findings", "#pacemaker", "#basis li"])
      expect(await page.locator(part).textContent()).toContain(text);
    expect(await overflowPx(page)).toBe(0);
  });

  test("its policy stops a script that did get in", async () => {
    const report = readFileSync(path("paced", "report.html"), "utf8");
    const page = await open("paced");
    page.removeAllListeners("console");
    await page.setContent(report.replace("<main>", "<script>document.title='ran'</script><main>"));
    expect(await page.title()).toBe("Holter report: paced");
  });

  test("a flat record and one of ten seconds give sensible pages", async () => {
    writeFileSync(path("flat.csv"), `II\n${"0\n".repeat(250 * 40)}`);
    run(path("flat.csv"), path("flat"), "--rate", "250", "--unit", "mV");
    run({ seconds: 10 }, path("short"));
    const [flat, short] = [await open("flat"), await open("short")];
    expect(await flat.locator("#summary").innerText()).toContain("No beats were found in 40 s");
    expect(await flat.locator(".strip").count()).toBeGreaterThan(0);
    expect(await short.locator("#summary").innerText()).toContain("too short to judge");
    expect(await short.locator("#strips").innerText()).toMatch(/The whole record.*continued/s);
    expect(await short.locator("#variability").innerText()).toContain("too short");
    for (const page of [flat, short])
      expect(await page.content()).not.toMatch(/NaN|undefined|null|Infinity/);
  });
});
