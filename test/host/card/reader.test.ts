import { describe, expect, it } from "vitest";
import { memorySource, viewOf } from "../../../host/base/bytes";
import { checksumOf } from "../../../host/card/block";
import { Card } from "../../../host/card/card";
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

describe("the card reader", () => {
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
