import { describe, expect, it } from "vitest";
import { record } from "../../../sim/player/record";
import { ecgOf, every, recordingOf } from "../../support/signals";

describe("Beliaev's detector", () => {
  const beats = every(0.97, 0.15, 10);

  it.each([1, -1, 0.2, 5])(
    "stamps the R peak of a %d mV QRS, from the first second to the last",
    async (mv) => {
      for (const fastPath of [true, false]) {
        const card = await record(recordingOf(ecgOf(beats, mv), { seconds: 10 }), {
          detector: "beliaev",
          fastPath,
        });
        expect(card.beats.map((beat) => beat.seconds)).toEqual(
          beats.map((at) => expect.closeTo(at, 1.9)),
        );
      }
    },
  );

  it("finds nothing in a flat line", async () => {
    const card = await record(
      recordingOf(() => 3, { seconds: 30 }),
      { detector: "beliaev" },
    );
    expect(card.beats).toEqual([]);
  });
});
