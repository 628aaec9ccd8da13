import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { diskStore, openFile } from "../../../host/base/node/files";
import { cardRecording } from "../../../host/card/as-recording";
import { Card } from "../../../host/card/card";
import { openRecording } from "../../../host/formats/open";
import { shiftStartTime } from "../../../host/formats/start-time";
import { readAnnotations } from "../../../host/formats/wfdb/annotations";
import { holter, readCsv, scratchFolder } from "../../support/cli";
import { errorUv, littleEndian, microvolts } from "../../support/formats";
import { has } from "../../support/needs";
import { samplesOf } from "../../support/signals";

const path = scratchFolder();
const CARD = path("out", "card.img");
const START = "2023-12-31T23:59:50";
const FORMATS = ["wfdb", "edf", "ishne", "csv"];
const CASES = FORMATS.flatMap((format) => [
  [format, undefined],
  [format, 1],
]);
const nameOf = (format, capture) => path(`${format}${capture ?? ""}`);
const partOf = (capture) => cardRecording(new Card(openFile(CARD)), capture);

async function microvoltsOf(capture) {
  return (await samplesOf(partOf(capture))).map((lead) => Array.from(lead, (mv) => 1000 * mv));
}

function beatsOf(capture) {
  const { offsetSeconds, frameCount, rateHz } = partOf(capture);
  return readCsv(path("out", "beats.csv"))
    .map((row) => ({ seconds: row.time_s - offsetSeconds, label: row.label }))
    .filter(({ seconds }) => seconds >= 0 && seconds < frameCount / rateHz);
}

function expectSameBeats(found, capture) {
  const expected = beatsOf(capture);
  expect(expected.length).toBeGreaterThan(5);
  expect(found.map(({ label }) => label)).toEqual(expected.map(({ label }) => label));
  for (const [at, { seconds }] of expected.entries())
    expect(Math.abs(found[at].seconds - seconds)).toBeLessThan(0.0011);
}

// 40 s of two leads, with a gap and then a pause, which makes a capture.
beforeAll(() => {
  const lead = microvolts(10_013, 250).fill(-32_768, 1000, 1500).fill(-100, 5000, 6200);
  writeFileSync(path("r.dat"), littleEndian(lead.flatMap((value) => [value, value])));
  const signals = ["MLII", "V5"].map((name) => `r.dat 16 1000 16 0 0 0 0 ${name}\n`);
  writeFileSync(path("r.hea"), `r 2 250 0 23:59:50 31/12/2023\n${signals.join("")}`);
  expect(holter("run", path("r"), "--out", path("out")).status).toBe(0);
  for (const [format, capture] of CASES) {
    const which = capture ? ["--capture", capture] : [];
    const result = holter(
      "export",
      CARD,
      "--format",
      format,
      "--out",
      nameOf(format, capture),
      ...which,
    );
    expect(result).toMatchObject({ status: 0, stderr: "" });
  }
}, 120_000);

describe("holter export", () => {
  it.each(CASES)("%s, capture %s, reads back count for count", async (format, capture) => {
    const recording = await openRecording(nameOf(format, capture), diskStore);
    const expected = await microvoltsOf(capture);
    expect(recording).toMatchObject({ leads: ["MLII", "V5"], rateHz: capture ? 1000 : 250 });
    if (!capture) expect(expected[0].some(Number.isNaN)).toBe(true);
    if (format !== "csv")
      expect(recording.startTime).toBe(shiftStartTime(START, partOf(capture).offsetSeconds));
    for (const [lead, samples] of (await samplesOf(recording)).entries())
      expect(errorUv(samples, expected[lead])).toBeLessThan(0.01);
  });

  it.each([undefined, 1])("annotates WFDB with the beats of capture %s", (capture) => {
    const all = readAnnotations(openFile(`${nameOf("wfdb", capture)}.atr`), partOf(capture).rateHz);
    const beats = all.filter(({ symbol }) => "NSVFQ/f".includes(symbol));
    expectSameBeats(
      beats.map(({ seconds, symbol }) => ({ seconds, label: symbol })),
      capture,
    );
    expect(all.some(({ text }) => text.startsWith("pause"))).toBe(true);
  });

  it("takes a record's name with an extension, and never overwrites the card", () => {
    holter("export", CARD, "--format", "wfdb", "--out", path("named.hea"));
    expect(readFileSync(path("named.hea"), "utf8")).toMatch(
      /^named 2 250 \d+ 23:59:50 31\/12\/2023\n/,
    );
    expect(holter("export", CARD, "--format", "csv", "--out", CARD).stderr).toMatch(/overwrite/);
  });

  it("a card is not taken for a recording", async () => {
    await expect(openRecording(CARD, diskStore)).rejects.toThrow(/card image.*holter read/);
  });
});

// BioSig 2.5 misreads the samples of WFDB's format 16, PhysioNet's own included, but not its header.
describe.skipIf(!has.biosig)("exports as BioSig reads them", () => {
  const save2gdf = (...args) => execFileSync("save2gdf", args, { encoding: "utf8", stdio: "pipe" });
  const headerOf = (file) => JSON.parse(save2gdf("-JSON", file).replace(/^[^{]*/, ""));

  it.each(CASES.filter(([format]) => ["edf", "ishne"].includes(format)))(
    "%s, capture %s, has the card's samples",
    async (format, capture) => {
      save2gdf("-CSV", nameOf(format, capture), path("biosig.csv"));
      const rows = readCsv(path("biosig.csv")).map(Object.values);
      const toMv = format === "edf" ? 1 : 1e-6;
      for (const [lead, expected] of (await microvoltsOf(capture)).entries()) {
        const samples = rows.slice(0, expected.length).map((row) => row[lead] * toMv);
        const gapped = samples.map((mv) => (mv < -163.837 ? Number.NaN : mv));
        expect(errorUv(gapped, expected)).toBeLessThan(0.01);
      }
    },
  );

  it.each([undefined, 1])("EDF+ has the beats of capture %s", (capture) => {
    const beats = headerOf(nameOf("edf", capture)).EVENT.filter((e) => e.Description?.length === 1);
    expectSameBeats(
      beats.map((e) => ({ seconds: e.POS, label: e.Description })),
      capture,
    );
  });

  it.each(["edf", "wfdb.hea"])("%s has the start time, rate and names", (file) => {
    const header = headerOf(path(file));
    expect(header.Samplingrate).toBe(250);
    const start = Date.parse(`${header.StartOfRecording}Z`);
    expect(Math.abs(start - Date.parse(`${START}Z`))).toBeLessThan(2);
    expect(header.CHANNEL.slice(0, 2).map(({ Label }) => Label)).toEqual(
      file === "edf" ? ["ECG MLII", "ECG V5"] : ["MLII", "V5"],
    );
  });
});
