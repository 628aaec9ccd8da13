// Reads a scenario's JSON, and says plainly what is wrong with it.

import { checked, parseJson, problemsIn } from "../../host/base/json.js";
import {
  DEFAULT_PACEMAKER,
  type PacemakerSettings,
  type Scenario,
  scenarioSchema,
} from "./scenario.js";

/** An overlay's heart is the recording's own, so the model's keys would do nothing. */
const OVERLAY_KEYS = ["description", "overlay"];

function* conflictsOfPacemaker(settings: PacemakerSettings): Generator<string> {
  const { lowerRateBpm, upperRateBpm, hysteresisBpm, avDelayMs, mode } = settings;
  if (upperRateBpm < lowerRateBpm)
    yield `upperRateBpm (${upperRateBpm}) is below lowerRateBpm (${lowerRateBpm})`;
  if (hysteresisBpm !== null && hysteresisBpm > lowerRateBpm)
    yield `hysteresisBpm (${hysteresisBpm}) is above lowerRateBpm (${lowerRateBpm})`;
  if (mode[0] === "D" && avDelayMs >= 60_000 / upperRateBpm)
    yield `avDelayMs (${avDelayMs}) leaves no time between beats at upperRateBpm (${upperRateBpm})`;
}

/** What is wrong between keys that are each right. */
function* conflictsOf(scenario: Scenario): Generator<string> {
  const { changes = [], randomFaults = [] } = scenario;
  const idle = scenario.overlay && Object.keys(scenario).find((key) => !OVERLAY_KEYS.includes(key));
  if (idle) yield `${idle} cannot be used with overlay, which plays a real recording`;
  if (scenario.triplets && scenario.fittedBeat) yield "give triplets or fittedBeat, not both";
  const steps = [
    { place: "", atSeconds: 0, pacemaker: scenario.pacemaker, fault: undefined },
    ...changes.map((change, index) => ({ ...change, place: `changes[${index}].` })),
  ].sort((a, b) => a.atSeconds - b.atSeconds);
  let settings: PacemakerSettings | null = null;
  for (const { place, pacemaker, fault } of steps) {
    if (pacemaker !== undefined)
      settings = pacemaker && { ...(settings ?? DEFAULT_PACEMAKER), ...pacemaker };
    if (settings && pacemaker)
      for (const conflict of conflictsOfPacemaker(settings)) yield `${place}pacemaker: ${conflict}`;
    if (fault && !settings) yield `${place}fault needs a pacemaker`;
  }
  if (randomFaults.length > 0 && !steps.some((step) => step.pacemaker))
    yield "randomFaults needs a pacemaker";
}

export function parseScenario(file: string, text: string): Scenario {
  const whole = "the scenario";
  const value = parseJson(file, text, whole);
  const [keys, known] = [Object(value), scenarioSchema.shape].map((it) => Object.keys(it));
  if (keys.length > 0 && !keys.some((key) => known.includes(key))) {
    const cause = "it is JSON, but neither a Movesense recording nor a scenario";
    throw problemsIn(file, [`${cause}: it has none of the keys ${known.join(", ")}`]);
  }
  const scenario = checked(scenarioSchema, value, file, whole);
  const conflicts = [...conflictsOf(scenario)];
  if (conflicts.length > 0) throw problemsIn(file, conflicts);
  return scenario;
}
