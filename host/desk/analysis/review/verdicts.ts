// The edits that concern only the list of events: no figure rests on such an episode.

import { firstIndex } from "../../../base/search.js";
import { byStart, type CardEvent } from "../../../card/events.js";
import { lengthOf } from "../spans.js";
import { REACH_SECONDS } from "./beat-list.js";
import type { Verdict } from "./draft.js";
import { type Episode, eventOf, isMeant, without } from "./episodes.js";

export interface Judged {
  readonly events: readonly CardEvent[];
  /** Those of `events` that the reviewer accepted or added. */
  readonly accepted: ReadonlySet<CardEvent>;
  /** The places of the rejections that found no episode. */
  readonly idle: readonly number[];
}

/** `events` are in order. One that lies mostly in the episode cannot start long before it. */
function meantBy(episode: Episode, events: readonly CardEvent[]): CardEvent[] {
  const reach = lengthOf(episode) + 3 * REACH_SECONDS;
  const [from, to] = [episode.startSeconds - reach, episode.endSeconds + reach].map((seconds) =>
    firstIndex(events.length, (at) => events[at].startSeconds >= seconds),
  );
  return events.slice(from, to).filter((event) => isMeant(event, episode));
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
  events.sort(byStart);
  const accepted = verdicts.flatMap(({ kind, episode }) =>
    kind === "reject" ? [] : meantBy(episode, events),
  );
  return { events, accepted: new Set(accepted), idle };
}
