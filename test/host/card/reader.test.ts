import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { memorySource, viewOf } from "../../../host/base/bytes";
import { InputError } from "../../../host/base/errors";
import { checksumOf } from "../../../host/card/block";
import { Card } from "../../../host/card/card";
import { analyse } from "../../../host/desk/analysis/analyse";
import { resultsOf } from "../../../host/desk/results/files";
import { VirtualFlash } from "../../../sim/frontend/flash";
import { recordTo } from "../../../sim/player/record";
import { ecgOf, every, flatPulse, recordingOf } from "../../support/signals";

const beats = every(0.8, 0.5, 20);
const transients = beats.flatMap((at) => flatPulse(at - 0.06, [20, 5], 0.5));
const flash = new VirtualFlash();
await recordTo(
  flash,
  recordingOf(ecgOf(beats), { seconds: 20, leads: 2, transients, buttonSeconds: [3] }),
);

const open = (bytes) => new Card(memorySource("card.img", bytes));

/** Changes bytes and then mends the checksums, as no accident would. */
function forged(changes) {
  const bytes = flash.bytes.slice();
  for (const [at, value] of changes) bytes[at % bytes.length] = value;
  for (let at = 0; at < bytes.length; at += 512) {
    viewOf(bytes).setUint32(at + 508, checksumOf(bytes.subarray(at)), true);
  }
  return bytes;
}

function readOrRefuse(bytes) {
  let card;
  try {
    card = open(bytes);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return;
  }
  expect(card.readRecord(0, 5000)[0]).toHaveLength(5000);
  expect(card.readPace(0, 5000)).toHaveLength(5000);
  expect(card.readKilohertz(0, 5000)[0]).toHaveLength(20_000);
  const { "report.html": _, ...tables } = resultsOf(analyse(card)).files;
  for (const pieces of Object.values(tables)) expect([...pieces].join("")).not.toBe("");
}

describe("the card reader", () => {
  it("takes any bytes", () => {
    fc.assert(fc.property(fc.uint8Array({ maxLength: 3000, size: "max" }), readOrRefuse));
  });

  it("takes a card cut anywhere, or with its blocks in any order", () => {
    const blocks = every(512, 0, flash.bytes.length).map((at) =>
      flash.bytes.subarray(at, at + 512),
    );
    fc.assert(
      fc.property(fc.nat(flash.bytes.length), (end) => readOrRefuse(flash.bytes.subarray(0, end))),
      { numRuns: 20 },
    );
    fc.assert(
      fc.property(fc.shuffledSubarray(blocks), (mixed) => readOrRefuse(Buffer.concat(mixed))),
      { numRuns: 20 },
    );
  });

  it("takes nonsense under sound checksums", () => {
    const place = fc.tuple(
      fc.nat(100),
      fc.oneof(fc.nat(15), fc.integer({ min: 440, max: 507 }), fc.nat(507)),
    );
    const change = fc.tuple(
      place.map(([block, at]) => block * 512 + at),
      fc.nat(255),
    );
    fc.assert(
      fc.property(fc.array(change, { maxLength: 60, size: "max" }), (changes) =>
        readOrRefuse(forged(changes)),
      ),
      { numRuns: 100 },
    );
  });

  it("names a newer format version as such", () => {
    const versions = every(512, 2, flash.bytes.length).map((at) => [at, 9]);
    expect(() => open(forged(versions))).toThrow(/format version 9, which is newer/);
    expect(() => open(Uint8Array.of(0x48, 0x57, 2, 0, 0))).toThrow(
      /format version 2, which is newer/,
    );
  });

  it("ignores the erased rest of a card's image", () => {
    const card = open(Buffer.concat([flash.bytes, Buffer.alloc(5120, 0xff), Buffer.alloc(700)]));
    expect(card.warnings).toEqual([]);
    expect(card.size.bytes).toBe(flash.bytes.length);
  });
});
