import { describe, expect, it } from "vitest";
import { traceFirmware } from "../../../host/detectors/firmware-trace";
import { firmwareModule } from "../../../host/recorder/engines";
import { ecgOf, every } from "../../support/signals";

describe("a trace of the firmware", () => {
  const beats = [0.6, 1.4, 2.2, 3];
  const ecg = ecgOf(beats, 200);
  const counts = Int16Array.from(every(0.004, 0, 3.4), (t) => Math.round(ecg(t)));

  it.each([
    ["default", ["band-pass", "edge", "evidence"]],
    ["beliaev", ["band-pass", "edge"]],
  ])("lines up the stages of %s with the beats, to the last one", async (detector, names) => {
    const { stages, beatSeconds } = await traceFirmware(firmwareModule(), [counts], detector);
    expect(beatSeconds).toEqual(beats);
    expect(stages.map((stage) => stage.name)).toEqual(names);
    for (const { name, values } of stages) {
      expect(values).toHaveLength(counts.length);
      const tail = values.slice(650);
      expect(Math.abs(tail.indexOf(Math.max(...tail)) - 100), name).toBeLessThanOrEqual(2);
    }
  });
});
