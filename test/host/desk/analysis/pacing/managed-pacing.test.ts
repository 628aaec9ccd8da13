import { expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse.js";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { pacemakerFindings } from "../../../../../sim/score/suites/pacing/findings";

it("one dropped beat shows managed pacing, among the pauses of many ectopic beats", async () => {
  const patient = virtualPatient({
    seconds: 420,
    heart: { rateBpm: 48, prMs: 200, ventricularEctopicsPerMinute: 10 },
    pacemaker: { mode: "DDD", lowerRateBpm: 60, managedVentricularPacing: true },
    changes: [
      { atSeconds: 200, heart: { block: "complete" } },
      { atSeconds: 201.1, heart: { block: "none" } },
    ],
  });
  const { events } = analyse(await record(patient));
  expect(events.map(({ type }) => type)).toContain("managed-ventricular-pacing");
  expect(pacemakerFindings(events)).toEqual([]);
});
