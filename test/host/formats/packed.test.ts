// Movesense's JSON, and files in gzip.

import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { joinBytes } from "../../../host/base/bytes";
import { InputError } from "../../../host/base/errors";
import { parseScenario } from "../../../sim/patient/parse";
import { openInput } from "../../../sim/player/input";
import {
  edfFile,
  errorUv,
  littleEndian,
  microvolts,
  movesenseFile,
  readFiles,
} from "../../support/formats";
import { dataPath, has } from "../../support/needs";

const ECG = microvolts(2000, 125);

describe("Movesense's JSON", () => {
  it("gives its counts in mV, at the rate of its stamps, with a gap for a lost packet", async () => {
    const { rateHz, samples } = await readFiles({ a: movesenseFile(ECG, [50]) });
    expect(rateHz).toBe(125);
    expect(
      errorUv(
        samples[0],
        ECG.map((uv, at) => (at >> 4 === 50 ? Number.NaN : uv)),
      ),
    ).toBeLessThan(0.3);
  });

  it("may be a sensor's own log, in mV, among other sensors' packets", async () => {
    const packets = JSON.parse(movesenseFile(ECG)).data.map(({ ecg }, at) => ({
      Samples: ECG.slice(16 * at, 16 * at + 16).map((uv) => uv / 1000),
      Timestamp: ecg.Timestamp,
    }));
    const log = { Meas: { Acc: [{ ArrayAcc: [{ x: 1 }], Timestamp: 7 }], ECG: packets } };
    expect(errorUv((await readFiles({ a: JSON.stringify(log) })).samples[0], ECG)).toBeLessThan(
      0.1,
    );
  });

  it("names a packet that is spoilt", async () => {
    const spoilt = movesenseFile(ECG).replace('"Timestamp":1256', '"Timestamp":"late"');
    await expect(readFiles({ a: spoilt })).rejects.toThrow(
      /packet at data\[2\]\.ecg needs a number/,
    );
  });

  it("is told from a scenario, and other JSON from both", () => {
    for (const other of ['{ "name": "x" }', "[1, 2]"])
      expect(() => parseScenario("a.json", other)).toThrow(
        /neither a Movesense recording nor a scenario/,
      );
  });

  it.skipIf(!has.data)("from the field is a recording", async () => {
    const recording = await openInput(dataPath("cases", "field", "movesense.json"));
    expect(recording).toMatchObject({ rateHz: 125, leads: ["ECG"], warnings: [] });
  });
});

describe("gzip", () => {
  const text = `time_s,II (uV)\n${ECG.map((uv, at) => `${at / 125},${uv}\n`).join("")}`;
  const [header, signal] = ["r 1 125 2000\nr.dat 16 1000/mV\n", gzipSync(littleEndian(ECG))];

  it.each([
    ["text", { "a.csv.gz": gzipSync(text) }],
    [
      "text in two members",
      { a: joinBytes([text.slice(0, 999), text.slice(999)].map((part) => gzipSync(part))) },
    ],
    ["EDF", { "a.gz": gzipSync(edfFile([{ label: "ECG", samples: ECG, perRecord: 125 }])) }],
    ["JSON", { "a.json.gz": gzipSync(movesenseFile(ECG)) }],
    ["a WFDB record's samples", { "r.hea": header, "r.dat.gz": signal }],
    ["a whole WFDB record", { "r.dat.gz": signal, "r.hea.gz": gzipSync(header) }],
  ])("may hold %s", async (_, files) => {
    expect(errorUv((await readFiles(files)).samples[0], ECG)).toBeLessThan(1);
  });

  it("is not taken for a signal file that begins as it does", async () => {
    const counts = [0x8b1f - 0x10000, 8, ...ECG.slice(2)];
    const { samples } = await readFiles({ "r.dat": littleEndian(counts), "r.hea": header });
    expect(errorUv(samples[0], counts)).toBeLessThan(1);
  });

  it.each([
    [gzipSync(text).subarray(0, 2000), /damaged or cut short/],
    [gzipSync(text, { level: 0 }).map((byte, at) => (at === 900 ? byte ^ 1 : byte)), /damaged/],
    [gzipSync(gzipSync(text)), /compressed twice/],
    [joinBytes(Array(300).fill(gzipSync(new Uint8Array(1 << 20)))), /over the limit/],
  ])("is refused if it is spoilt or too large (%#)", async (bytes, cause) => {
    const error = await readFiles({ "a.gz": bytes }).catch((thrown) => thrown);
    expect([error instanceof InputError, error.message]).toEqual([
      true,
      expect.stringMatching(cause),
    ]);
  });
});
