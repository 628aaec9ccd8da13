// Sets of time, and the set from which nothing may be computed.

import { firstIndex } from "../../base/search.js";
import type { Card } from "../../card/card.js";
import { byStart, type CardEvent, type Span } from "../../card/events.js";

export class SpanSet {
  /** In order, and apart from one another. */
  readonly spans: readonly Span[];

  constructor(spans: readonly Span[]) {
    const joined: { startSeconds: number; endSeconds: number }[] = [];
    for (const { startSeconds, endSeconds } of spans.toSorted(byStart)) {
      const last = joined.at(-1);
      if (last && startSeconds <= last.endSeconds)
        last.endSeconds = Math.max(last.endSeconds, endSeconds);
      else if (endSeconds > startSeconds) joined.push({ startSeconds, endSeconds });
    }
    this.spans = joined;
  }

  get seconds(): number {
    return this.secondsWithin(-Infinity, Infinity);
  }

  touches(startSeconds: number, endSeconds = startSeconds): boolean {
    const at = this.firstEndingAfter(startSeconds);
    return at < this.spans.length && this.spans[at].startSeconds <= endSeconds;
  }

  /** The set's parts between two times, cut to fit. */
  within(startSeconds: number, endSeconds: number): Span[] {
    const parts: Span[] = [];
    for (let at = this.firstEndingAfter(startSeconds); at < this.spans.length; at++) {
      const span = this.spans[at];
      if (span.startSeconds >= endSeconds) break;
      parts.push({
        startSeconds: Math.max(span.startSeconds, startSeconds),
        endSeconds: Math.min(span.endSeconds, endSeconds),
      });
    }
    return parts;
  }

  secondsWithin(startSeconds: number, endSeconds: number): number {
    return this.within(startSeconds, endSeconds).reduce((sum, part) => sum + lengthOf(part), 0);
  }

  intersect(other: SpanSet): SpanSet {
    return new SpanSet(this.spans.flatMap((at) => other.within(at.startSeconds, at.endSeconds)));
  }

  without(other: SpanSet): SpanSet {
    return this.intersect(other.complement(Infinity));
  }

  /** The rest of the time from 0 to `endSeconds`. */
  complement(endSeconds: number): SpanSet {
    const starts = [0, ...this.spans.map((span) => span.endSeconds)];
    return new SpanSet(
      starts.map((startSeconds, at) => ({
        startSeconds,
        endSeconds: this.spans[at]?.startSeconds ?? endSeconds,
      })),
    );
  }

  private firstEndingAfter(seconds: number): number {
    return firstIndex(this.spans.length, (at) => this.spans[at].endSeconds > seconds);
  }
}

/** With `seconds` more on either side of each span, or less if it is negative. */
export function widened(spans: readonly Span[], seconds: number): SpanSet {
  return new SpanSet(
    spans.map(({ startSeconds, endSeconds }) => ({
      startSeconds: startSeconds - seconds,
      endSeconds: endSeconds + seconds,
    })),
  );
}

export function instant(seconds: number): Span {
  return { startSeconds: seconds, endSeconds: seconds };
}

export function around(seconds: number, reach: number): Span {
  return { startSeconds: seconds - reach, endSeconds: seconds + reach };
}

export function lengthOf(span: Span): number {
  return span.endSeconds - span.startSeconds;
}

/** Gaps, noise, and the time in which every lead is off at once. */
export function unusableSpans({ events, leads }: Pick<Card, "events" | "leads">): SpanSet {
  const allOff = leads
    .map((_, lead) => events.filter((event) => event.type === "lead-off" && event.lead === lead))
    .map((spans) => new SpanSet(spans))
    .reduce((a, b) => a.intersect(b));
  const spoilt = events.filter(({ type }) => type === "gap" || type === "noise");
  return new SpanSet([...spoilt, ...allOff.spans]);
}

/** Where there are no beats or intervals to judge: unusable time, and ventricular fibrillation. */
export function beatlessSpans(record: Pick<Card, "events" | "leads">): SpanSet {
  const fibrillation = spansOfType(record.events, "ventricular-fibrillation");
  return new SpanSet([...unusableSpans(record).spans, ...fibrillation.spans]);
}

export function spansOfType(events: readonly CardEvent[], type: string): SpanSet {
  return new SpanSet(events.filter((event) => event.type === type));
}

export function eventsOf(type: string, spans: readonly Span[]): CardEvent[] {
  return spans.map(({ startSeconds, endSeconds }) => ({ type, startSeconds, endSeconds }));
}
