import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { encodeSetup } from "../../../host/recorder/engine/pico/setup";
import { holter, scratchFolder } from "../../support/cli";
import { recordWith } from "../../support/frames";

const path = scratchFolder();

function mounted(name) {
  mkdirSync(path(name));
  return path(name);
}

describe("holter prepare", () => {
  it("writes the set-up and an empty file, and may do so again", () => {
    const card = mounted("new");
    expect(holter("prepare", card, "--days", "0.1").status).toBe(0);
    const flags = ["--leads", "II,V1,V5", "--label", "Zoë", "--start", "2026-03-14 09:30"];
    expect(holter("prepare", card, "--days", "0.0625", ...flags).stdout).toMatch(/8 MB/);
    expect(readdirSync(card)).toEqual(["HOLTER.CFG", "HOLTER.IMG"]);
    expect(statSync(path("new", "HOLTER.IMG")).size).toBe(8 * 2 ** 20);
    const setup = readFileSync(path("new", "HOLTER.CFG"));
    expect(setup.readInt32LE(4)).toBe(5400 * 250);
    expect(String(setup)).toContain(
      '{"leads":["II","V1","V5"],"source":"Zoë","startTime":"2026-03-14T09:30:00"',
    );
    expect(holter("read", card, "--out", path("none")).stderr).toMatch(/nothing has been recorded/);
  });

  it.each([
    [["--board", "protocentral"], /leads lead 1\nChannels {2}2 inverted\n/, [1, 256, 0xfe]],
    [["--channels", "-3,8"], /lead 2\nChannels {2}3 inverted, 8\n/, [2, 256, 0x08fd]],
  ])("writes the channels of %j, and says that a plain folder is no card", (flags, said, words) => {
    const card = mounted(flags[1]);
    const { status, stdout, stderr } = holter("prepare", card, "--days", "0.01", ...flags);
    expect([status, stdout]).toEqual([0, expect.stringMatching(said)]);
    expect(stderr).toMatch(/^warning: .* not FAT32.* 64 GB/);
    const setup = readFileSync(path(flags[1], "HOLTER.CFG"));
    expect([16, 28, 32].map((at) => setup.readInt32LE(at))).toEqual(words);
  });

  it("leaves a recording alone, which `read` then finds in the folder", async () => {
    const card = mounted("used");
    const { bytes } = await recordWith(1, (recorder) =>
      recorder.feed(new Int16Array(500), new Int32Array(16_000)),
    );
    const image = Buffer.concat([bytes, Buffer.alloc(1 << 16)]);
    writeFileSync(path("used", "holter.img"), image);
    const { status, stderr } = holter("prepare", card);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/holter.img: it holds a recording/),
    ]);
    expect(readdirSync(card)).toEqual(["holter.img"]);
    expect(readFileSync(path("used", "holter.img")).equals(image)).toBe(true);
    const summary = JSON.parse(holter("read", card, "--json", "--out", path("out")).stdout);
    expect(summary.durationSeconds).toBe(2);
  });

  it.each([
    [[path("absent")], /no such folder/],
    [[path(), "--leads", "4"], /Expected 1 to 3/],
    [[path(), "--channels", "2,-2"], /different channels from 1 to 8/],
    [[path(), "--channels", "2", "--leads", "I,II"], /a channel for each lead/],
    [[path(), "--board", "protocentral", "--leads", "2"], /protocentral has only 1/],
    [[path(), "--days", "31"], /up to 30/],
    [[path(), "--start", "2026-02-30T10:00"], /a local date and time/],
  ])("refuses %j", (args, message) => expect(holter("prepare", ...args).stderr).toMatch(message));
});

it("HOLTER.CFG keeps its bytes, as boards that are already flashed read it", () => {
  const command = {
    settings: [
      [0, 2],
      [4, 300],
    ],
    attachments: [
      [0, new TextEncoder().encode('{"leads":["II","V5"]}')],
      [1, Uint8Array.of(1, 0)],
    ],
  };
  const golden = readFileSync("test/sim/cli/golden.cfg");
  expect(golden.equals(encodeSetup(command, 21_600_000))).toBe(true);
  const mapped = readFileSync("test/sim/cli/golden-channels.cfg");
  expect(mapped.equals(encodeSetup(command, 21_600_000, [-2, 1]))).toBe(true);
});
