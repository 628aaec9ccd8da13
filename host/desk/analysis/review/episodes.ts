// Which events an edit means, and how a span is taken out of them.

import type { CardEvent, Span } from "../../../card/events.js";
import { lengthOf, type SpanSet } from "../spans.js";
import { REACH_SECONDS } from "./beat-list.js";

/** As in an edit: its lead counts from 1. */
export interface Episode extends Span {
  readonly type: string;
  readonly lead?: number;
}

export function eventOf({ type, startSeconds, endSeconds, lead }: Episode): CardEvent {
  return { type, startSeconds, endSeconds, lead: lead === undefined ? undefined : lead - 1 };
}

export function episodeOf({ type, startSeconds, endSeconds, lead }: CardEvent): Episode {
  return { type, startSeconds, endSeconds, lead: lead === undefined ? undefined : lead + 1 };
}

function overlapOf(event: CardEvent, episode: Episode, reachSeconds: number): number {
  const isOfKind =
    event.type === episode.type && (episode.lead === undefined || event.lead === episode.lead - 1);
  const start = Math.max(event.startSeconds, episode.startSeconds - reachSeconds);
  return isOfKind ? Math.min(event.endSeconds, episode.endSeconds + reachSeconds) - start : -1;
}

/** Most of the event lies in the episode, whose edges another analysis may have set otherwise. */
export function isMeant(event: CardEvent, episode: Episode): boolean {
  return overlapOf(event, episode, REACH_SECONDS) >= lengthOf(event) / 2;
}

function partsOutside(event: CardEvent, holes: readonly Span[]): CardEvent[] {
  const starts = [event.startSeconds, ...holes.map((hole) => hole.endSeconds)];
  return starts
    .map((startSeconds, at) => ({
      ...event,
      startSeconds,
      endSeconds: holes[at]?.startSeconds ?? event.endSeconds,
    }))
    .filter((part) => lengthOf(part) > REACH_SECONDS);
}

/** What is left of an event outside `spans`. */
export function outside(event: CardEvent, spans: SpanSet): CardEvent[] {
  if (!spans.touches(event.startSeconds, event.endSeconds)) return [event];
  return partsOutside(event, spans.within(event.startSeconds, event.endSeconds));
}

/**
 * The events without an episode, or nothing if it is not among them. One that is much longer than
 * the episode keeps the rest, which nobody has judged.
 */
export function without(events: readonly CardEvent[], episode: Episode): CardEvent[] | undefined {
  const isHit = (event: CardEvent): boolean =>
    event.type === episode.type &&
    (isMeant(event, episode) || overlapOf(event, episode, 0) > REACH_SECONDS);
  if (!events.some(isHit)) return undefined;
  return events.flatMap((event) => {
    if (!isHit(event)) return event;
    return isMeant(event, episode) ? [] : partsOutside(event, [episode]);
  });
}
