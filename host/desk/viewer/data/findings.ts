// A record's beats in a form that is small enough to send whole: 4 MB for a week.

import type { BeatCode } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { BeatMark } from "../../drawing/marks.js";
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

export function beatsOf({ beatStepsMs, beatLabels }: Findings): BeatMark[] {
  let millis = 0;
  return beatStepsMs.map((step, at) => {
    millis += step;
    return { seconds: millis / 1000, label: beatLabels[at] as BeatCode };
  });
}
