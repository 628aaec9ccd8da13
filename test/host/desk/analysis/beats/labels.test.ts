import { describe, expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { readBeats } from "../../../../../host/desk/analysis/beats/read";
import { SpanSet } from "../../../../../host/desk/analysis/spans";
import { summarise } from "../../../../../host/desk/results/summary";
import { virtualPatient } from "../../../../../sim/patient/patient";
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

  it.skipIf(!has.data)("call a chest strap's ventricular bigeminy V", async () => {
    const path = dataPath("cases", "strap_ventricular.csv");
    const { rhythm } = analyse(await record(await openInput(path, {})));
    expect(rhythm.ventricular.beats).toBeGreaterThanOrEqual(22);
    expect(rhythm.supraventricular.beats).toBe(0);
  });

  it("go by the whole record where a tachycardia fills a stretch of it", async () => {
    const fast = beatsOf([["V", 0.5]], 1120);
    const beats = [...fast, ...beatsOf(sinus(1), 2100, 1120)];
    const card = await cardOf(signalOf(beats, 2100));
    const found = readBeats(card, new SpanSet([])).beats;
    expect(found.length).toBe(beats.length);
    const ventricular = found.filter(({ label }) => label === "V");
    expect(ventricular.length).toBeGreaterThan(0.95 * fast.length);
    expect(ventricular.at(-1).seconds).toBeLessThan(1120);
  });
});

describe("the atria", () => {
  const read = async (scenario) =>
    analyse(await record(virtualPatient({ seconds: 90, ...scenario }), { fastPath: false }));

  it("fibrillate for a quarter of a minute, with both edges within 5 s", async () => {
    const { rhythm } = await read({
      changes: [
        { atSeconds: 40, heart: { rhythm: "atrial-fibrillation", rateBpm: 110 } },
        { atSeconds: 55, heart: { rhythm: "sinus", rateBpm: 70 } },
      ],
    });
    expect(rhythm.fibrillation.episodes).toHaveLength(1);
    expect(Math.abs(rhythm.fibrillation.longest.startSeconds - 40)).toBeLessThan(5);
    expect(Math.abs(rhythm.fibrillation.longest.endSeconds - 55)).toBeLessThan(5);
  });

  it("are not judged on seven beats", async () => {
    const { beats, rhythm } = await read({
      seconds: 6,
      heart: { rhythm: "atrial-fibrillation", rateBpm: 75 },
    });
    expect(beats.length).toBeLessThanOrEqual(8);
    expect(rhythm.fibrillation.seconds).toBe(0);
  });

  it("flutter, which is reported apart from fibrillation", async () => {
    const summary = summarise(await read({ heart: { rhythm: "atrial-flutter", rateBpm: 75 } }));
    expect(summary.atrialFlutter.burdenPercent).toBeGreaterThan(90);
    expect(summary.eventCounts["atrial-flutter"]).toBe(1);
    expect(summary.atrialFibrillation.count).toBe(0);
  });

  it("do not flutter because the patient trembles", async () => {
    const mv = signalOf(beatsOf([["N", 0.93]], 60), 60).map(
      (value, at) => value + 0.15 * Math.sin((2 * Math.PI * 4.8 * at) / 250),
    );
    expect((await readingOf(mv)).rhythm.flutter.seconds).toBe(0);
  });
});
