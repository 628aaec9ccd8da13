import { describe, expect, it } from "vitest";
import { memoryStore } from "../../../host/bytes";
import { openRecording } from "../../../host/formats/open";
import { samplesOf } from "../../support/signals";

function open(header, bytes) {
  const files = [
    ["r.hea", new TextEncoder().encode(header)],
    ["r.dat", Uint8Array.from(bytes)],
  ];
  return openRecording("r", memoryStore(new Map(files)));
}

describe("WFDB", () => {
  it.each([
    [16, [0x6e, 0, 0xa6, 0xff, 0, 0x80]],
    [24, [0x6e, 0, 0, 0xa6, 0xff, 0xff, 0, 0, 0x80]],
    [32, [0x6e, 0, 0, 0, 0xa6, 0xff, 0xff, 0xff, 0, 0, 0, 0x80]],
    [212, [0x6e, 0xf0, 0xa6, 0, 0x08]],
  ])("format %d gives millivolts and missing samples", async (format, bytes) => {
    const recording = await open(`r 1 360 3\nr.dat ${format} 100(10)/mV 12 0 0 0 0 II\n`, bytes);
    expect(recording).toMatchObject({ rateHz: 360, leads: ["II"], warnings: [] });
    expect(await samplesOf(recording)).toEqual([Float32Array.of(1, -1, Number.NaN)]);
  });

  it("a file that ends early gives what it holds, with a warning", async () => {
    const recording = await open("r 1 360 9\nr.dat 16 200\n", [200, 0, 100]);
    expect(await samplesOf(recording)).toEqual([Float32Array.of(1)]);
    expect(recording.warnings.join()).toMatch(/r\.dat ends early/);
  });

  it("a bad header names its line", async () => {
    await expect(open("# note\nr 1 360\nr.dat sixteen\n", [])).rejects.toThrow(/r\.hea, line 3/);
  });
});
