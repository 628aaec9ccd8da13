import { describe, expect, it } from "vitest";
import { ecgChannels } from "../../../host/formats/leads";
import { errorUv, littleEndian, microvolts, readFiles } from "../../support/formats";

const ECG = microvolts(2500, 250);
const column = (heading, value, options = {}) =>
  readFiles({ "a.csv": `${heading}\n${ECG.map(value).join("\n")}\n` }, { rate: 250, ...options });
const swingOf = (samples) => Math.max(...samples) - Math.min(...samples);

describe("choosing leads", () => {
  it.each([
    [
      ["ABP/mmHg", "RESP/mV", "MCL1/mV", "V/mV"],
      [2, 3],
    ],
    [["EEG C3-A2/uV", "EMG chin/uV", "EKG1-EKG2/uV", "ECG HR/bpm"], [2]],
    [["Fp1/uV", "EXG1/uV"], []],
    [
      ["ch1/mV", "ch2/", "PLETH/NU", "Accelerometer_X/"],
      [0, 1],
    ],
    [["lead_ii/", "other/", "ecg_quality/"], [0]],
  ])("%j", (labels, expected) => {
    const channels = labels
      .map((label) => label.split("/"))
      .map(([name, unit]) => ({ name, unit }));
    expect(ecgChannels(channels)).toEqual(expected);
  });

  it("takes names in any case, and numbers that leave out the time", async () => {
    const open = (leads) =>
      column("t,ECG I,ECG II,aVR", (uv, at) => `${at / 250},${uv},${uv},${uv}`, { leads });
    expect((await open(["AVR", "ii", "1"])).leads).toEqual(["aVR", "ECG II", "ECG I"]);
    await expect(open(["V9"])).rejects.toThrow(/no lead "V9".*1 ECG I, 2 ECG II, 3 aVR/);
  });
});

describe("units", () => {
  it.each([
    ["II", (uv) => uv, /no unit; assumed uV.*--unit/],
    ["II", (uv) => uv / 1e3, /no unit; assumed mV.*--unit/],
    ["II", (uv) => uv / 1e6, /no unit; assumed V.*--unit/],
    ["II (mV)", (uv) => uv, /no ECG's; assumed uV.*--unit/],
    ["II (uV)", (uv) => uv / 1e3, /no ECG's; assumed mV.*--unit/],
    ["II (V)", (uv) => uv / 1e3, /no ECG's; assumed mV.*--unit/],
  ])("%s, case %#, is read at an ECG's size, with a warning", async (heading, value, message) => {
    const found = await column(heading, value);
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
    expect(found.said).toMatch(message);
  });

  it.each([
    ["10-bit counts", "II", (uv) => Math.round(512 + uv / 9), /raw counts.*--unit/],
    ["24-bit counts", "II", (uv) => 8_000_000 + 90 * uv, /raw counts.*--unit/],
    ["an electrode's offset", "II (mV)", (uv) => 300 + uv / 1000, /offset of 300 mV/],
  ])("%s come within the converters' range", async (_, heading, value, message) => {
    const found = await column(heading, value);
    expect(swingOf(found.samples[0])).toBeGreaterThan(0.9);
    expect(Math.max(...found.samples[0].map(Math.abs))).toBeLessThan(2);
    expect(found.said).toMatch(message);
  });

  it("believes a file with huge pacing pulses, or a flat line", async () => {
    expect((await column("II (mV)", (uv, at) => (at % 200 ? uv / 1000 : 700))).said).toBe("");
    expect((await column("II (mV)", (_, at) => 0.005 * (at % 2))).said).toBe("");
  });

  it("keeps a file's unit where --unit would make nonsense of it", async () => {
    const found = await column("II (uV)", (uv) => uv, { unit: "mV" });
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
    expect(found.said).toMatch(/kept the file's uV/);
  });

  it("obeys --unit and --rate, and says where they differ from the file", async () => {
    const found = await column("t,II (mV)", (uv, at) => `${at / 500},${uv}`, { unit: "uV" });
    expect(errorUv(found.samples[0], ECG)).toBeLessThan(0.01);
    expect(found.said).toMatch(/250 Hz.*500 Hz[\s\S]*--unit says, though the file says mV/);
  });
});

describe("what is not a recording", () => {
  it.each([
    ["", /empty/],
    ['{ "rhythm": "sinus" }', /scenario/],
    ["PK\x03\x04\0\0\0", /workbook/],
    ["<?xml version='1.0'?>", /XML/],
    [littleEndian(ECG), /no known format.*\.hea/],
    [Array(4096).fill(0xff), /no known format/],
  ])("is named, case %#", async (content, message) => {
    await expect(readFiles({ file: content })).rejects.toThrow(message);
  });
});
