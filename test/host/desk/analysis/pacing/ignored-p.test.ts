import { expect, it } from "vitest";
import { record } from "../../../../../sim/player/record";
import { trialsOf } from "../../../../../sim/score/suites/pacing/sound-suite";
import { outcomeOf, patientOf } from "../../../../../sim/score/suites/pacing/trials";
import { dataPath, has } from "../../../../support/needs";

it.skipIf(!has.data)(
  "a T wave with the P wave's shape is no ignored P, whatever its beat's template",
  async () => {
    // This patient's real T wave ends in such a bump, and its paced beats keep changing template.
    const whole = trialsOf(1616, 10_800, dataPath()).find(
      ({ label }) => label === "conduction-system-pacing",
    );
    const trial = { ...whole, scenario: { ...whole.scenario, seconds: 900 } };
    const patient = await patientOf(trial);
    const { findings, summary } = outcomeOf(
      trial,
      await record(patient, { seed: trial.seed }),
      patient.truth(),
    );
    expect(summary.mode).toBe("DDD");
    expect(findings).toEqual([]);
  },
);
