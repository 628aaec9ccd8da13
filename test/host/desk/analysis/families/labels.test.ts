import { describe, expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { openInput } from "../../../../../sim/player/input";
import { record } from "../../../../../sim/player/record";
import { beatsOf, cardOf, labelsOf, readingOf, SHAPES, signalOf } from "../../../../support/hearts";
import { dataPath, has } from "../../../../support/needs";
import { gaussian } from "../../../../support/signals";

const sinus = (count) => Array.from({ length: count }, () => ["N", 0.85]);
const MIXED = [...sinus(6), ["V", 0.5], ["N", 1.2], ...sinus(5), ["S", 0.55], ["N", 0.95]];

describe("the desk's labels", () => {
  it.each([1, 2, 3])(
    "tell V and S from N in %d leads, and give each shape a family",
    async (leads) => {
      const beats = beatsOf(MIXED, 60);
      const reading = await readingOf(signalOf(beats, 60), leads);
      expect(labelsOf(reading.beats)).toBe(labelsOf(beats));
      expect([...reading.waves.family]).toEqual(beats.map(({ label }) => (label === "V" ? 2 : 1)));
      expect(Math.max(...reading.waves.familyDistance)).toBeLessThan(0.05);
    },
  );

  it("do not take the first beats for the normal ones", async () => {
    const beats = [...beatsOf([["V", 0.7]], 8), ...beatsOf(sinus(1), 60, 8)];
    expect(labelsOf((await readingOf(signalOf(beats, 60))).beats)).toBe(labelsOf(beats));
  });

  it("call a bigeminy V whose broad beats point the normal way", async () => {
    const V = (t) => 1.3 * gaussian(t, 0.026) - 0.35 * gaussian(t - 0.22, 0.06);
    const beats = beatsOf(
      [
        ["N", 1.2],
        ["V", 0.45],
      ],
      40,
    );
    const reading = await readingOf(signalOf(beats, 40, { ...SHAPES, V }));
    expect(labelsOf(reading.beats)).toBe(labelsOf(beats));
  });

  it.each([10, 12])("give a supraventricular run all %d of its beats", async (count) => {
    const run = Array.from({ length: count }, () => ["S", 0.45]);
    const beats = beatsOf([...sinus(30), ...run, ["N", 1], ...sinus(99)], 60);
    const { rhythm } = await readingOf(signalOf(beats, 60, { ...SHAPES, S: SHAPES.N }));
    expect(rhythm.supraventricular.runs.map((one) => one.beats)).toEqual([count]);
  });

  it("make no run of a sinus rate that climbs smoothly", async () => {
    const climb = Array.from({ length: 25 }, (_, at) => ["N", 0.85 * 0.975 ** at]);
    const pattern = [...sinus(30), ...climb, ...Array(40).fill(["N", 0.46]), ...climb.toReversed()];
    const { rhythm } = await readingOf(signalOf(beatsOf(pattern, 100), 100));
    expect(rhythm.supraventricular.beats).toBe(0);
  });

  it.skipIf(!has.data)("call a chest strap's ventricular bigeminy V", async () => {
    const path = dataPath("cases", "strap_ventricular.csv");
    const { rhythm } = analyse(await record(await openInput(path, {})));
    expect(rhythm.ventricular.beats).toBeGreaterThanOrEqual(22);
    expect(rhythm.supraventricular.beats).toBe(0);
  });

  const labelsIn = async (database, name, from, to) =>
    labelsOf(
      analyse(await record(await openInput(dataPath(database, `${name}.hea`), {}))).beats.filter(
        ({ seconds }) => seconds > from && seconds < to,
      ),
    );

  it.skipIf(!has.data)(
    "make no ventricular run of a tachycardia of the usual broad beats",
    async () => {
      const labels = await labelsIn("mitdb", "207", 1770, 1800);
      expect(labels.length).toBeGreaterThan(55);
      expect(labels).not.toContain("VV");
    },
  );

  it.skipIf(!has.data)(
    "do not take a beat at the record's very end for the normal one",
    async () => {
      // Had it been, no beat would be near enough to the normal one to be judged.
      expect(await labelsIn("svdb", "841", 840, 1000)).toMatch(/(NV){4}/);
    },
  );

  it("do not take a tachycardia that fills a stretch for the normal rhythm", async () => {
    const fast = beatsOf([["V", 0.5]], 1120);
    const beats = [...fast, ...beatsOf(sinus(1), 2100, 1120)];
    const card = await cardOf(signalOf(beats, 2100));
    const found = analyse(card).beats;
    expect(found.length).toBe(beats.length);
    const ventricular = found.filter(({ label }) => label === "V");
    expect(ventricular.length).toBeGreaterThan(0.95 * fast.length);
    expect(ventricular.at(-1).seconds).toBeLessThan(1120);
  });
});
