// Inputs that are far outside the usual, and still get a plain answer.

import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { analyse } from "../../../host/desk/analysis/analyse";
import { parseProgramming } from "../../../host/desk/analysis/pacing/programming";
import { combine } from "../../../host/formats/combine";
import { openRecording } from "../../../host/formats/open";
import { parseScenario } from "../../../sim/patient/parse";
import { detectBeats } from "../../../sim/player/detect";
import { record } from "../../../sim/player/record";
import { HOLTER } from "../../support/cli";
import { littleEndian, microvolts, readFiles, storeOf } from "../../support/formats";

const GAP_SECONDS = 44 * 86_400;

function gapped(rateHz, gapSeconds) {
  const frames = 4 * rateHz;
  const store = storeOf({
    "g.hea": `g/3 1 ${rateHz}\ns ${frames}\n~ ${gapSeconds * rateHz}\ns ${frames}\n`,
    "s.hea": `s 1 ${rateHz}\ns.dat 16 1000 16 0 0 0 0 II\n`,
    "s.dat": littleEndian(microvolts(frames, rateHz)),
  });
  return openRecording("g.hea", store);
}

describe("a long gap", () => {
  it.each(["default", "pan-tompkins"])(
    "is jumped, and %s's beats keep their times",
    async (detector) => {
      let blocks = 0;
      const onProgress = () => expect(++blocks).toBeLessThan(10);
      const { beats } = await detectBeats(await gapped(8000, GAP_SECONDS), {
        detector,
        onProgress,
      });
      expect(beats.at(-1).seconds).toBeCloseTo(4 + GAP_SECONDS + 3.5, 1);
    },
  );

  it("is not read through by the desk", async () => {
    const card = await record(await gapped(250, GAP_SECONDS));
    let periods = 0;
    for (const method of ["readRecord", "readPace"]) {
      const read = card[method].bind(card);
      card[method] = (first, count) => {
        periods += count;
        expect(periods, "periods read").toBeLessThan(250 * 86_400);
        return read(first, count);
      };
    }
    expect(analyse(card).beats).toHaveLength(10);
  });

  it("gives the card that playing through it gives", async () => {
    const recording = await gapped(360, 100);
    const [jumped, played] = [
      await record(recording),
      await record({ ...recording, chunks: () => recording.chunks() }),
    ];
    expect(jumped.events).toEqual(played.events);
    expect(jumped.beats.map(({ seconds }) => seconds)).toEqual(
      played.beats.map(({ seconds }) => seconds),
    );
  });

  it("is counted in a slower lead as in the fastest", async () => {
    const samples = (count) => new Float32Array(count).fill(1);
    const lengths = [];
    for await (const block of combine([
      { rate: 3, samples: [samples(6), 3e12, samples(6)] },
      { rate: 2, samples: [samples(4), 2e12, samples(4)] },
    ]))
      lengths.push(block[0]?.length ?? block);
    expect(lengths.length).toBeLessThan(10);
    expect(lengths.reduce((a, b) => a + b)).toBe(3e12 + 12);
  });
});

describe("a heart outside the human range", () => {
  const said = async (values, rate) =>
    (await readFiles({ a: values.join("\n") }, { rate, unit: "uV" })).said;

  it.each([590, 360])("is named at %d a minute, with the limit", async (bpm) => {
    const values = microvolts(12_000, (2000 * 75) / bpm).map(
      (uv, at) => uv + Math.round(30 * Math.sin(at * at)),
    );
    const [, found] = /about (\d+) times a minute.*up to 300 a minute/.exec(
      await said(values, 2000),
    );
    expect(Math.abs(found - bpm)).toBeLessThan(5);
  });

  it.each([
    ["a tachycardia of 280", microvolts(3000, (500 * 75) / 280)],
    ["flutter of 330", Array.from({ length: 3000 }, (_, at) => 900 * Math.sin(at * 0.069))],
    ["mains hum", microvolts(3000, 500).map((uv, at) => uv + 2000 * Math.sin(at * 0.628))],
  ])("is not seen in %s", async (_, values) => {
    expect(await said(values, 500)).toBe("");
  });
});

it("a reading doubts too few beats, as detect does", async () => {
  const values = microvolts(15_000, 250).fill(-100, 1000);
  const recording = await openRecording("a", storeOf({ a: values.join("\n") }), { rate: 250 });
  expect(analyse(await record(recording)).warnings.join("\n")).toMatch(/^only 5 beats in 60\.0 s/m);
});

it("a reading warns of slow sampling only if it has a pacemaker in mind", async () => {
  const card = await record(await gapped(360, 1));
  expect(analyse(card).warnings).toEqual([]);
  const { warnings } = analyse(card, { pacemaker: parseProgramming("VVI:60") });
  expect(warnings[0]).toMatch(/360 Hz, too slowly/);
});

describe("a scenario", () => {
  it("nested 6,000 deep is refused", () => {
    const text = `{"heart":${"[".repeat(6000)}${"]".repeat(6000)}}`;
    expect(() => parseScenario("s", text)).toThrow(/nested deeper than the limit/);
  });

  it("with a long list of bad changes is refused at the first", () => {
    const text = `{"changes":[${Array(100_000).fill(1)}]}`;
    expect(() => parseScenario("s", text)).toThrow(/^s: changes\[0\] must be an object, not 1$/);
  });
});

it.skipIf(process.platform !== "linux")("too little address space is no fault of holter's", () => {
  const script = 'ulimit -v 4000000; exec "$0" "$1" detect paced';
  const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, HOLTER], {
    encoding: "utf8",
  });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^error: WebAssembly could not reserve its memory.*ulimit -v.*\n$/);
});
