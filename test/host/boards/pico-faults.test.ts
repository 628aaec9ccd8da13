// Seeded faults on the emulated Pico. None may cost more than 10 s of what came before it.

import { describe, expect, it } from "vitest";
import { FAST_MAX, MISSING } from "../../../assembly/contract/signal";
import { Random } from "../../../host/base/random";
import { ADS_PARTS } from "../../../sim/frontend/pico/ads-parts";
import { Ads129x } from "../../../sim/frontend/pico/ads129x";
import { SECONDS } from "../../../sim/frontend/pico/bus";
import { scratchFolder } from "../../support/cli";
import { convert } from "../../support/frames";
import { has } from "../../support/needs";
import { bench, contentsOf, onV8 } from "../../support/pico";
import { ecgOf, every, firstDifference, recordingOf } from "../../support/signals";

const path = scratchFolder();
const { fast } = await convert(recordingOf(ecgOf(every(0.8, 0.5, 30)), { seconds: 30 }));
const [truth] = (await onV8(fast, 1)).read().readRecord(0, 30 * 250);

const gapsOf = (card) => card.events.filter(({ type }) => type === "gap");
const isBlank = (rig) => rig.bytes().every((byte) => byte === 0);

/** How long the card's record is the true one, from its start. */
function soundSeconds(card) {
  const [samples] = card.readRecord(0, truth.length);
  return samples.findIndex((sample, at) => sample !== truth[at]) / 250;
}

/** Returns the time at which the board stopped. */
function playWhileConverting(rig, from) {
  let now = from;
  for (; rig.board.isConverting && now < from + 12; now += 0.1) rig.play(fast, now, now + 0.1);
  expect(rig.board.isConverting).toBe(false);
  return now;
}

function noise(leads, seconds, counts) {
  const random = new Random(1);
  return Int32Array.from({ length: leads * 8000 * seconds }, () => random.uniform(-counts, counts));
}

describe.skipIf(!has.arm || !has.fat)("the Pico", () => {
  it.each([
    ["between writes", 1, undefined],
    ["inside a sector", 2, "torn"],
    ["that leaves a sector unreadable", 3, "unreadable"],
  ])("appends after a power cut %s", async (name, seed, damage) => {
    const random = new Random(seed);
    const rig = await bench(path(name), { isScattered: true });
    const { board } = rig;
    let sector = 0;
    let now = random.uniform(5, 8);
    rig.start();
    rig.play(fast, 0, now);
    if (damage) {
      board.card.faultOf = (at) => {
        sector = at;
      };
      board.card.onWrite = () => board.cutPower(Math.floor(random.uniform(20, 500)));
      now = playWhileConverting(rig, now);
      board.card.onWrite = () => {};
      if (damage === "unreadable") board.card.unreadableSectors.add(sector);
    } else board.cutPower();
    const before = rig.bytes();
    const used = rig.read().size.bytes;

    rig.start();
    rig.play(fast, 0, 2);
    rig.stop();
    const card = rig.read();
    expect(firstDifference(rig.bytes().subarray(0, used), before.subarray(0, used))).toBe(-1);
    expect(soundSeconds(card)).toBeGreaterThan(Math.max(now - 10, 2));
    expect(gapsOf(card)).toHaveLength(1);
    expect(card.durationSeconds - gapsOf(card)[0].endSeconds).toBeCloseTo(2);
    expect(card.events.filter(({ type }) => type === "unknown-gap")).toHaveLength(1);
    expect(card.selfTests.map(({ seconds }) => seconds)).toEqual([0, gapsOf(card)[0].endSeconds]);
    expect(card.warnings.join()).toMatch(/the gap's length is unknown/);
    expect(/1 damaged block/.test(card.warnings.join())).toBe(damage !== undefined);
  });

  it("loses nothing to a stall of 3 s, in full-scale noise on three leads during a capture", async () => {
    // At 1 kHz, so that the record and the capture are both as large as they can be.
    const steps = noise(3, 1, FAST_MAX / 8);
    const wild = Int32Array.from(
      { length: 3 * 8000 * 6 },
      (_, at) => steps[(3 * Math.floor(at / 24) + (at % 3)) % steps.length],
    );
    const rig = await bench(path("stall"), { leads: 3, part: "ADS1294" });
    rig.start();
    rig.play(wild, 0, 2);
    const faults = [{ busyNanos: 3 * SECONDS }];
    rig.board.card.faultOf = () => faults.pop();
    rig.board.pressButton();
    rig.play(wild, 2);
    rig.stop();
    const card = rig.read();
    expect([faults, gapsOf(card), card.durationSeconds]).toEqual([[], [], 6]);
    expect(card.events.map(({ type }) => type)).not.toContain("data-loss");
    const expected = (await onV8(wild, 3)).read();
    expect(card.readRecord(0, 1500)).toEqual(expected.readRecord(0, 1500));
    expect(Math.min(...card.readKilohertz(500, 1000)[2])).toBeGreaterThan(-(2 ** 20));
    expect(card.size.bytes / 512).toBeGreaterThan(100);
  });

  it.each([0, 3, 13])(
    "writes again what a card refused that answers %d bits late, and loses nothing",
    async (lateBits) => {
      const random = new Random(4);
      const rig = await bench(path(`errors${lateBits}`));
      rig.board.card.lateBits = lateBits;
      const errors = ["crc", "refused", "late", "late", "crc", "refused"];
      rig.board.card.faultOf = () => (random.uniform() < 0.7 ? { error: errors.pop() } : undefined);
      rig.start();
      rig.play(fast, 0, 4);
      rig.stop();
      const expected = (await onV8(fast.subarray(0, 4 * 8000), 1)).read();
      expect([errors, rig.board.restarts]).toEqual([[], 0]);
      expect(contentsOf(rig.read())).toEqual(contentsOf(expected));
    },
  );

  it("records on a card that rejects CMD59, and is not misled by a read that is garbled", async () => {
    const rig = await bench(path("no CRCs"));
    const read = new Set();
    rig.board.card.lacksCrcs = true;
    rig.board.card.garbles = (sector) => !read.has(sector) && Boolean(read.add(sector));
    rig.start();
    rig.play(fast, 0, 1);
    rig.stop();
    const expected = (await onV8(fast.subarray(0, 8000), 1)).read();
    expect(contentsOf(rig.read())).toEqual(contentsOf(expected));
  });

  it.each([
    ["fails every write", { error: "refused" }],
    ["stays busy", { busyNanos: 60 * SECONDS }],
  ])("says so when the card %s, and appends when it is well", async (name, fault) => {
    const rig = await bench(path(name));
    rig.start();
    rig.play(fast, 0, 5);
    rig.board.card.faultOf = () => fault;
    const now = playWhileConverting(rig, 5);
    rig.board.card.faultOf = () => undefined;
    rig.shows("a write failed");
    rig.started();
    rig.play(fast, 0, 1);
    rig.stop();
    expect(soundSeconds(rig.read())).toBeGreaterThan(Math.max(now - 10, 2));
    expect(rig.read().warnings.join()).toMatch(/the gap's length is unknown/);
    expect(rig.board.lights).not.toContain("it crashed and restarted");
  });

  it("restarts by its watchdog after a hang, and says so", async () => {
    const rig = await bench(path("hang"));
    rig.start();
    rig.play(fast, 0, 5);
    // A branch to itself, where the processor is about to wake.
    const { chip } = rig.board;
    rig.board.wait(0.01, () => chip.core.waiting);
    chip.writeUint16(chip.core.PC, 0xe7fe);
    rig.shows("it crashed and restarted");
    rig.play(fast, 0, 2);
    rig.stop();
    expect(rig.board.restarts).toBe(1);
    expect(soundSeconds(rig.read())).toBeGreaterThan(2);
    expect(rig.read().warnings.join()).toMatch(/the gap's length is unknown/);
  });

  it.each([
    ["card", "no card"],
    ["converter", "no converter"],
  ])("says that there is no %s, and starts once there is", async (part, light) => {
    const rig = await bench(path(light));
    const missing = rig.board[part];
    rig.board[part] = undefined;
    rig.board.powerOn();
    rig.shows(light);
    expect(isBlank(rig)).toBe(true);
    rig.board.cutPower();
    rig.board[part] = missing;
    rig.start();
  });

  it.each([
    [
      "a set-up that is damaged",
      "the card is not prepared",
      {},
      ({ disk }) => disk.spoil('{"leads"'),
    ],
    ["no HOLTER.IMG", "the card is not prepared", {}, ({ disk }) => disk.spoil("HOLTER  IMG")],
    ["more leads than channels", "no converter", { leads: 3 }, () => {}],
    ["a channel that the chip lacks", "no converter", { channels: [3] }, () => {}],
    [
      "a flat battery",
      "low battery",
      {},
      ({ board }) => Object.assign(board, { batteryVolts: 3.1 }),
    ],
  ])("does not start with %s", async (name, light, options, spoil) => {
    const rig = await bench(path(name), options);
    spoil(rig);
    rig.board.card.onWrite = () => expect.unreachable();
    rig.board.powerOn();
    rig.shows(light);
  });

  it("stops in good order when the card is full", async () => {
    const rig = await bench(path("full"), { blocks: 12, isScattered: true });
    rig.start();
    rig.play(noise(1, 5, FAST_MAX / 8));
    rig.shows("the card is full");
    const card = rig.read();
    expect(card.events.at(-1).type).toBe("card-full");
    expect(card.warnings).toEqual([expect.stringMatching(/the card was full/)]);
    expect(String(rig.disk.copyOut("another file 38.txt"))).toBe("another file 38.txt".repeat(100));
  });

  it("makes a gap of a lost frame, and of a garbled one", async () => {
    const rig = await bench(path("frames"));
    const { board } = rig;
    rig.start();
    rig.play(fast, 0, 1.001);
    board.wait(1 / 8000);
    rig.play(fast, 1.001 + 1 / 8000, 2.001);
    const { onDrdy } = board.converter;
    board.converter.onDrdy = (isHigh) => {
      if (!isHigh) board.converter.garble();
      onDrdy(isHigh);
    };
    rig.play(fast, 2.001, 2.001 + 1 / 8000);
    board.converter.onDrdy = onDrdy;
    rig.play(fast, 2.001 + 1 / 8000, 3.001);
    rig.stop();
    const [samples] = rig.read().readRecord(0, 750);
    expect([...samples.keys()].filter((at) => samples[at] === MISSING)).toEqual([250, 500]);
    expect(rig.read().periods).toBe(750);
  });

  it("revives a converter that stops, and keeps the time across the gap", async () => {
    const rig = await bench(path("stops"));
    const { board } = rig;
    rig.start();
    rig.play(fast, 0, 3);
    board.converter.isHung = true;
    rig.play(fast, 3, 5);
    const { onDrdy } = board.converter;
    board.converter = undefined;
    rig.play(fast, 5, 12);
    expect(soundSeconds(rig.read())).toBeGreaterThan(2.9);
    board.converter = Object.assign(new Ads129x(ADS_PARTS.ADS1292), { onDrdy });
    rig.play(fast, 12, 17);
    rig.stop();
    const card = rig.read();
    expect(board.lights).toContain("no converter");
    const gaps = gapsOf(card).map(({ startSeconds, endSeconds }) => [startSeconds, endSeconds]);
    expect(gaps.map(([start]) => Math.round(start))).toEqual([3, 5]);
    expect(gaps[0][1]).toBeLessThan(4);
    expect(gaps[1][1]).toBeLessThan(13);
    expect(card.beats.at(-1).seconds).toBeCloseTo(16.5, 1.8);
  });
});
