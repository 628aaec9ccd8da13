// A card written by any release opens, whole, in every later one. `golden/` has one card for each
// format version, of a modelled patient, with what it held when it was written. Never change either.

import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { CARD_VERSION } from "../../../assembly/contract/card";
import { memorySource } from "../../../host/base/bytes";
import { Card } from "../../../host/card/card";
import { analyse } from "../../../host/desk/analysis/analyse";
import { describeProgram } from "../../../host/program/decompile";
import { every } from "../../support/signals";

const golden = (name) => readFileSync(new URL(`golden/${name}`, import.meta.url));
const hash = (leads) =>
  createHash("sha256")
    .update(leads.map((lead) => lead.join()).join(";"))
    .digest("hex");

it.each(every(1, 1, CARD_VERSION + 1))("a card of format version %d opens whole", (version) => {
  const bytes = golden(`version-${version}.img`);
  const { record, pace, kilohertz, ...contents } = JSON.parse(golden(`version-${version}.json`));
  const card = new Card(memorySource("golden", bytes));
  expect(bytes[2]).toBe(version);
  expect(card).toMatchObject(contents);
  expect(hash(card.readRecord(0, card.periods))).toBe(record);
  expect(hash([card.readPace(0, card.periods)])).toBe(pace);
  expect(hash(card.readKilohertz(0, card.periods))).toBe(kilohertz);
  expect(describeProgram(card.program)).toContain("event pause");
  expect(analyse(card).beats).toHaveLength(card.beats.length);
});

it("a board's card opens with its clock and its self-test, in true time", () => {
  const card = new Card(memorySource("golden", golden("version-1-board.img")));
  expect(card).toMatchObject(JSON.parse(golden("version-1-board.json")));
  // The pace channel and the capture still show each pulse where it is listed.
  const [kilohertz] = card.readKilohertz(0, card.periods);
  const pace = card.readPace(0, card.periods);
  for (const { seconds } of card.pulses) {
    const [period, milli] = [Math.floor(seconds * 250), Math.floor(seconds * 1000)];
    expect(Math.max(...pace.subarray(period - 1, period + 2))).toBeGreaterThan(100);
    const near = kilohertz.subarray(milli - 1, milli + 3);
    expect(Math.max(...near) - Math.min(...near)).toBeGreaterThan(100);
  }
});
