// The file that is flashed, in rp2040js, against models of the converter and the card.

import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FAST_MISSING } from "../../../assembly/contract/signal";
import { viewOf } from "../../../host/base/bytes";
import { openFile } from "../../../host/base/node/files";
import { Card } from "../../../host/card/card";
import { flashOf } from "../../../host/recorder/engine/pico/uf2";
import { PicoBoard } from "../../../sim/frontend/pico/board";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { virtualPatient } from "../../../sim/patient/patient";
import { BUDGET } from "../../bench/firmware/limits";
import { holter, scratchFolder } from "../../support/cli";
import { convert } from "../../support/frames";
import { dataPath, has } from "../../support/needs";
import { bench, contentsOf, firstMinuteOf, onV8, picoUf2 } from "../../support/pico";
import { firstDifference } from "../../support/signals";

const path = scratchFolder();
const LEADS = ["II", "V1", "V5"];
const paced = async (leads, seconds) =>
  (await convert(virtualPatient({ ...SCENARIOS.ddd, leads: LEADS.slice(0, leads), seconds }))).fast;

async function expectV8sCard(rig, fast, leads) {
  expect(contentsOf(rig.read())).toEqual(contentsOf((await onV8(fast, leads)).read()));
}

describe.skipIf(!has.arm || !has.fat)("the Pico", () => {
  it("is flashed by a UF2 file for the RP2040, whose loader has its checksum", () => {
    const uf2 = picoUf2();
    const words = [0, 8, 12, 16, 28].map((at) => viewOf(uf2).getUint32(at, true));
    expect(words).toEqual([0x0a32_4655, 0x2000, 0x1000_0000, 256, 0xe48b_ff56]);
    expect(flashOf(uf2).length % 4096).toBe(0);
    const spoilt = uf2.slice();
    spoilt[32 + 100] ^= 1;
    expect(() => new PicoBoard(spoilt).powerOn()).toThrow(/checksum is wrong/);
  });

  it.skipIf(!has.data)(
    "records a minute of MIT-BIH 208 as V8 does, within its budget",
    async () => {
      const minute = await firstMinuteOf(dataPath("mitdb", "208"));
      const rig = await bench(path("208"), { leads: 2, isScattered: true });
      expect(rig.disk.piecesOf("HOLTER.IMG")).toBeGreaterThan(10);
      rig.start();
      const cycles = rig.cyclesPerSecond(minute);
      expect(rig.board.chip.clkSys).toBe(24e6);
      expect(cycles).toBeGreaterThan(500_000);
      expect(cycles).toBeLessThanOrEqual(BUDGET.picoCyclesPerSecond.limit);
      rig.stop();
      const card = rig.read();
      expect([card.durationSeconds, card.warnings]).toEqual([60, []]);
      expect(card.beats.length).toBeGreaterThan(90);
      await expectV8sCard(rig, minute, 2);
    },
  );

  it.each([[[]], [["--board", "protocentral", "--leads", "II"]]])(
    "gives V8's recording for a paced scenario, from the command line with %j",
    (board) => {
      const changes = [{ atSeconds: 4, fault: { type: "loss-of-capture", seconds: 4 } }];
      writeFileSync(path("paced.json"), JSON.stringify({ ...SCENARIOS.ddd, seconds: 14, changes }));
      const [ours, v8] = [
        ["--engine", "pico"],
        ["--converters", "1"],
      ].map((flags, at) => {
        const result = holter(
          "run",
          path("paced.json"),
          ...flags,
          ...board,
          "--json",
          "--out",
          path(`run${at}`),
        );
        expect(JSON.parse(result.stdout).pulseCount).toBeGreaterThan(10);
        expect(JSON.parse(result.stdout).captureCount).toBe(1);
        return contentsOf(new Card(openFile(path(`run${at}`, "card.img"))));
      });
      expect(ours).toEqual(v8);
    },
  );

  it.each([
    ["ADS1292", 1, {}],
    ["ADS1294", 3, { clusterSectors: 8 }],
    ["ADS1296", 2, { firstSector: 8192 }],
    ["ADS1298", 3, { firstSector: 63, isScattered: true }],
  ])("reads an %s on %d leads, with lead-off, onto a card of %j", async (part, leads, format) => {
    const fast = await paced(leads, 2);
    for (let period = 100; period < 150; period++)
      fast[period * 32 * leads + leads - 1] = FAST_MISSING;
    const rig = await bench(path(part), { part, leads, ...format });
    rig.start();
    rig.play(fast);
    rig.stop();
    const card = rig.read();
    expect(card.events).toMatchObject([
      { type: "lead-off", lead: leads - 1, startSeconds: 0.4, endSeconds: 0.6 },
    ]);
    expect(card.pulses).not.toEqual([]);
    await expectV8sCard(rig, fast, leads);
  });

  it("notes a bouncing button once, shows lead-off, ends on time and never records again", async () => {
    const fast = await paced(1, 7);
    for (let period = 500; period < 1750; period++) fast[period * 32] = FAST_MISSING;
    const rig = await bench(path("ends"), { days: 6 / 86_400 });
    rig.start();
    rig.play(fast, 0, 1);
    rig.board.pressButton();
    rig.play(fast, 1);
    rig.shows("finished");
    expect([...new Set(rig.board.lights)]).toEqual(["recording", "a lead is off", "finished"]);
    const card = rig.read();
    const presses = card.events.filter(({ type }) => type === "button");
    expect(presses.map(({ startSeconds }) => startSeconds.toFixed(1))).toEqual(["1.0"]);
    expect([card.durationSeconds, card.warnings]).toEqual([6, []]);

    const before = rig.bytes();
    rig.board.cutPower();
    rig.board.powerOn();
    rig.shows("finished");
    expect(rig.board.isConverting).toBe(false);
    expect(firstDifference(rig.bytes(), before)).toBe(-1);
  });
});
