import fc from "fast-check";
import { beforeAll, describe, expect, it } from "vitest";
import { MAX_PERIODS } from "../../../../assembly/contract/signal.js";
import { toMillivolts } from "../../../../host/card/as-recording.js";
import { FILTER_NAMES, filteredRecord } from "../../../../host/desk/viewer/data/filters.js";
import { beatsOf, findingsOf } from "../../../../host/desk/viewer/data/findings.js";
import { Outline } from "../../../../host/desk/viewer/data/outline.js";
import {
  bucketPeriods,
  TILE_BUCKETS,
  TOP_LEVEL,
  tilePeriods,
} from "../../../../host/desk/viewer/data/protocol.js";
import { DETECTORS, traceStages } from "../../../../host/desk/viewer/data/stages.js";
import { cutTile } from "../../../../host/desk/viewer/data/tiles.js";
import { hashOf, viewOf } from "../../../../host/desk/viewer/page/view.js";
import { firmwareModule } from "../../../../host/recorder/engines.js";
import { record } from "../../../../sim/player/record.js";
import { ecgOf, every, recordingOf } from "../../../support/signals.js";

const BEATS = every(0.8, 0.5, 600);
const ecg = (seconds) => ecgOf([0.5, 1.3, -0.3])(seconds % 0.8);
const sine = (hz, seconds) => Math.sin(2 * Math.PI * hz * seconds);
let card: Awaited<ReturnType<typeof record>>;

beforeAll(async () => {
  const signal = (t) => (t > 100 && t < 103 ? NaN : ecg(t) + 2 + sine(0.1, t) + 0.2 * sine(50, t));
  card = await record(recordingOf(signal, { seconds: 600, rateHz: 250 }), { fastPath: false });
});

describe("tiles", () => {
  it("hold the record's own extremes at every level, and its gap", () => {
    const outline = new Outline(card);
    while (outline.share < 1) outline.step();
    const samples = [...toMillivolts(card.readRecord(0, card.periods)[0])];
    for (let level = 1; level <= 6; level++) {
      const size = bucketPeriods(level);
      for (const period of [0, 25_400, card.periods - 1]) {
        const bucket = Math.floor(period / size);
        const index = Math.floor(bucket / TILE_BUCKETS);
        const [[{ microvolts }]] = cutTile(card, outline, [], {
          level,
          index,
          filter: "raw",
        }).leads;
        const present = samples.slice(bucket * size, (bucket + 1) * size).filter(Number.isFinite);
        const extremes = [Math.min(...present), Math.max(...present)];
        const at = 2 * (bucket % TILE_BUCKETS);
        expect(microvolts.slice(at, at + 2)).toEqual(
          extremes.map((mv) => (present.length > 0 ? Math.round(mv * 1000) : NaN)),
        );
      }
    }
  });

  it("reach the longest record in one", () => {
    expect(tilePeriods(TOP_LEVEL)).toBeGreaterThan(MAX_PERIODS);
  });
});

describe("filters", () => {
  const FIRST = 5000;
  const filtered = (name, first = FIRST) => filteredRecord(card, first, 2048, name)[0];
  const amplitudeAt = (hz, samples) =>
    Math.hypot(
      ...[0, 0.25 / hz].map((shift) =>
        samples.reduce((sum, mv, at) => sum + (mv * sine(hz, at / 250 + shift)) / 1000, 0),
      ),
    );

  it("leave the ECG in its place, without its wander and hum", () => {
    const errors = filtered("mains").map((mv, at) => mv - ecg((FIRST + at) / 250));
    expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(0.03);
  });

  it.each([
    ["raw", 0.19, 0.21],
    ["baseline", 0.19, 0.21],
    ["muscle", 0.03, 0.07],
    ["spectral", 0, 0.01],
    ["pulse-preserving", 0, 0.03],
  ])("%s leaves %f to %f mV of 0.2 mV at 50 Hz", (name, least, greatest) => {
    const hum = amplitudeAt(50, filtered(name).subarray(0, 2000));
    expect(hum).toBeGreaterThan(least);
    expect(hum).toBeLessThan(greatest);
  });

  it.each(FILTER_NAMES)("%s meets itself between tiles, and keeps a gap", (name) => {
    expect(filtered(name, FIRST + 2047)[0]).toBeCloseTo(filtered(name)[2047], 2);
    const missing = (samples) => [...samples].map(Number.isNaN);
    expect(missing(filtered(name, 24_500))).toEqual(missing(filtered("raw", 24_500)));
  });
});

it.each(DETECTORS)("the stages of $name line up with the card", async ({ name }) => {
  const request = { detector: name, lead: 0, startSeconds: 40, seconds: 10 };
  const { stages, beatSeconds } = await traceStages(card, firmwareModule(), request);
  expect(stages.map(({ values }) => values.length)).toEqual(stages.map(() => 2500));
  expect(stages.some(({ threshold }) => threshold?.some((value) => value > 0))).toBe(true);
  const found = BEATS.filter((beat) => beat > 40 && beat < 50).map((beat) =>
    beatSeconds.some((seconds) => Math.abs(seconds - beat) < 0.06),
  );
  expect(found).toEqual(new Array(12).fill(true));
});

it("beats come through their packing", () => {
  expect(card.beats.length).toBeGreaterThan(700);
  expect(beatsOf(findingsOf(card))).toMatchObject(
    card.beats.map(({ seconds, label }) => ({ seconds: expect.closeTo(seconds, 6), label })),
  );
});

describe("the address", () => {
  const facts = {
    label: { leads: ["I", "II", "V1"] },
    durationSeconds: 600,
    filters: [{ name: "raw" }, { name: "mains" }],
    detectors: [{ name: "default" }],
  };

  it("holds the whole view", () => {
    const hash =
      "#t=12.3456&speed=0.0012&gain=2.5&leads=1,3&filter=mains&stages=default" +
      "&calipers=3,12,-0.5,12.8,1&bookmarks=5,70.25";
    expect(hashOf(viewOf(hash, facts), facts)).toBe(hash);
    expect(hashOf(viewOf("", facts), facts)).toBe("#t=0");
  });

  it("gives a usable view whatever it says", () => {
    const names = fc.constantFrom("t", "speed", "gain", "leads", "filter", "calipers", "bookmarks");
    const values = fc.array(fc.oneof(fc.double(), fc.integer({ min: -1, max: 4 }), fc.string()));
    fc.assert(
      fc.property(fc.array(fc.tuple(names, values)), (fields) => {
        const view = viewOf(fields.map(([name, value]) => `${name}=${value}`).join("&"), facts);
        for (const seconds of [view.seconds, ...view.bookmarks])
          expect(seconds >= 0 && seconds <= 600).toBe(true);
        expect(view.mmPerSecond).toBeGreaterThan(0);
        expect(view.leads.length).toBeGreaterThan(0);
        expect([0, 1, 2, undefined]).toContain(view.calipers?.lead);
        expect(["raw", "mains"]).toContain(view.filter);
      }),
    );
  });
});
