import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { diskStore } from "../../../host/base/node/files";
import { listChannels, openChannel, openRecording } from "../../../host/formats/open";
import { VirtualFlash } from "../../../sim/frontend/flash";
import { recordTo } from "../../../sim/player/record";
import { aecgFile, dicomFile, museFile } from "../../support/clinical";
import { errorUv, littleEndian, microvolts, readFiles, storeOf } from "../../support/formats";
import { dataPath, has } from "../../support/needs";
import { samplesOf } from "../../support/signals";

const [ONE, TWO] = [0, 1].map((lead) => microvolts(1500, 250, lead).map((uv) => uv >> 1));
const uvOf = (counts) => counts.map((count) => 2 * count);
const gap = (length) => Array(length).fill(Number.NaN);
const read = (content, options) => readFiles({ ecg: content }, options);
const START = "2024-03-15T10:00:00.5";
const leadsOf = (map = (count) => count) => [
  ["5.6.3-9-1", "Lead I (Einthoven)", ONE.map(map)],
  ["2:62", "augmented voltage, right", TWO.map(map)],
];
const MEDIAN = { label: "MEDIAN BEAT", leads: [["2:1", "Lead I", [9, 9]]] };

function expectLeads(found, leads, startTime = START) {
  expect(found).toMatchObject({ leads, rateHz: 250, startTime, warnings: [] });
  expect(errorUv(found.samples[0], uvOf(ONE))).toBeLessThan(0.01);
  expect(errorUv(found.samples[1], uvOf(TWO))).toBeLessThan(0.01);
}

describe("DICOM", () => {
  it.each([
    { syntax: "explicit" },
    { syntax: "implicit" },
    { syntax: "big" },
    { syntax: "deflated" },
    { syntax: "explicit", isOpenEnded: true },
    { syntax: "implicit", isOpenEnded: true },
    { syntax: "explicit", isBare: true },
    { syntax: "implicit", isBare: true },
  ])("gives the rhythm and not the median beat in %j", async (options) => {
    expectLeads(await read(dicomFile([MEDIAN, { leads: leadsOf() }], options)), ["I", "aVR"]);
  });

  it.each([
    ["millivolts", { leads: leadsOf(), step: 0.002, unit: "mV" }],
    ["a correction", { leads: leadsOf(), step: 4, correction: 0.5 }],
    [
      "32 bits",
      { leads: leadsOf((count) => 1000 * count), step: 0.002, type: "Int32", kind: "SL" },
    ],
    [
      "a baseline",
      { leads: leadsOf((n) => n + 40_000), baseline: -80_000, type: "Uint16", kind: "US" },
    ],
  ])("scales samples with %s", async (_, group) => {
    expectLeads(await read(dicomFile([group, { ...MEDIAN, label: undefined }])), ["I", "aVR"]);
  });

  it("takes padding for missing samples, and places groups at their times", async () => {
    const padded = [["2:2", "II", ONE.with(7, -32_768)]];
    const groups = [1000, 9000].map((offsetMs) => ({ leads: padded, padding: -32_768, offsetMs }));
    const found = await read(dicomFile(groups));
    const strip = uvOf(ONE).with(7, Number.NaN);
    expect(found.startTime).toBe("2024-03-15T10:00:01.5");
    expect(errorUv(found.samples[0], [...strip, ...gap(500), ...strip])).toBeLessThan(0.01);
  });
});

describe("HL7 aECG", () => {
  const leads = { AVR: TWO, I: ONE };
  const relative = (ms) => `<head value="${ms}" unit="ms"/><increment value="4" unit="ms"/>`;
  const offset = { AVR: TWO.map((count) => count - 500), I: ONE.map((count) => count - 500) };

  it.each([
    ["absolute time", aecgFile([{ leads }])],
    ["relative time", aecgFile([{ leads, time: relative(0) }])],
    [
      "an origin in another unit",
      aecgFile([
        { leads: offset, scale: '<origin value="1" unit="mV"/><scale value="2" unit="uV"/>' },
      ]),
    ],
    ["a prefix", aecgFile([{ leads }]).replace(/<(\/?)(?=\w)/g, "<$1v3:")],
    ["UTF-16", Buffer.from(`\ufeff${aecgFile([{ leads }])}`, "utf16le")],
  ])("is read with %s", async (_, content) => {
    expectLeads(await read(content), ["I", "aVR"]);
  });

  it("puts the rhythm lead of a 3 × 4 page first, and each other at its time", async () => {
    const [early, late] = [ONE.slice(0, 750), ONE.slice(750)];
    const found = await read(
      aecgFile([
        { leads: { I: early, II: early }, time: relative(0) },
        { leads: { V1: late }, time: relative(3000) },
        { leads: { II: TWO }, time: relative(0) },
      ]),
    );
    expect(found).toMatchObject({ leads: ["II", "I", "V1"], warnings: [] });
    const expected = [TWO, [...early, ...gap(750)], [...gap(750), ...late]];
    for (const [lead, counts] of expected.entries())
      expect(errorUv(found.samples[lead], uvOf(counts))).toBeLessThan(0.01);
  });
});

describe("MUSE XML", () => {
  const file = museFile({ I: ONE, II: TWO, V1: ONE });

  it("warns of a lead whose checksum does not match, and of no other", async () => {
    const crc = gzipSync(littleEndian(ONE)).subarray(-8).readUInt32LE();
    const withCrc = (value) =>
      file.replace("<LeadID>V1", `<LeadDataCRC32>${value}</LeadDataCRC32>$&`);
    const said = async (value, leads) => (await readFiles({ a: withCrc(value) }, { leads })).said;
    expect(await said(crc + 1, ["V1"])).toMatch(/^V1: .*LeadDataCRC32/);
    expect([await said(crc, ["V1"]), await said(crc + 1, ["I"])]).toEqual(["", ""]);
  });

  it.each([
    ["as it is", file],
    ["with a decimal comma", file.replaceAll("2.00<", "2,00<")],
    ["with what a cart leaves ill-formed", `\n${file.replace("QUIXOTE", "Q & A\x01")}`],
  ])("gives the rhythm strip, month first, %s", async (_, content) => {
    expectLeads(await read(content), ["I", "II", "III"], "2024-03-04T10:00:00");
  });

  it("works out the four limb leads that are not stored", async () => {
    const { samples } = await read(file, { leads: ["III", "aVR", "aVF"] });
    const sums = [(i, ii) => ii - i, (i, ii) => -(i + ii) / 2, (i, ii) => ii - i / 2];
    for (const [lead, sum] of sums.entries())
      expect(errorUv(samples[lead], uvOf(ONE.map((i, at) => sum(i, TWO[at]))))).toBeLessThan(0.01);
  });
});

describe("a hospital's file", () => {
  it.each([
    ["DICOM", dicomFile([{ leads: leadsOf() }])],
    ["HL7 aECG", aecgFile([{ leads: { I: ONE } }])],
    ["MUSE XML", museFile({ I: ONE })],
  ])("in %s puts no name or number on the card, even from its own name", async (kind, content) => {
    for (const [name, source] of [
      ["ward-3.ecg", "ward-3.ecg"],
      ["ecg_81605", `${kind} file`],
      ["A. Quixote.ecg", `${kind} file`],
    ]) {
      const flash = new VirtualFlash();
      await recordTo(flash, await openRecording(name, storeOf({ [name]: content })), {
        fastPath: false,
      });
      expect(flash.read("card").label.source).toBe(source);
      expect(Buffer.from(flash.bytes).toString("latin1")).not.toMatch(/quixote|81605/i);
    }
  });

  it.each([
    [Buffer.from("abcdefgh\0\0\x88\0\0\0\x14\x14SCPECG\0\0", "latin1"), /SCP-ECG.*not read/],
    ['<?xml version="1.0"?>\n<restingecgdata xmlns="x"/>', /Philips XML.*not read/],
    [`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM\0\0\0\0`, /MATLAB 7\.3.*-v7/],
    [dicomFile([]), /holds no waveform/],
    [dicomFile([MEDIAN]), /holds no rhythm strip/],
    [dicomFile([{ leads: leadsOf() }]).subarray(0, 900), /damaged or cut short near byte/],
    [museFile({}), /holds no rhythm strip/],
    [museFile({ I: ONE }).slice(0, 2000), /line \d+: the XML is damaged or cut short/],
    [museFile({ I: ONE }).replace(/(Rhythm.*?<WaveFormData>)/s, "$1*"), /line \d+: .*Base64/],
    [aecgFile([{ leads: { I: ONE.with(9, "x") } }]), /line \d+: "x" in <digits>/],
    [`<AnnotatedECG>${"<a>".repeat(6000)}`, /nested deeper than the limit/],
  ])("that cannot be read is refused by name, case %#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe.skipIf(!has.data)("public clinical files", () => {
  // The WFDB twin holds whole µV, though its header says 200 to the mV.
  it.each([
    ["Example.dcm", "Example.xml", 1, 0],
    ["muse-sinus.xml", "muse-sinus", 200, 0.5],
  ])("%s has the samples of its twin %s", async (file, twin, gain, tolerance) => {
    const paths = [file, twin].map((name) => dataPath("formats/clinical", name));
    const channels = await listChannels(paths[0], diskStore);
    expect(channels).toHaveLength(12);
    for (const { name } of channels) {
      const [a, b] = await Promise.all(paths.map((path) => openChannel(path, diskStore, name)));
      expect(a).toMatchObject({ rateHz: 500, frameCount: 5000, startTime: b.startTime });
      const [[ours], [theirs]] = [await samplesOf(a), await samplesOf(b)];
      expect(ours.every((uv, at) => Math.abs(uv - gain * theirs[at]) <= tolerance)).toBe(true);
    }
  });
});
