import { describe, expect, it } from "vitest";
import { MISSING } from "../../assembly/contract/signal";
import { record } from "../../sim/player/record";
import { ecgOf, every, recordingOf } from "../support/signals";

const beats = every(0.8, 0.3, 40);
const ecg = ecgOf(beats);

function expectBeatsAt(card, expected) {
  expect(card.beats.map((beat) => beat.seconds)).toEqual(
    expected.map((at) => expect.closeTo(at, 1.8)),
  );
}

describe("missing input", () => {
  it.each([0.1, 1.5, 12])("a gap of %d s is recorded and shifts nothing", async (length) => {
    const isGap = (t) => t >= 10.3 && t < 10.3 + length;
    const card = await record(
      recordingOf((t) => (isGap(t) ? Number.NaN : ecg(t)), { seconds: 40, leads: 2 }),
    );
    expect(card.durationSeconds).toBe(40);
    expect(card.events).toMatchObject([
      {
        type: "gap",
        startSeconds: expect.closeTo(10.3, 2),
        endSeconds: expect.closeTo(10.3 + length, 2),
      },
    ]);
    expect(card.warnings).toEqual([]);
    expect(card.readRecord(2576, 2)[0]).toEqual(Int16Array.of(MISSING, MISSING));
    expectBeatsAt(
      card,
      beats.filter((at) => !isGap(at)),
    );
  });

  it("one lead off is recorded, and the other still gives the beats", async () => {
    const signal = (t, lead) => (lead === 1 && t >= 5 && t < 20 ? Number.NaN : ecg(t));
    const card = await record(recordingOf(signal, { seconds: 40, leads: 2 }));
    expect(card.events).toMatchObject([
      { type: "lead-off", lead: 1, startSeconds: 5, endSeconds: 20 },
    ]);
    expectBeatsAt(card, beats);
  });

  it("a gap at the end counts in the duration", async () => {
    const card = await record(recordingOf((t) => (t >= 30 ? Number.NaN : ecg(t)), { seconds: 40 }));
    expect(card.events).toMatchObject([{ type: "gap", startSeconds: 30, endSeconds: 40 }]);
    expect(card.warnings).toEqual([]);
  });
});
