import { describe, expect, it } from "vitest";
import { detectionFigures } from "../../../../sim/score/suites/pulses/detection";
import { match } from "../../../../sim/score/suites/pulses/matching";
import { suite as overlay } from "../../../../sim/score/suites/pulses/overlay-suite";
import { suite as pulses } from "../../../../sim/score/suites/pulses/suite";
import { dataPath, has } from "../../../support/needs";

it("counts a late pulse, a wrong width, a miss and a double against the recorder", () => {
  const truth = [1, 2, 3, 4].map((seconds) => ({ seconds, widthMs: 0.5 }));
  const found = [
    { seconds: 1.0003, widthMs: 0.5 },
    { seconds: 2, widthMs: 0.7 },
    { seconds: 4, widthMs: 0.5 },
    { seconds: 4.001, widthMs: 0.5 },
  ];
  expect(detectionFigures([match(truth, found, 0.002)])).toEqual({
    pulses: 4,
    found: 3,
    falsePulses: 1,
    onTime: 2,
    wide: 3,
    rightWidth: 2,
  });
});

it("the pulses suite scores every part, and the firmware does well in a short run", async () => {
  const { figures } = await pulses([], { seconds: 20, seed: 3 });
  const all = figures.detection.bySignal["All of these"];
  expect(all.pulses).toBeGreaterThan(200);
  expect(all.pulses - all.found + all.falsePulses).toBeLessThanOrEqual(2);
  expect(figures.tails.All).toMatchObject({ trials: 10, falseBeats: 0, pausesReported: 10 });
  expect(figures.chambers.All.rightChamber / figures.chambers.All.pulses).toBeGreaterThan(0.99);
  const { usual, tails } = figures.boards.protocentral;
  expect(usual.pulses).toBeGreaterThan(50);
  expect(usual.pulses - usual.found + usual.falsePulses + tails.falseBeats).toBeLessThanOrEqual(1);
}, 60_000);

describe.skipIf(!has.data)("the overlay suite", () => {
  it("finds record 217's paced beats, and no pulse in the noise of 203", async () => {
    const { figures } = await overlay([dataPath("mitdb/217"), dataPath("mitdb/203")], {});
    expect(figures.paced.All.pacedRight / figures.paced.All.paced).toBeGreaterThan(0.99);
    expect(figures.unpaced).toMatchObject({ records: 1, falsePulses: 0 });
  }, 60_000);
});
