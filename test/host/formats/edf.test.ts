import { describe, expect, it } from "vitest";
import { diskStore } from "../../../host/base/node/files";
import { openRecording } from "../../../host/formats/open";
import { edfFile, errorUv, microvolts, readFiles } from "../../support/formats";
import { dataPath, has } from "../../support/needs";

const ECG = microvolts(1000, 250);
const LEAD = { label: "ECG II", samples: ECG, perRecord: 250 };
const other = (label, more = {}) => ({ label, samples: Array(40).fill(7), perRecord: 10, ...more });
const read = (bytes, options) => readFiles({ "night.REC": bytes }, options);

describe("EDF", () => {
  it.each([
    ["plain", edfFile([LEAD])],
    ["BDF", edfFile([LEAD], { width: 3 })],
    ["mixed rates", edfFile([other("Resp"), other("EEG C3-A2"), LEAD])],
    ["an unknown record count", edfFile([LEAD], { count: -1 })],
    ["Latin-1 text", edfFile([{ ...LEAD, unit: "µV" }], { patient: "Müller" })],
    ["a decimal comma", edfFile([LEAD], { seconds: "1,0" })],
    ["a broken channel", edfFile([other("SpO2", { range: [0, 0, "x", ""] }), LEAD])],
    ["annotations", edfFile([LEAD], { reserved: "EDF+D", onsets: [0, 1, 2, 3] })],
  ])("reads %s", async (_, bytes) => {
    const found = await read(bytes);
    expect(found).toMatchObject({ leads: ["ECG II"], rateHz: 250, frameCount: 1000, warnings: [] });
    expect(found.startTime).toBe("2003-12-24T23:59:30");
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
  });

  it("applies an inverted, offset range", async () => {
    const found = await read(edfFile([{ ...LEAD, unit: "mV", range: [5, -3, -2000, 2000] }]));
    const expected = ECG.map((value) => 1000 - 2 * value);
    expect(errorUv(found.samples[0], expected)).toBeLessThan(0.01);
  });

  it("places discontinuous records at their times", async () => {
    const onsets = [0.25, 1.25, 4.75, 5.75];
    const found = await read(edfFile([LEAD], { reserved: "EDF+D", onsets }));
    const expected = [...ECG.slice(0, 500), ...Array(625).fill(Number.NaN), ...ECG.slice(500)];
    expect(errorUv(found.samples[0], expected)).toBeLessThan(0.01);
    expect(found).toMatchObject({ frameCount: 1625, startTime: "2003-12-24T23:59:30.25" });
  });

  it("warns of an early end and of trailing bytes", async () => {
    const cut = await read(edfFile([LEAD]).slice(0, -301));
    expect(errorUv(cut.samples[0], ECG.slice(0, 849))).toBeLessThan(0.01);
    expect(cut.said).toMatch(/ends early/);
    const long = await read([...edfFile([LEAD]), ...Array(700).fill(9)]);
    expect(errorUv(long.samples[0], ECG)).toBeLessThan(0.01);
    expect(long.said).toMatch(/ignored 700 bytes/);
  });

  it.each([
    [edfFile([other("EEG Fz"), other("Nasal")]), /1 EEG Fz \(uV\), 2 Nasal.*--leads/],
    [edfFile([{ ...LEAD, range: [1, 1, 0, 9] }]), /ECG II cannot be read/],
    [edfFile([LEAD]).slice(0, 400), /ends inside its EDF header/],
    [edfFile([LEAD]).slice(0, 512), /no samples/],
    [edfFile([LEAD], { seconds: "0" }), /duration of a data record/],
    [edfFile([LEAD], { count: 99_999_999 }), /more than the limit/],
    [edfFile([LEAD], { reserved: "EDF+D", onsets: [0, 1, 2, 1e9] }), /more than the limit/],
  ])("refuses bad file %#", async (bytes, message) => {
    await expect(read(bytes)).rejects.toThrow(message);
  });
});

describe.skipIf(!has.data)("devices' files", () => {
  const open = (name, options) =>
    openRecording(dataPath("formats/devices", name), diskStore, options);

  it.each([
    ["faros180.EDF", { leads: ["ECG"], rateHz: 500, startTime: "2018-10-12T16:54:12" }],
    ["cinc2017_A00001.edf", { leads: ["ECG"], rateHz: 300, startTime: "00:33:34" }],
    ["opensignals_SampleECG.txt", { leads: ["ECG (A2)"], startTime: "2016-06-11T07:03:47.29" }],
  ])("%s", async (name, facts) => {
    expect(await open(name)).toMatchObject({ ...facts, warnings: [] });
  });

  it("names the option that a file needs", async () => {
    await expect(open("psg_no_ecg.bdf")).rejects.toThrow(/EEG Fpz-Cz.*--leads/);
    await expect(open("heartpy_e0103.csv")).rejects.toThrow(/--rate/);
    expect((await open("heartpy_e0103.csv", { rate: 250 })).warnings.join()).toMatch(/mV.*--unit/);
  });
});
