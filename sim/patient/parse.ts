// Reads a scenario's JSON, and says plainly what is wrong with it.

import type { z } from "zod";
import { InputError } from "../../host/base/errors.js";
import {
  DEFAULT_PACEMAKER,
  type PacemakerSettings,
  type Scenario,
  scenarioSchema,
} from "./scenario.js";

const PROBLEMS_SHOWN = 5;
/** An overlay's heart is the recording's own, so the model's keys would do nothing. */
const OVERLAY_KEYS = ["description", "overlay"];

function placeOf(path: readonly PropertyKey[]): string {
  const steps = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  return steps.join("").replace(/^\./, "") || "the scenario";
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const found = `not ${JSON.stringify(issue.input)?.slice(0, 40)}`;
  if (issue.input === undefined) return "is missing";
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = Object.keys((issue.inst as z.ZodObject).shape).join(", ");
      return `has no key "${issue.keys[0]}"; its keys are ${known}`;
    }
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}, ${found}`;
    case "invalid_type": {
      const kind = issue.expected.replace(/^int$/, "whole number").replace("tuple", "array");
      return `must be ${/^[aeiou]/.test(kind) ? "an" : "a"} ${kind}, ${found}`;
    }
    case "too_small":
    case "too_big": {
      const limit =
        issue.code === "too_small" ? `at least ${issue.minimum}` : `at most ${issue.maximum}`;
      return issue.origin === "number" ? `must be ${limit}, ${found}` : `must be ${limit} long`;
    }
    default:
      return undefined;
  }
}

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

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position ? text.slice(0, Number(position)).split("\n").length : undefined;
    const cause = message.replace(/( in JSON)? at position.*/s, "").replace(/\s+/g, " ");
    throw new InputError(file, `the scenario is not valid JSON: ${cause}`, line);
  }
}

export function parseScenario(file: string, text: string): Scenario {
  const result = scenarioSchema.safeParse(parseJson(file, text), { error: describe });
  const problems = result.success
    ? [...conflictsOf(result.data)]
    : result.error.issues.map((issue) => `${placeOf(issue.path)} ${issue.message}`);
  if (result.success && problems.length === 0) return result.data;
  const more = problems.length - PROBLEMS_SHOWN;
  const shown = [...problems.slice(0, PROBLEMS_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
  throw new InputError(file, shown.join("\n  "));
}
