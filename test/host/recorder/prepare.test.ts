import * as fs from "node:fs";
import { basename } from "node:path";
import { expect, it, vi } from "vitest";
import { prepareCard } from "../../../host/recorder/prepare";
import { linuxFormatOf, volumeWarnings } from "../../../host/recorder/volume";
import { scratchFolder } from "../../support/cli";

vi.mock("node:fs", { spy: true });

const path = scratchFolder();
const prepare = (name) => {
  fs.mkdirSync(path(name));
  return prepareCard(path(name), { label: { leads: ["a"] }, settings: {}, days: 0.01 });
};

it("both files and then their folder are synced before a card is called prepared", async () => {
  const synced = [];
  vi.mocked(fs.fsyncSync).mockImplementation(() =>
    synced.push(basename(vi.mocked(fs.openSync).mock.lastCall[0])),
  );
  await prepare("card");
  expect(synced).toEqual(["HOLTER.IMG", "HOLTER.CFG", "card"]);
});

it("a card that fails to take the bytes is an error", async () => {
  vi.mocked(fs.fsyncSync).mockImplementation(() => {
    throw Object.assign(new Error("input/output error"), { code: "EIO" });
  });
  await expect(prepare("bad")).rejects.toThrow(/HOLTER.IMG: cannot be written: input\/output/);
});

it.each([
  [0x4d44, 970_000, true, []],
  [0x4d44, 970_000, false, [/not the card's top folder/]],
  [0x4d44, 61_000, true, [/on FAT16, not FAT32/]],
  [0x2011_bab0, 480_000, true, [/on exFAT, not FAT32.* 64 GB .*mkfs.fat -F 32/]],
])("a volume of type %d and %d clusters, at its top: %s", (type, blocks, isTop, warnings) => {
  const volume = { format: linuxFormatOf({ type, blocks }), isTop };
  expect(volumeWarnings("card", volume)).toEqual(warnings.map((it) => expect.stringMatching(it)));
});
