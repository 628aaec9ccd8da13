import { describe, expect, it } from "vitest";
import { joinBytes, memorySource } from "../../../host/base/bytes";
import { parseEdfHeader } from "../../../host/formats/edf/header";
import { findingsWithin, wfdbAnnotations } from "../../../host/formats/findings";
import { shiftStartTime } from "../../../host/formats/start-time";
import { readAnnotations } from "../../../host/formats/wfdb/annotations";
import { annotationBytes } from "../../../host/formats/wfdb/write-annotations";
import { recordingFiles } from "../../../host/formats/write";
import { bytesOf, errorUv, microvolts, readFiles } from "../../support/formats";
import { recordingOf } from "../../support/signals";

const START = "2024-02-29T23:59:58.004438";

async function roundTrip(
  format,
  values,
  { rateHz = 250, leads = ["MLII", "V5"], findings, path = "out" } = {},
) {
  const source = recordingOf((seconds) => values[Math.round(seconds * rateHz)] / 1000, {
    seconds: values.length / rateHz,
    rateHz,
    leads: leads.length,
  });
  const losses = [];
  const files = {};
  const options = { countsPerMv: 200, findings };
  const recording = { ...source, leads, startTime: START };
  for (const file of await recordingFiles(recording, { format, path }, options, (loss) =>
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

  it.each([
    ["my day", "my_day"],
    ["a.b/day.2024.hea", "a.b/day_2024"],
    ["Müller日", "Mulleru65e5"],
  ])("gives the files of the WFDB record %j one legal name", async (path, record) => {
    const findings = { beats: [], pulses: [], events: [] };
    const { files, losses } = await roundTrip("wfdb", VALUES, { path, findings });
    const name = record.split("/").at(-1);
    expect(Object.keys(files)).toEqual(["dat", "hea", "atr"].map((end) => `${record}.${end}`));
    expect(Buffer.from(files[`${record}.hea`]).toString()).toMatch(
      new RegExp(`^${name} .*\n${name}.dat `),
    );
    expect(losses.join()).toContain(record);
  });

  it("labels EDF+ signals by type and lead, and reads the leads' own names back", async () => {
    const leads = ["II", "ECG V1", "ECG"];
    const found = await roundTrip("edf", VALUES, { leads });
    expect(Buffer.from(found.files.out).toString("latin1", 256, 304)).toBe(
      ["ECG II", "ECG V1", "ECG"].map((label) => label.padEnd(16)).join(""),
    );
    expect(found.leads).toEqual(leads);
  });

  it.each([8000, 44_100, 128_000])(
    "keeps EDF data records within 61,440 bytes at %d Hz",
    async (rateHz) => {
      const values = microvolts(60_013, rateHz).map((uv) => 5 * Math.round(uv / 5));
      const found = await roundTrip("edf", values, { rateHz, leads: ["I", "II", "III"] });
      expect(parseEdfHeader(memorySource("e", found.files.out)).recordBytes).toBeLessThanOrEqual(
        61_440,
      );
      expect(found).toMatchObject({ rateHz, frameCount: values.length });
    },
  );

  it.each([
    [null, true, undefined, 0],
    ["DDD", false, "bipolar", 1],
    ["VVI", true, "unipolar", 2],
    ["DDD", true, "unipolar", 3],
    ["AAI", true, "bipolar", 4],
    ["VDD", true, "bipolar", 5],
  ])(
    "gives ISHNE the code of %s, trusted %s, %s",
    async (mode, pulsesTrusted, electrodes, code) => {
      const findings = { beats: [], pulses: [{ electrodes }], pacing: { mode, pulsesTrusted } };
      const { files } = await roundTrip("ishne", VALUES, { findings });
      expect(Buffer.from(files.out).readInt16LE(230)).toBe(code);
    },
  );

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
    ).toMatchObject([{ symbol: '"', text: "atrial -7.340 mV 0.398 ms at 0.613877 s" }]);
  });

  it("keep ^ for a pulse that did not capture", () => {
    const pulses = [1, 1.85, 2, 3].map((seconds) => ({ seconds, amplitudeMv: 5, widthMs: 0.4 }));
    const events = [{ type: "failure-to-capture", startSeconds: 2, endSeconds: 2.3 }];
    const all = wfdbAnnotations({ beats: [], pulses, events, lastSeconds: 9 });
    expect(all.filter(({ symbol }) => symbol === "^")).toMatchObject([{ seconds: 2 }]);
  });

  it("state their rate as wrann does, so that they can stand beside a record of another", () => {
    const bytes = joinBytes([...annotationBytes([{ seconds: 2, symbol: "N" }], 250)]);
    expect(Buffer.from(bytes).toString("latin1")).toBe(
      "\0\x58\x17\xfc## time resolution: 250\0\0\xec\xff\xff\xff\xff\x01\0\xf4\x05\0\0",
    );
    expect(readAnnotations(memorySource("a", bytes), 360)).toMatchObject([{ seconds: 2 }]);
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
