import { describe, expect, it } from "vitest";
import { analyse } from "../../../../host/desk/analysis/analyse";
import { findingsOf, measureOf } from "../../../../host/desk/report/findings";
import { resultsOf } from "../../../../host/desk/results/files";
import { summarise } from "../../../../host/desk/results/summary";
import { SCENARIOS } from "../../../../sim/patient/built-in";
import { virtualPatient } from "../../../../sim/patient/patient";
import { record } from "../../../../sim/player/record";
import { suite } from "../../../../sim/score/suites/waves/episodes-suite";
import { parseCsv } from "../../../support/cli";
import { dataPath, has } from "../../../support/needs";
import { every, gaussian, recordingOf } from "../../../support/signals";

const read = async (scenario) =>
  analyse(await record(virtualPatient({ seconds: 60, ...scenario })));
const ofType = ({ events }, type) => events.filter((event) => event.type === type);
const kinds = (analysis, type) => ofType(analysis, type).map(({ kind }) => kind);

/** One lead with these P waves and beats, and a U wave of `uMv`. */
async function drawn(pWaves, beats, uMv = 0) {
  const sum = (times, t, wave) =>
    times.reduce((mv, at) => (Math.abs(t - at) < 0.9 ? mv + wave(t - at) : mv), 0);
  const beat = (t) =>
    gaussian(t, 0.012) + 0.25 * gaussian(t - 0.26, 0.04) + uMv * gaussian(t - 0.5, 0.04);
  const ecg = (t) => sum(beats, t, beat) + sum(pWaves, t, (at) => 0.15 * gaussian(at, 0.02));
  return analyse(await record(recordingOf(ecg, { seconds: 40 })));
}

describe("AV block", () => {
  it("is told apart by degree, with its edges", async () => {
    const analysis = await read(SCENARIOS["av-block"]);
    const expected = [
      ["second-degree", 30, 70],
      ["second-degree", 110, 150],
      ["two-to-one", 190, 230],
      ["complete", 270, 340],
      ["complete", 380, 386],
    ];
    expect(
      ofType(analysis, "av-block").map((it) => [it.kind, it.startSeconds, it.endSeconds]),
    ).toEqual(
      expected.map(([kind, from, to]) => [kind, expect.closeTo(from, -1), expect.closeTo(to, -1)]),
    );
    expect(summarise(analysis).avBlock).toMatchObject({
      count: 5,
      twoToOne: { count: 1 },
      complete: { count: 2 },
    });
    const [worst] = findingsOf(analysis).find(({ type }) => type === "av-block").episodes;
    expect(measureOf(analysis, worst)).toMatch(/^complete, 1.min/);
  });

  it.each([
    ["complete", { block: "complete", escapeBpm: 38, rateBpm: 85 }],
    ["two-to-one", { block: "two-to-one", rateBpm: 90 }],
    ["second-degree", { block: "wenckebach" }],
  ])("is found when it is %s from the first second", async (kind, heart) => {
    const analysis = await read({ heart, noise: { whiteMv: 0.02 } });
    expect(kinds(analysis, "av-block")).toEqual([kind]);
    expect(summarise(analysis).avBlock.seconds).toBeGreaterThan(45);
  });

  it.each([
    ["flutter", { heart: { rhythm: "atrial-flutter", rateBpm: 50 } }],
    ["slow fibrillation", { heart: { rhythm: "atrial-fibrillation", rateBpm: 45 } }],
    ["ectopic beats", { heart: { ventricularEctopicsPerMinute: 15, atrialEctopicsPerMinute: 10 } }],
    ["a long PQ", { heart: { prMs: 340, rateBpm: 45 } }],
    [
      "pacing",
      { heart: { block: "complete", escapeBpm: 0 }, pacemaker: { mode: "VVI", lowerRateBpm: 50 } },
    ],
  ])("is not found in %s", async (_, scenario) => {
    expect(kinds(await read(scenario), "av-block")).toEqual([]);
  });

  it("takes neither a blocked premature P wave nor a U wave for one", async () => {
    const sinus = every(0.9, 0.5, 39);
    const dropped = sinus.splice(20, 1)[0];
    const beats = sinus.map((at) => at + 0.16);
    expect(kinds(await drawn([...sinus, dropped], beats), "av-block")).toEqual(["second-degree"]);
    expect(kinds(await drawn([...sinus, dropped - 0.25], beats), "av-block")).toEqual([]);
    const slow = every(1.32, 0.5, 39);
    expect(
      kinds(
        await drawn(
          slow,
          slow.map((at) => at + 0.16),
          0.15,
        ),
        "av-block",
      ),
    ).toEqual([]);
  });
});

describe("a pause", () => {
  it.each([
    ["p-waves", { standstillSeconds: 4 }],
    ["p-waves", { standstillSeconds: 15 }],
    ["p-waves", { standstillSeconds: 60 }],
    ["no-p-waves", { pauseSeconds: 4 }],
  ])("has %s after %o", async (kind, change) => {
    const analysis = await read({ changes: [{ atSeconds: 30, ...change }] });
    expect(kinds(analysis, "pause")).toEqual([kind]);
    expect(summarise(analysis).pauses.withPWaves).toBe(Number(kind === "p-waves"));
  });
});

describe("an ST episode", () => {
  const shift = (mv, from, to, heart = {}) => [
    { atSeconds: from, heart: { stMv: mv, ...heart } },
    { atSeconds: to, heart: { stMv: 0, gain: 1 } },
  ];

  it("has its lead, sign and peak in events.csv and summary.json", async () => {
    const analysis = await read({ seconds: 200, changes: shift(-0.2, 60, 130) });
    const rows = parseCsv([...resultsOf(analysis).files["events.csv"]].join(""));
    const found = rows.filter(({ type }) => type === "st-episode");
    expect(found[0]).toMatchObject({ lead: "1", kind: "depression" });
    expect(found.filter(({ lead }) => lead === "1")).toHaveLength(1);
    expect(Number(found[0].peak_mv)).toBeCloseTo(-0.2, 1);
    expect(Number(found[0].start_s)).toBeCloseTo(62, -1);
    expect(Number(found[0].end_s)).toBeCloseTo(137, -1);
    expect(summarise(analysis).stEpisodes.greatestDepression).toMatchObject({ lead: "II" });
  });

  it.each([
    ["too small", { changes: shift(0.07, 60, 130) }],
    ["too short", { changes: shift(0.2, 60, 78) }],
    ["the patient's own level", { heart: { stMv: -0.3 } }],
    [
      "a change of posture",
      { heart: { stMv: 0.3 }, changes: [{ atSeconds: 90, heart: { gain: 1.6 } }] },
    ],
  ])("is not one that is %s", async (_, scenario) => {
    expect(kinds(await read({ seconds: 200, ...scenario }), "st-episode")).toEqual([]);
  });
});

it.skipIf(!has.data)("finds the labelled block and ST episodes of real records", async () => {
  const { gross } = (await suite([dataPath("mitdb/231"), dataPath("edb/e0103")], {})).figures;
  const [block, st] = gross;
  expect(block.episodes.extra).toBe(0);
  expect(block.seconds.hits / (block.seconds.hits + block.seconds.missed)).toBeGreaterThan(0.95);
  expect(st.episodes).toMatchObject({ hits: 4, missed: 0 });
});
