import { describe, expect, it } from "vitest";
import { joinBytes, memorySource } from "../../../host/base/bytes";
import { findingsWithin, wfdbAnnotations } from "../../../host/formats/findings";
import { shiftStartTime } from "../../../host/formats/start-time";
import { readAnnotations } from "../../../host/formats/wfdb/annotations";
import { annotationBytes } from "../../../host/formats/wfdb/write-annotations";
import { recordingFiles } from "../../../host/formats/write";
import { bytesOf, errorUv, microvolts, readFiles } from "../../support/formats";
import { recordingOf } from "../../support/signals";

const START = "2024-02-29T23:59:58.004438";

async function roundTrip(format, values, { rateHz = 250, leads = ["MLII", "V5"], findings } = {}) {
  const source = recordingOf((seconds) => values[Math.round(seconds * rateHz)] / 1000, {
    seconds: values.length / rateHz,
    rateHz,
    leads: leads.length,
  });
  const losses = [];
  const files = {};
  const options = { countsPerMv: 200, findings };
  const recording = { ...source, leads, startTime: START };
  for (const file of await recordingFiles(recording, { format, path: "out" }, options, (loss) =>
    losses.push(loss),
  )) {
    const pieces = [];
    for await (const piece of file.pieces) pieces.push(bytesOf(piece));
    files[file.path] = joinBytes(pieces);
  }
  return { ...(await readFiles(files)), files, losses };
}

/** A prime number of frames, in steps of 5 µV, with a gap and both ends of the 16-bit range. */
const VALUES = microvolts(2503, 250)
  .map((uv) => 5 * Math.round(uv / 5))
  .fill(Number.NaN, 700, 900)
  .with(5, 163_835)
  .with(6, -163_835);
const FORMATS = ["wfdb", "edf", "ishne", "csv"];

describe("writing", () => {
  it.each(FORMATS)("%s keeps every count, gap and name", async (format) => {
    const found = await roundTrip(format, VALUES);
    expect(found).toMatchObject({ leads: ["MLII", "V5"], rateHz: 250, losses: [] });
    expect(found.startTime).toBe(format === "csv" ? undefined : START);
    for (const samples of found.samples) expect(errorUv(samples, VALUES)).toBeLessThan(0.02);
  });

  it.each(FORMATS)("%s holds a pulse beyond 16 bits, or says what it lost", async (format) => {
    const values = VALUES.with(9, -700_005);
    const found = await roundTrip(format, values);
    expect(errorUv(found.samples[0], values)).toBeLessThan(format === "ishne" ? 11 : 0.05);
    expect(found.losses.join()).toMatch({ edf: /BDF/, ishne: /step/ }[format] ?? /^$/);
  });

  it("keeps a fractional rate, which ISHNE refuses", async () => {
    for (const format of ["wfdb", "edf", "csv"]) {
      const found = await roundTrip(format, VALUES, { rateHz: 512.508 });
      expect(Math.abs(found.rateHz / 512.508 - 1)).toBeLessThan(format === "csv" ? 1e-4 : 1e-8);
      expect(errorUv(found.samples[0], VALUES)).toBeLessThan(0.02);
    }
    await expect(roundTrip("ishne", VALUES, { rateHz: 512.508 })).rejects.toThrow(/whole rates/);
  });

  it("keeps a lead's name from becoming a formula or a line of a header", async () => {
    const leads = ['=cmd|"x"', "a\nb.dat 16"];
    const text = async (format, file) =>
      new TextDecoder().decode((await roundTrip(format, VALUES, { leads })).files[file]);
    expect(await text("csv", "out")).toMatch(/^time_s,"'=cmd\|""x""",a b.dat 16\n/);
    expect((await text("wfdb", "out.hea")).trim().split("\n")).toHaveLength(3);
  });

  it("fits a burst of annotations into EDF+", async () => {
    const beats = Array.from({ length: 300 }, (_, at) => ({ seconds: 9 + at / 1000, label: "V" }));
    const { files } = await roundTrip("edf", VALUES, {
      findings: { beats, pulses: [], events: [] },
    });
    expect(Buffer.from(files.out).toString("latin1").split("\x14V\x14")).toHaveLength(301);
  });

  it("carries a start time through midnight", () => {
    expect(shiftStartTime("2024-02-28T23:59:59", 1.5)).toBe("2024-02-29T00:00:00.5");
    expect(shiftStartTime(undefined, 61)).toBe("00:01:01");
  });
});

describe("WFDB annotations", () => {
  it("come back as they were written", () => {
    const plain = { subtype: 0, channel: 0, number: 0, text: "" };
    const annotations = [
      { ...plain, seconds: 0, symbol: "+", text: "(AFIB" },
      { ...plain, seconds: 4.092, symbol: "N", channel: 2, number: 3 },
      { ...plain, seconds: 8.188, symbol: "~", subtype: -1 },
      { ...plain, seconds: 900_000, symbol: "^", text: "even" },
    ];
    const bytes = joinBytes([...annotationBytes(annotations.toReversed(), 250)]);
    expect(readAnnotations(memorySource("a", bytes), 250)).toEqual(annotations);
  });

  it("keep a pulse's exact time, height and width", () => {
    const pulses = [{ seconds: 10.613877, chamber: "atrial", amplitudeMv: -7.34, widthMs: 0.398 }];
    const span = { startSeconds: 10, endSeconds: 20 };
    expect(
      wfdbAnnotations(findingsWithin({ beats: [], pulses, events: [] }, span, 250)),
    ).toMatchObject([{ symbol: "^", text: "atrial -7.340 mV 0.398 ms at 0.613877 s" }]);
  });

  it("give overlapping rhythms as one sequence, timed from a span's start", () => {
    const events = [
      { type: "atrial-fibrillation", startSeconds: 5, endSeconds: 30 },
      { type: "ventricular-run", startSeconds: 15, endSeconds: 18 },
      { type: "pause", startSeconds: 70, endSeconds: 73 },
    ];
    const beats = Array.from({ length: 80 }, (_, seconds) => ({
      seconds,
      label: seconds < 40 ? "N" : "/",
    }));
    const findings = findingsWithin(
      { beats, pulses: [], events },
      { startSeconds: 10, endSeconds: 50 },
      250,
    );
    const rhythms = wfdbAnnotations(findings).filter(({ symbol }) => symbol === "+");
    expect(rhythms.map(({ seconds, text }) => `${seconds} ${text}`).join(" ")).toBe(
      "0 (AFIB 5 (VT 8 (AFIB 20 (N 30 (P",
    );
    expect([findings.beats.length, findings.events.length]).toEqual([40, 2]);
  });
});
