// The emulated Pico on the boards that people can buy: its channels, its self-test and its clock.

import { describe, expect, it } from "vitest";
import { FAST_MISSING } from "../../../assembly/contract/signal";
import { BOARDS } from "../../../host/recorder/boards";
import { CONVERTERS } from "../../../sim/frontend/pico/engine";
import { scratchFolder } from "../../support/cli";
import { convert } from "../../support/frames";
import { has } from "../../support/needs";
import { bench, contentsOf, onV8 } from "../../support/pico";
import { ecgOf, every, recordingOf } from "../../support/signals";

const path = scratchFolder();
const { fast } = await convert(recordingOf(ecgOf(every(0.8, 0.3, 12)), { seconds: 12 }));
/** Two seconds, with the electrodes off from 1.6 to 1.8 s. */
const pulled = fast.slice(0, 16_000);
for (let period = 400; period < 450; period++) pulled[period * 32] = FAST_MISSING;

/** Returns the card, and the channels that drove the right leg. */
async function recordOn(name, options, frames = pulled) {
  const rig = await bench(path(name), options);
  rig.start();
  const { rightLegChannels } = rig.board.converter;
  rig.board.play(frames, options.inputs ?? 1);
  rig.stop();
  return { card: rig.read(), rightLegChannels };
}

/** The first beat's R and T waves, in mV. */
const wavesOf = (card) => [75, 137].map((period) => card.readRecord(period, 1)[0][0] / 200);

describe.skipIf(!has.arm || !has.fat)("the Pico", () => {
  it("records ProtoCentral's one lead upright, with lead-off and the right leg on its channel", async () => {
    const options = { converter: CONVERTERS.protocentral(), ...BOARDS.protocentral };
    const { card, rightLegChannels } = await recordOn("preset", options);
    expect(contentsOf(card)).toEqual(contentsOf((await onV8(pulled, 1)).read()));
    expect(card.events).toMatchObject([{ type: "lead-off", startSeconds: 1.6 }]);
    expect(rightLegChannels).toBe(0b10);
    expect(card.selfTests).toEqual([
      {
        ...{ seconds: 0, lead: 0, chip: "ADS1292R", channel: 2, usualNoiseMicrovolts: 43 },
        gain: expect.closeTo(1, 2),
        noiseMicrovolts: expect.closeTo(43, -0.7),
      },
    ]);
  });

  it("takes one lead from channel 2 of an ADS1292R when the set-up has no map", async () => {
    const { card } = await recordOn("default", { converter: CONVERTERS.protocentral() });
    expect(wavesOf(card)).toEqual([expect.closeTo(-1, 1), expect.closeTo(-0.25, 1)]);
    expect(card.warnings).toEqual([]);
  });

  it("warns of a lead from the respiration input, which has lost its T waves and lead-off", async () => {
    const options = { converter: CONVERTERS.protocentral(), channels: [1] };
    const { card } = await recordOn("respiration", options, fast.subarray(0, 8000));
    expect(Math.abs(wavesOf(card)[1])).toBeLessThan(0.25 / 4);
    expect(card.warnings).toEqual([expect.stringMatching(/^a: it came from channel 1 .* --board/)]);
  });

  it("follows any map on an ADS1298", async () => {
    // Channel n carries n mV, and the electrodes of channels 5 and 8 come off in turn.
    const frames = Int32Array.from({ length: 8 * 8000 }, (_, at) => 6400 * (1 + (at % 8)));
    frames[8 * 32 * 100 + 4] = frames[8 * 32 * 150 + 7] = FAST_MISSING;
    const options = { part: "ADS1298", leads: 3, channels: [8, -3, 1], inputs: 8 };
    const { card, rightLegChannels } = await recordOn("map", options, frames);
    expect(card.readRecord(50, 1).map(([counts]) => counts / 200)).toEqual([8, -3, 1]);
    expect(card.events.filter(({ startSeconds }) => startSeconds > 0)).toMatchObject([
      { type: "lead-off", lead: 0, startSeconds: 0.6 },
    ]);
    expect(rightLegChannels).toBe(0b1000_0101);
    expect(card.selfTests.map(({ channel, gain }) => [channel, gain])).toEqual([
      [8, 1],
      [3, 1],
      [1, 1],
    ]);
  });

  it("tells a wrong gain, a noisy channel and a dead one, each with its likely cause", async () => {
    const converter = CONVERTERS.ads1298();
    converter.gainErrors.push(0.8, 1, 0);
    converter.extraNoiseMv.push(0, 0.05);
    const options = { converter, leads: 3, inputs: 3 };
    const { card } = await recordOn("faults", options, new Int32Array(3 * 800));
    expect(card.warnings).toEqual([
      expect.stringMatching(/^a: the self-test failed, as .* 80% of its size.* analogue supply/),
      expect.stringMatching(/^b: the self-test failed, as it had (49|5[012]) µV .* 6.5 .* ripple/),
      expect.stringMatching(/^c: the self-test failed, as .* a dead channel/),
    ]);
  });

  it.each([0.985, 1.015])(
    "keeps true time when the converter's frames take %d of theirs",
    async (share) => {
      const rig = await bench(path(`drift${share}`));
      rig.board.frameNanos *= share;
      rig.start();
      rig.play(fast, 0, 6);
      rig.board.pressButton();
      rig.play(fast, 6, 7);
      rig.stop();
      const card = rig.read();
      expect(card.clock.errorPercent).toBeCloseTo(100 / share - 100, 1);
      expect(card.durationSeconds).toBeCloseTo(7 * share, 2);
      // The board waits up to 40 ms for the button's contact to settle.
      const startSeconds = expect.closeTo(6 * share + 0.03, 1.5);
      expect(card.events).toMatchObject([{ type: "button", startSeconds }]);
      expect(card.beats.at(-1).seconds).toBeCloseTo(6.7 * share, 2);
    },
  );
});
