// Recordings from the field. Their right answers are model-labelled, from plots.

import { describe, expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { summarise } from "../../../../../host/desk/results/summary";
import { openInput } from "../../../../../sim/player/input";
import { record } from "../../../../../sim/player/record";
import { eventsOf } from "../../../../support/heart";
import { dataPath, has } from "../../../../support/needs";

const read = async (name) =>
  analyse(await record(await openInput(dataPath("cases", "field", name))));

describe.skipIf(!has.data)("from the field", () => {
  it.each(["strap-not-on-yet.csv", "saturation-pause.csv"])(
    "%s has noise, and no pause",
    async (name) => {
      const reading = await read(name);
      expect(eventsOf(reading, "pause")).toEqual([]);
      expect(eventsOf(reading, "noise").length).toBeGreaterThan(0);
      expect(reading.beats.length).toBeGreaterThan(10);
    },
  );

  it("exercise makes no supraventricular run", async () => {
    expect((await read("exercise-sinus.edf")).rhythm.supraventricular.runs).toEqual([]);
  });

  it("hum alone is no ECG", async () => {
    const { beats, events, warnings } = await read("hum-only.csv");
    expect([beats, events.map(({ type }) => type)]).toEqual([[], ["noise"]]);
    expect(warnings.join()).toMatch(/no ECG was found/);
  });

  it("the beats are found after the electrodes are put on", async () => {
    const { beats, heartRate } = await read("electrodes-put-on.csv");
    expect(beats.filter(({ seconds }) => seconds > 11).length).toBeCloseTo(75, -1);
    expect(heartRate.meanBpm).toBeCloseTo(121, -1);
  });

  it("an infant's P wave does not begin on the T wave", async () => {
    const { pqMs } = summarise(await read("infant-pq.csv")).intervals;
    expect(Math.abs(pqMs - 135)).toBeLessThanOrEqual(15);
  });
});
