import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { diskStore, openFile } from "../../../host/base/node/files";
import { listChannels, openChannel, openRecording } from "../../../host/formats/open";
import { parseHeader } from "../../../host/formats/wfdb/header";
import { errorUv, littleEndian, microvolts, readFiles, storeOf } from "../../support/formats";
import { dataPath, has } from "../../support/needs";
import { samplesOf } from "../../support/signals";

const ECG = microvolts(1000, 250);
const DATA = littleEndian(ECG);
const signal = (file, name, storage = "16") => `${file} ${storage} 1000 16 0 0 0 0 ${name}\n`;
const gap = (length) => Array(length).fill(Number.NaN);

describe("WFDB", () => {
  it.each([
    [16, [0x6e, 0, 0xa6, 0xff, 0, 0x80]],
    [24, [0x6e, 0, 0, 0xa6, 0xff, 0xff, 0, 0, 0x80]],
    [32, [0x6e, 0, 0, 0, 0xa6, 0xff, 0xff, 0xff, 0, 0, 0, 0x80]],
    [61, [0, 0x6e, 0xff, 0xa6, 0x80, 0]],
    [80, [238, 38, 0]],
    [160, [0x6e, 0x80, 0xa6, 0x7f, 0, 0]],
    [212, [0x6e, 0xf0, 0xa6, 0, 0x08]],
    [310, [0xdc, 0, 0x4c, 0x87]],
    [311, [0x6e, 0x98, 0x0e, 0x20]],
  ])("format %d gives millivolts and missing samples", async (format, bytes) => {
    const header = `r 1 360 3\nr.dat ${format} 100(10)/mV 12 0 0 0 0 II\n`;
    const found = await readFiles({ "r.hea": header, "r.dat": bytes });
    expect(found).toMatchObject({ rateHz: 360, leads: ["II"], warnings: [] });
    expect(found.samples).toEqual([Float32Array.of(1, -1, Number.NaN)]);
  });

  it.each([
    ["CRLF and comments", "# a\r\n\r\nr 1 250 1000\r\n#b\r\n", undefined],
    ["no length", "r 1 250\n", undefined],
    ["length 0", "r 1 250 0 8:26:04\n", "08:26:04"],
    ["a counter", "r 1 250/1000(5) 1000 23:59:59.25 31/12/1999\n", "1999-12-31T23:59:59.25"],
    ["an odd date", "r 1 250 1000 0:0:0 0/0/0\n", "00:00:00"],
    ["the date first", "r 1 250 1000 05-Feb-2020 11:39:16\n", "2020-02-05T11:39:16"],
  ])("reads a header with %s", async (_, record, startTime) => {
    const found = await readFiles({ "r.hea": record + signal("r.dat", "II"), "r.dat": DATA });
    expect(found).toMatchObject({ rateHz: 250, frameCount: 1000, startTime, warnings: [] });
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
  });

  it("says what it assumed of a header with no gain or rate", async () => {
    const found = await readFiles({ "r.hea": "r 1\nr.dat 16\n", "r.dat": DATA });
    expect(found.said).toMatch(/250 Hz.*--rate[\s\S]*200 counts to the mV.*--unit/);
    expect(found.samples[0][0]).toBeCloseTo(ECG[0] / 200);
  });

  it("opens by its signal file, in upper case, past a byte offset", async () => {
    const header = `r 1 250 1000\n${signal("r.mat", "II", "16+24")}`;
    const found = await readFiles({ "R.MAT": [...Array(24).fill(1), ...DATA], "R.HEA": header });
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
  });

  it("brings leads of different rates to the highest", async () => {
    const header = `r 2 125 3\n${signal("r.dat", "I", "16x2")}${signal("r.dat", "II")}`;
    const data = littleEndian([1, 2, 100, 3, 4, 200, 5, 6, 400]);
    const found = await readFiles({ "r.hea": header, "r.dat": data });
    expect(found).toMatchObject({ rateHz: 250, frameRateHz: 125, frameCount: 6 });
    expect(errorUv(found.samples[1], [100, 150, 200, 300, 400, 400])).toBeLessThan(0.01);
  });

  it("joins segments of any layout and gain, with their gaps", async () => {
    const found = await readFiles({
      "m.hea": "m/4 3 250 2250\nl 0\na 1000\n~ 250\nb 1000\n",
      "l.hea": `l 3 250 0\n${["I", "II", "V"].map((name) => signal("~", name, "0")).join("")}`,
      "a.hea": `a 1 250 1000\n${signal("a.dat", "V")}`,
      "b.hea": `b 2 250 1000\nb.dat 16 1/uV 16 0 0 0 0 V\n${signal("a.dat", "II")}`,
      "a.dat": DATA,
      "b.dat": DATA,
    });
    expect(found.leads).toEqual(["II", "V"]);
    expect(errorUv(found.samples[0], [...gap(1250), ...ECG])).toBeLessThan(0.01);
    expect(errorUv(found.samples[1], [...ECG, ...gap(250), ...ECG])).toBeLessThan(0.01);
  });

  it.each([
    ["a 1000\nb 1000", "2020-02-05T00:00:02"],
    ["~ 1000\na 1000", "2020-02-04T23:59:58"],
  ])("takes the start time from the segments %j", async (segments, startTime) => {
    const found = await readFiles({
      "m.hea": `m/2 1 250 2000\n${segments}\n`,
      "a.hea": `a 1 250 1000 0:0:2 05/02/2020\n${signal("a.dat", "II")}`,
      "b.hea": `b 1 250 1000 9:0:0\n${signal("a.dat", "II")}`,
      "a.dat": DATA,
    });
    expect(found.startTime).toBe(startTime);
  });

  it("parses a segment's header once, however often it is listed", async () => {
    const store = storeOf({
      "m.hea": `m/500 1 250\n${"a 1000\n".repeat(500)}`,
      "a.hea": `a 1 250 1000\n${signal("a.dat", "II")}`,
      "a.dat": DATA,
    });
    const open = vi.fn(store.open);
    expect((await openRecording("m.hea", { open })).frameCount).toBe(500_000);
    expect(open.mock.calls.flat().filter((name) => name.startsWith("a."))).toEqual([
      "a.hea",
      "a.dat",
    ]);
  });

  it.each([
    [16, DATA, ECG],
    [80, ECG.map((uv) => 128 + (uv >> 4)), ECG.map((uv) => uv >> 4)],
    [8, [5, 5, 251], [5, 10, 5]],
  ])("warns of a wrong checksum in format %d, and of no other", async (format, bytes, counts) => {
    const sum = counts.reduce((a, b) => a + b);
    const said = async (checksum) => {
      const header = `r 1 250 ${counts.length}\nr.dat ${format} 100 16 0 0 ${checksum} 0 II\n`;
      return (await readFiles({ "r.hea": header, "r.dat": [...bytes, 1, 1] })).said;
    };
    for (const right of [sum & 0xffff, (sum << 16) >> 16, 0]) expect(await said(right)).toBe("");
    expect(await said(sum + 1)).toMatch(/checksum of II is wrong.*r\.dat/);
  });

  it("a file that ends early gives what it holds, with a warning", async () => {
    const found = await readFiles({ "r.hea": "r 1 360 9\nr.dat 16 200\n", "r.dat": [200, 0, 100] });
    expect(found.samples).toEqual([Float32Array.of(1)]);
    expect(found.said).toMatch(/r\.dat ends early/);
  });

  it.each([
    ["# note\nr 1 360\nr.dat sixteen\n", /r\.hea, line 3: .*"sixteen"/],
    ["r 1 360\nr.dat 16 200,5\n", /line 2: .*gain/],
    ["r 1 360,5\nr.dat 16\n", /line 1: .*sampling rate/],
    ["r 2 360\nr.dat 16\n", /2 signals are announced but 1/],
    ["r 1 360\nr.dat 17\n", /no storage format 17/],
    ["r 1 360\nq.dat 16\n", /q\.dat is missing/],
    ["r 1 360\n../x.dat 16\n", /x\.dat is missing/],
    ["r 1 360\nr.dat 516\n", /FLAC, but it is not/],
    ["r/1 1 360\nr 10\n", /segments of its own/],
    ["r 999999999 360\n", /limit of 1024/],
    ["r 1 360 99999999999999\nr.dat 16\n", /days is more than the limit/],
    ["r 1 1e9\nr.dat 16\n", /outside the limits/],
    ["r 1 360\nr.dat 16x999999999\n", /outside the limits/],
  ])("refuses %j", async (header, message) => {
    const files = { "r.hea": header, "r.dat": DATA, "../x.dat": DATA };
    await expect(readFiles(files)).rejects.toThrow(message);
  });
});

describe.skipIf(!has.flac)("WFDB in FLAC", () => {
  const long = microvolts(100_000, 250).map((value, at) => value + ((at * 7919) % 61));
  const compress = () =>
    execFileSync(
      "flac",
      "-s -c --force-raw-format --endian=little --sign=signed --channels=1 --bps=16 --sample-rate=96000 -".split(
        " ",
      ),
      { input: littleEndian(long), stdio: "pipe" },
    );
  const header = `r 1 250 100000\n${signal("r.dat", "II", "516")}`;

  it("streams across many reads", async () => {
    const found = await readFiles({ "r.hea": header, "r.dat": compress() });
    expect(errorUv(found.samples[0], long)).toBeLessThan(0.01);
  });

  it("gives what a cut stream holds, with a warning", async () => {
    const found = await readFiles({ "r.hea": header, "r.dat": compress().subarray(0, 50_000) });
    expect(errorUv(found.samples[0].subarray(0, 40_000), long.slice(0, 40_000))).toBeLessThan(0.01);
    expect(found.samples[0].length).toBeLessThan(70_000);
    expect(found.said).toMatch(/ends early/);
  });
});

describe.skipIf(!has.data)("WFDB against rdsamp", () => {
  const expected = has.data ? readdirSync(dataPath("expected/rdsamp")) : [];

  it.each(expected.map((file) => file.replace(".tsv", "")))("%s", async (record) => {
    const path = dataPath("formats/wfdb", record);
    const rows = readFileSync(dataPath("expected/rdsamp", `${record}.tsv`), "utf8")
      .trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/).map(Number));
    const header = parseHeader(openFile(`${path.replace(/041s$/, "041s01")}.hea`));
    for (const [index, { gain, baseline, samplesPerFrame }] of header.signals.entries()) {
      const [samples] = await samplesOf(await openChannel(path, diskStore, `${index + 1}`));
      const wrong = rows.findIndex((row, frame) => {
        // rdsamp gives the mean of a frame's samples.
        const run = samples.subarray(frame * samplesPerFrame, (frame + 1) * samplesPerFrame);
        const count = (run.reduce((a, b) => a + b) / run.length) * gain + baseline;
        const wanted = row[index + 1];
        if (Number.isNaN(count)) return wanted !== -32768;
        return Math.abs(count - wanted) > (run.length > 1 ? 1.5 : 0.01) + Math.abs(wanted) * 1e-7;
      });
      expect({ index, wrong }).toEqual({ index, wrong: -1 });
    }
  });

  it("chooses the ECG, and opens PLETH at its own rate", async () => {
    const path = dataPath("formats/wfdb/mixedsignals");
    expect(await openRecording(path, diskStore)).toMatchObject({
      leads: ["II", "III", "V"],
      rateHz: 249.89,
      warnings: [],
    });
    expect(await openChannel(path, diskStore, "PLETH")).toMatchObject({
      rateHz: 124.945,
      unit: "NU",
    });
    const channels = await listChannels(dataPath("formats/wfdb/041s"), diskStore);
    expect(channels.filter(({ isEcg }) => isEcg).map(({ name }) => name)).toEqual([
      "III",
      "I",
      "V",
    ]);
  });
});
