import { describe, expect, it } from "vitest";
import { checksumOf } from "../../../host/formats/ishne/layout";
import { bytesOf, errorUv, ishneFile, microvolts, readFiles } from "../../support/formats";

const LEADS = [0, 1].map((lead) => microvolts(1000, 200, lead));
const read = (bytes) => readFiles({ holter: bytes });

describe("ISHNE", () => {
  it.each([1000, 2000, 0])("reads a file whose size field is %d", async (count) => {
    const found = await read(ishneFile(LEADS, count));
    expect(found).toMatchObject({ leads: ["II", "V5"], rateHz: 200, warnings: [] });
    expect(found.startTime).toBe("2003-12-24T08:30:05");
    expect(errorUv(found.samples[1], LEADS[1])).toBeLessThan(0.01);
  });

  it.each([1000, 2000])("warns of an early end when the size field is %d", async (count) => {
    const found = await read(ishneFile(LEADS, count).slice(0, -401));
    expect(errorUv(found.samples[0], LEADS[0].slice(0, 899))).toBeLessThan(0.01);
    expect(found.said).toMatch(/ends early/);
  });

  it("checks CRC-CCITT where there is one", async () => {
    expect(checksumOf(bytesOf("ISHNE1.0..123456789"))).toBe(0x29b1);
    expect((await read(ishneFile(LEADS, 1000).with(8, 1))).said).toMatch(/checksum/);
  });

  it.each([
    [156, 13, /13 leads/],
    [272, 0, /rate is 0/],
    [25, 127, /larger than the limit/],
    [17, 127, /more than the limit/],
  ])("refuses a header with byte %d at %d", async (at, value, message) => {
    await expect(read(ishneFile(LEADS, 1000).with(at, value))).rejects.toThrow(message);
  });
});
