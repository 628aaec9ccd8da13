// All of MIT-BIH through both converters and the firmware.

import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../host/base/node/files";
import { readAnnotations } from "../../../host/formats/wfdb/annotations";
import { openInput } from "../../../sim/player/input";
import { record } from "../../../sim/player/record";
import {
  confusionOf,
  pairBeats,
  predictivity,
  sensitivity,
  talliesOf,
} from "../../../sim/score/ec57/beats";
import { dataPath, has } from "../../support/needs";
import { firstDifference, leadOf } from "../../support/signals";

const PACED = ["102", "104", "107", "217"];

describe.skipIf(!has.data)("MIT-BIH", () => {
  it("reads back exactly, with Beliaev's beats at 99% and at most one false pulse an hour", async () => {
    const names = readdirSync(dataPath("mitdb")).flatMap(
      (file) => file.match(/^(\d+)\.hea$/)?.[1] ?? [],
    );
    expect(names).toHaveLength(48);
    const pairs = [];
    let falsePulses = 0;
    for (const name of names) {
      const slow = new Int16Array(2 * 451_389);
      const card = await record(await openInput(dataPath("mitdb", name)), {
        detector: "beliaev",
        onProgress: (_, block) => slow.set(block.slow, 2 * block.firstPeriod),
      });
      for (const [lead, samples] of card.readRecord(0, card.periods).entries()) {
        expect(firstDifference(samples, leadOf(slow, lead, 2)), name).toBe(-1);
      }
      const reference = readAnnotations(openFile(dataPath("mitdb", `${name}.atr`)), 360);
      pairs.push(
        ...pairBeats(
          reference,
          card.beats.map((beat) => ({ ...beat, symbol: beat.label })),
          360,
        ),
      );
      if (!PACED.includes(name)) falsePulses += card.pulses.length;
    }
    const { qrs } = talliesOf(confusionOf(pairs));
    expect(sensitivity(qrs)).toBeGreaterThanOrEqual(99);
    expect(predictivity(qrs)).toBeGreaterThanOrEqual(99);
    expect(falsePulses).toBeLessThanOrEqual(22);
  });
});
