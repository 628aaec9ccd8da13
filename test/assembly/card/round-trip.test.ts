import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { FAST_MAX, MISSING } from "../../../assembly/contract/signal";
import { Random } from "../../../host/base/random";
import { MISSING_IN_CAPTURE } from "../../../host/card/card";
import { feedPeriods, kilohertzOf, recordWith } from "../../support/frames";
import { firstDifference, leadOf } from "../../support/signals";

/** Counts of a given roughness, up to the converter's limits; at 1, nothing but the two limits. */
function counts(Type, length, limit, roughness, random) {
  const hold = Type === Int32Array ? 24 : 1;
  let value = 0;
  return Type.from({ length }, (_, at) => {
    if (at % hold === 0) value = random.normal() * limit * (roughness === 1 ? 1e6 : roughness);
    return Math.max(-limit, Math.min(limit, Math.round(value)));
  });
}

/** A gzip stream ends in the CRC-32 of its contents and their length. */
const crc32 = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE();

const leadCount = fc.integer({ min: 1, max: 3 });
const roughness = fc.constantFrom(0, 0.0001, 0.01, 0.5, 1);

it("the record reads back exactly, up to full scale", async () => {
  const periods = fc.integer({ min: 1, max: 4000 });
  await fc.assert(
    fc.asyncProperty(
      leadCount,
      periods,
      roughness,
      fc.nat(),
      async (leads, length, rough, seed) => {
        const slow = counts(Int16Array, length * leads, 32767, rough, new Random(seed));
        slow.fill(MISSING, seed % slow.length, (seed % slow.length) + (seed % 7) ** 3);
        const feed = (recorder) => recorder.feed(slow, new Int32Array());
        const card = (await recordWith(leads, feed, { fastPath: false })).read();
        expect(card.periods).toBe(length);
        for (const [lead, samples] of card.readRecord(0, length).entries()) {
          expect(firstDifference(samples, leadOf(slow, lead, leads))).toBe(-1);
        }
      },
    ),
  );
});

it("a capture reads back as the 1 kHz signal, bit for bit, whatever the record holds", async () => {
  await fc.assert(
    fc.asyncProperty(
      leadCount,
      roughness,
      roughness,
      fc.nat(),
      async (leads, slowRough, fastRough, seed) => {
        const random = new Random(seed);
        const frames = {
          slow: counts(Int16Array, 900 * leads, 32767, slowRough, random),
          fast: counts(Int32Array, 900 * 32 * leads, FAST_MAX, fastRough, random),
        };
        const flash = await recordWith(leads, async (recorder) => {
          await feedPeriods(recorder, frames, leads, 0, 100);
          await recorder.pressButton();
          await feedPeriods(recorder, frames, leads, 100, 900);
        });
        for (const [lead, samples] of flash.read().readKilohertz(0, 900).entries()) {
          expect(samples).not.toContain(MISSING_IN_CAPTURE);
          expect(firstDifference(samples, kilohertzOf(frames.fast, lead, leads))).toBe(-1);
        }
      },
    ),
    { numRuns: 30 },
  );
});

it("blocks are numbered in turn and end in zlib's CRC-32", async () => {
  const slow = counts(Int16Array, 5000, 32767, 0.01, new Random(1));
  const flash = await recordWith(1, (recorder) => recorder.feed(slow, new Int32Array()), {
    fastPath: false,
  });
  const bytes = Buffer.from(flash.bytes);
  expect(bytes.length).toBeGreaterThan(5 * 512);
  for (let at = 0; at < bytes.length; at += 512) {
    expect(bytes.readUInt32LE(at + 4)).toBe(at / 512);
    expect(bytes.readUInt32LE(at + 508)).toBe(crc32(bytes.subarray(at, at + 508)));
  }
});
