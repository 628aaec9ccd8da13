// The edits that concern only the list of events: no figure rests on such an episode.

import { byStart, type CardEvent } from "../../../card/events.js";
import type { Verdict } from "./draft.js";
import { eventOf, isMeant, without } from "./episodes.js";

export interface Judged {
  readonly events: readonly CardEvent[];
  /** Those of `events` that the reviewer accepted or added. */
  readonly accepted: ReadonlySet<CardEvent>;
  /** The places of the rejections that found no episode. */
  readonly idle: readonly number[];
}

export function judge(found: readonly CardEvent[], verdicts: readonly Verdict[]): Judged {
  let events = [...found];
  const idle: number[] = [];
  for (const { kind, episode, index } of verdicts) {
    if (kind === "accept") continue;
    const rest = without(events, episode);
    if (kind === "reject" && !rest) idle.push(index);
    events = rest ?? events;
    if (kind === "add") events.push(eventOf(episode));
  }
  const accepted = verdicts.flatMap(({ kind, episode }) =>
    kind === "reject" ? [] : events.filter((event) => isMeant(event, episode)),
  );
  return { events: events.sort(byStart), accepted: new Set(accepted), idle };
}
