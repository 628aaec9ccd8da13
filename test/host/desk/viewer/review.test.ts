import { copyFileSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { PX_PER_MM } from "../../../../host/desk/drawing/surface.js";
import { beatsOf } from "../../../../host/desk/viewer/data/findings.js";
import { readLabels } from "../../../../host/formats/labels/records.js";
import { analyse, openRecording } from "../../../../sim/library/index.js";
import { overflowPx, PHONE, useBrowser } from "../../../support/browser.js";
import { scratchFolder } from "../../../support/cli.js";
import { dataPath, has } from "../../../support/needs.js";
import { shows, useView, writeCard } from "../../../support/pages.js";
import { correctVentricular, ventricularScore } from "../../../support/technician.js";

describe.skipIf(!has.chromium)("reviewing in the viewer", () => {
  const at = scratchFolder();
  const view = useView();
  const openPage = useBrowser();
  const soon = (read) => expect.poll(read, { timeout: 60_000 });

  async function open(url, viewport = undefined) {
    const page = await openPage(url, viewport);
    await page.waitForSelector("#progress:empty", { state: "attached" });
    return page;
  }

  it("goes from the paper through the findings and the families to the report", async () => {
    copyFileSync("test/host/card/golden/version-1.img", at("card.img"));
    const saved = () => JSON.parse(readFileSync(at("card.review.json"), "utf8"));
    const { url } = await view(at("card.img"));
    const page = await open(url);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const { x, y } = await page.locator("#paper").boundingBox();
    const placeOf = (seconds) => [x + (10 + 25 * seconds) * PX_PER_MM, y + 120] as const;

    for (const [seconds, key] of [
      [1.65, "v"],
      [3.38, "Delete"],
      [3.8, "s"],
    ] as const) {
      await page.mouse.click(...placeOf(seconds));
      await press(key);
    }
    await shows(page, "#facts", "Beats25Ventricular1Supraventricular1");
    await press("m");
    await page.mouse.move(...placeOf(9));
    await page.mouse.down();
    await page.mouse.move(...placeOf(10.5));
    await page.mouse.up();
    await press("x");
    await shows(page, "#facts", "Beats23");
    await press("z");
    await shows(page, "#facts", "Beats25");
    await press("Control+y");
    await shows(page, "#saved", "4 edits saved");

    await press("3");
    await shows(page, "#queue [aria-current=true]", "Failure to capture");
    await press("a");
    await shows(page, "#queue .accepted", "Failure to capture");
    await page.click("#queue >> text=Pause");
    await press("r");
    await soon(() => page.textContent("#queue")).not.toContain("Pause");

    await press("2");
    await page.click("#families .tile:has-text('V 1')");
    await page.waitForSelector("#members canvas[aria-busy=false]");
    await press("f");
    await shows(page, "#families h3", "Fusion · 1 beat");
    await shows(page, "#saved", "7 edits saved");
    expect(saved().edits).toMatchObject([
      { action: "relabel-beat", atSeconds: 1.596, label: "V" },
      { action: "delete-beat", atSeconds: 3.38 },
      { action: "add-beat", atSeconds: expect.closeTo(3.8, 1), label: "S" },
      { action: "mark-noise", startSeconds: expect.closeTo(9, 1) },
      { action: "accept-episode", type: "failure-to-capture" },
      { action: "reject-episode", type: "pause" },
      { action: "relabel-family", members: [1.596], label: "F" },
    ]);

    await press("4");
    await page.fill("#patient-name", "<i>Zoë</i>");
    await page.fill("#diary-time", "3:04:10");
    await page.locator("#diary-symptom").pressSequentially("vz\n");
    await page.fill("#conclusion", "Typed last.");
    const [report] = await Promise.all([
      page.context().waitForEvent("page"),
      page.click("#report"),
    ]);
    await shows(report, "#conclusion", "Typed last.");
    expect(await report.textContent("main")).toMatch(/<i>Zoë<\/i>.*with 7 edits.*03:04:10\s+vz/s);

    const second = await open(`${url}#page=report`, PHONE);
    expect([await second.inputValue("#conclusion"), await overflowPx(second)]).toEqual([
      "Typed last.",
      0,
    ]);
    await page.click("#undo");
    await shows(second, "#saved", "6 edits saved");
  });

  it.skipIf(!has.data)(
    "brings a badly read record's V to 98 / 98 in under 20 actions",
    async () => {
      const path = dataPath(process.env.REVIEW_RECORD ?? "svdb/853");
      const recording = await openRecording(path);
      const reference = readLabels(path, "atr", recording.rateHz);
      await writeCard(at("real.img"), recording);
      const { url } = await view(at("real.img"));
      const page = await open(url);
      const findings = await (await fetch(`${url}api/findings`)).json();
      const before = ventricularScore(reference, beatsOf(findings));
      const actions = await correctVentricular(page, reference, 98);

      const { beats } = await analyse(at("real.img"), { review: at("real.review.json") });
      const after = ventricularScore(reference, beats);
      const words = (score) =>
        `${score.sensitivity.toFixed(1)} / ${score.positivePredictivity.toFixed(1)}`;
      console.log(`V from ${words(before)} to ${words(after)} in ${actions} actions`);
      expect(Math.min(after.sensitivity, after.positivePredictivity)).toBeGreaterThanOrEqual(98);
      expect(actions).toBeLessThan(20);
    },
  );
});
