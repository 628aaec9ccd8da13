import { describe, expect, it } from "vitest";
import { diskStore } from "../../../host/base/node/files";
import { openRecording } from "../../../host/formats/open";
import { matlab4File, matlab5File } from "../../support/clinical";
import { errorUv, microvolts, readFiles } from "../../support/formats";
import { dataPath, has } from "../../support/needs";

const [ONE, TWO] = [0, 1].map((lead) => microvolts(1000, 250, lead));
const TIMES = ONE.map((_, at) => at / 250);
const across = (...leads) => ({ columns: ONE.map((_, at) => leads.map((lead) => lead[at])) });
const read = (content, options) => readFiles({ "a.bin": content }, options);

describe("MATLAB", () => {
  it.each([
    [matlab4File, {}],
    [matlab4File, { isLittle: false, type: "Int16" }],
    [matlab5File, {}],
    [matlab5File, { isLittle: false, type: "Float32" }],
    [matlab5File, { isCompressed: true, type: "Int16" }],
  ])("gives either orientation, case %#", async (write, options) => {
    for (const ecg of [{ columns: [ONE, TWO] }, across(ONE, TWO)]) {
      const found = await read(write({ age: 61, ecg, Fs: 250, units: "uV" }, options));
      expect(found).toMatchObject({ leads: ["ecg 1", "ecg 2"], rateHz: 250, warnings: [] });
      expect(errorUv(found.samples[0], ONE) + errorUv(found.samples[1], TWO)).toBeLessThan(0.01);
    }
  });

  it.each([
    ["ECG.data", { ECG: { fields: { sex: "F", data: ONE, sampling_rate: 250 } } }],
    ["ecg", { ppg: [...TWO, ...TWO], fs_ppg: 500, ecg: ONE, fs_ecg: 250 }],
    [
      "s.ecg.x",
      {
        s: {
          fields: { resp: { fields: { x: TWO, fs: 25 } }, ecg: { fields: { x: ONE, fs: 250 } } },
        },
      },
    ],
    ["val", { t: TIMES, val: ONE, marks: TWO.slice(0, 200) }],
    ["data", { data: { columns: [TIMES, ONE] } }],
    ["signal", { signal: ONE, dt: 0.004 }],
    [
      "EKG",
      { data: across(TWO, ONE), labels: { cells: ["RESP", "EKG"] }, isi: 4, isi_units: "ms" },
    ],
  ])("finds %s and its rate among other variables", async (lead, variables) => {
    const found = await read(matlab5File(variables));
    expect(found).toMatchObject({ leads: [lead], rateHz: 250 });
    expect(errorUv(found.samples[0], ONE)).toBeLessThan(0.01);
  });

  it("names twelve leads only if the limb leads add up in the usual order", async () => {
    const weights = [
      [1, 0],
      [0, 1],
      [-1, 1],
      [-0.5, -0.5],
      [1, -0.5],
      [-0.5, 1],
    ];
    const limb = weights.map(([a, b]) => ONE.map((uv, at) => a * uv + b * TWO[at]));
    const leadsOf = async (columns) => (await read(matlab5File({ x: { columns }, fs: 250 }))).leads;
    expect(await leadsOf([...limb, ...limb])).toEqual(["I", "II", "III"]);
    expect(await leadsOf([...limb, ...limb].reverse())).toEqual(["x 1", "x 2", "x 3"]);
  });

  it("leaves a signal file to the WFDB header beside it", async () => {
    const header = "r 1 500 1000\nr.mat 16+24 1000 16 0 0 0 0 V5\n";
    const found = await readFiles({
      "r.mat": matlab4File({ val: ONE }, { type: "Int16" }),
      "r.hea": header,
    });
    expect(found).toMatchObject({ leads: ["V5"], rateHz: 500 });
  });

  const packed = matlab5File({ ecg: ONE, fs: 250 }, { isCompressed: true });
  it.each([
    [matlab5File({ ecg: ONE }), /--rate/],
    [matlab5File({ fs: 250, note: "x" }), /no real vector.*only fs \(1×1\), note/],
    [matlab4File({ ecg: ONE }).subarray(0, 999), /cut short near byte 0/],
    [packed.subarray(0, 999), /cut short near byte 128/],
    [Uint8Array.from(packed).with(900, packed[900] ^ 1), /damaged/],
  ])("refuses case %#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });

  it.skipIf(!has.data)("reads what MATLAB itself wrote", async () => {
    const found = await openRecording(dataPath("formats/clinical/Test_file1.mat"), diskStore);
    expect(found).toMatchObject({ leads: ["I", "II", "III"], rateHz: 500, frameCount: 5000 });
  });
});
