// The account's one list of events.

import { byStart, type CardEvent } from "../../card/events.js";
import { isFailure } from "./pacing/failures.js";
import { type Rhythm, rhythmEvents } from "./rhythm/rhythm.js";
import type { Survey } from "./survey.js";

export function eventsOfAccount(
  survey: Survey,
  rhythm: Rhythm,
  pacemakerFindings: readonly CardEvent[],
): CardEvent[] {
  // The recorder notes a failure only as a suspicion, to ask for a capture.
  const found = survey.events.filter(({ type }) => !isFailure(type));
  return [...found, ...pacemakerFindings, ...rhythmEvents(rhythm, found)].sort(byStart);
}
