import { describe, expect, it } from "vitest";
import { Random } from "../../../../../host/base/random";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { openInput } from "../../../../../sim/player/input";
import { record } from "../../../../../sim/player/record";
import { suite } from "../../../../../sim/score/suites/peaks/suite";
import { beatsOf, cardOf, readingOf, SHAPES, signalOf } from "../../../../support/hearts";
import { dataPath, has } from "../../../../support/needs";

const SMALL = { ...SHAPES, N: (t) => 0.1 * SHAPES.N(t) };

function expectTimes(found, beats) {
  expect(found.length).toBe(beats.length);
  for (const [at, { seconds }] of beats.entries())
    expect(Math.abs(found[at].seconds - seconds)).toBeLessThan(0.04);
}

/** The desk's beats, had the recorder given `stamps`. */
function readWith(card, stamps) {
  const beats = stamps.map(({ seconds }) => ({ ...card.beats[0], label: "N", seconds }));
  return analyse(Object.assign(Object.create(card), { beats })).beats;
}

describe("the desk's beats", () => {
  it("include the small sinus beats of a bigeminy, and takes them for the normal ones", async () => {
    const beats = beatsOf(
      [
        ["N", 0.9],
        ["V", 0.55],
      ],
      20,
    );
    const card = await cardOf(signalOf(beats, 20, SMALL));
    const found = readWith(
      card,
      beats.filter(({ label }) => label === "V"),
    );
    expectTimes(found, beats);
    expect(found.map(({ label }) => label)).toEqual(beats.map(({ label }) => label));
  });

  it("include small ones after a large one, and leave no pause or noise there", async () => {
    const beats = beatsOf([["N", 0.75]], 12);
    beats[3] = { label: "V", seconds: beats[3].seconds - 0.25 };
    const reading = await readingOf(signalOf(beats, 12, SMALL));
    expectTimes(reading.beats, beats);
    expect(reading.rhythm).toMatchObject({ analysablePercent: 100, pauses: { episodes: [] } });
  });

  it.each([
    ["a standstill", { changes: [{ atSeconds: 20, standstillSeconds: 30 }] }],
    ["complete block", { heart: { block: "complete" } }],
    ["a slow escape rhythm", { heart: { block: "complete", escapeBpm: 25, rateBpm: 110 } }],
    ["2:1 block", { heart: { block: "two-to-one" } }],
  ])("include no P wave in %s", async (_, scenario) => {
    const card = await record(virtualPatient({ seconds: 60, ...scenario }), { fastPath: false });
    const recorded = new Set(card.beats.map(({ seconds }) => seconds));
    expect(analyse(card).beats.filter(({ seconds }) => !recorded.has(seconds))).toEqual([]);
  });

  it("include no noise in a pause", async () => {
    const beats = beatsOf([["N", 0.8]], 40).filter(({ seconds }) => seconds < 15 || seconds > 21);
    const mv = signalOf(beats, 40);
    const random = new Random(2);
    for (let at = 16 * 250; at < 20 * 250; at++) mv[at] += 0.06 * random.normal();
    expectTimes(readWith(await cardOf(mv), beats), beats);
  });

  it.skipIf(!has.data)("include every beat of two hard records of CPSC 2019", async () => {
    const records = ["01389", "00014"].map((name) => dataPath("cpsc2019", name));
    expect((await suite(records, {})).figures.desk).toMatchObject({ missed: 0, extra: 0 });
  });
});

it("drops stamps that are on no QRS", async () => {
  const beats = beatsOf([["N", 0.9]], 40);
  const onTWaves = [10, 20, 30].map((at) => ({ seconds: beats[at].seconds + 0.26 }));
  const stamps = [...beats, ...onTWaves].sort((a, b) => a.seconds - b.seconds);
  expectTimes(readWith(await cardOf(signalOf(beats, 40)), stamps), beats);
});

it("keeps a row of beats that noise has kept from every template", async () => {
  const card = await cardOf(signalOf(beatsOf([["N", 0.8]], 12), 12));
  const beats = card.beats.map((beat, at) => ({ ...beat, template: at + 1 }));
  expect(analyse(Object.assign(Object.create(card), { beats })).beats).toHaveLength(beats.length);
});

it.skipIf(!has.data).each(["a161l", "a203l", "a345l", "a449l"])(
  "the quiet asystole of alarm %s is a pause",
  async (name) => {
    const { events } = analyse(
      await record(await openInput(dataPath("alarms", `${name}.hea`), {})),
    );
    const late = events.filter(({ endSeconds }) => endSeconds > 80);
    const pauses = late.filter(({ type }) => type === "pause");
    expect(Math.max(...pauses.map((one) => one.endSeconds - one.startSeconds))).toBeGreaterThan(
      3.5,
    );
  },
);
