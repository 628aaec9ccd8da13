// A record's beats in a form that is small enough to send whole: 4 MB for a week.

import type { Beat, BeatCode } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import { newBeat } from "../../analysis/review/beat-list.js";
import type { Findings } from "./protocol.js";

export function findingsOf(
  found: Pick<Card, "beats" | "pulses" | "events" | "warnings">,
): Findings {
  const { beats, pulses, events, warnings } = found;
  const millisOf = (at: number): number => (at < 0 ? 0 : Math.round(beats[at].seconds * 1000));
  return {
    beatStepsMs: beats.map((_, at) => millisOf(at) - millisOf(at - 1)),
    beatLabels: beats.map((beat) => beat.label).join(""),
    pulseCount: pulses.length,
    events,
    warnings,
  };
}

/** One that was only just added has neither. */
export interface ListedBeat extends Beat {
  readonly family?: number;
  readonly typicality?: number;
}

export function beatsOf(findings: Findings): ListedBeat[] {
  const { beatStepsMs, beatLabels, beatFamilies, beatTypicality } = findings;
  let millis = 0;
  return beatStepsMs.map((step, at) => {
    millis += step;
    const kin = { family: beatFamilies?.[at], typicality: beatTypicality?.[at] };
    return Object.assign(newBeat(millis / 1000, beatLabels[at] as BeatCode), kin);
  });
}
