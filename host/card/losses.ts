// What a card has lost, and why.

import { MAX_DECISION_PERIODS } from "../../assembly/contract/beats.js";
import { CaptureField } from "../../assembly/contract/card.js";
import { EventField, EventType } from "../../assembly/contract/events.js";
import { firstIndex } from "../base/search.js";
import type { Beat } from "./beats.js";
import type { PeriodRange } from "./block-index.js";
import type { Capture } from "./captures.js";
import type { Clock } from "./clock.js";
import type { CardEvent } from "./events.js";
import { secondsOf } from "./notes.js";
import type { Scan } from "./scan.js";

const LISTED_SPANS = 5;

function listSpans(spans: readonly PeriodRange[], timeOf: (period: number) => string): string {
  const listed = spans
    .slice(0, LISTED_SPANS)
    .map(({ start, end }) => `${timeOf(start)} to ${timeOf(end)} s`);
  const rest = spans.length - listed.length;
  return listed.join(", ") + (rest > 0 ? ` and ${rest} more spans` : "");
}

export class Losses {
  /** The spans without samples. */
  private readonly holes: readonly PeriodRange[];

  constructor(
    private readonly scan: Scan,
    private readonly periods: number,
  ) {
    this.holes = scan.timeline.holes(0, periods);
  }

  /** The period at which the card next breaks off. */
  readonly breakAfter = (period: number): number => {
    const { holes } = this;
    return (
      holes[firstIndex(holes.length, (at) => holes[at].start >= period)]?.start ?? this.periods
    );
  };

  /**
   * A lost block takes along the beats and pulses that were still being decided when it began. So
   * before a loss, the record is known only up to its last beat, or for as long as a decision takes.
   */
  private knownUntil({ start, end }: PeriodRange, beats: readonly Beat[]): number {
    const seconds = secondsOf(start);
    if (this.scan.inputBreaks.has(start)) return seconds;
    // The block after a short loss may hold beats from before it, with lost ones before those.
    const notedLater = end < this.periods ? secondsOf(end - MAX_DECISION_PERIODS) : seconds;
    const next = firstIndex(
      beats.length,
      (at) => beats[at].seconds >= Math.min(seconds, notedLater),
    );
    const afterLastBeat = (beats[next - 1]?.seconds ?? 0) + secondsOf(1);
    return Math.min(Math.max(afterLastBeat, seconds - secondsOf(MAX_DECISION_PERIODS)), seconds);
  }

  gaps(beats: readonly Beat[]): CardEvent[] {
    const { holes, periods } = this;
    const isCut = !this.scan.stops.has(periods) && holes.at(-1)?.end !== periods;
    return [...holes, ...(isCut ? [{ start: periods, end: periods }] : [])]
      .map((hole, at) => ({
        type: "gap",
        startSeconds: Math.max(this.knownUntil(hole, beats), secondsOf(holes[at - 1]?.end ?? 0)),
        endSeconds: secondsOf(hole.end),
      }))
      .filter((gap) => gap.endSeconds > gap.startSeconds);
  }

  /** The captures that begin later than the recorder wanted, though it had the signal. */
  private lateCaptures(captures: readonly Capture[]): number[] {
    const wanted = new Map(
      this.scan.captureNotes.map((note) => [note.fields[CaptureField.Number], note.period]),
    );
    const { timeline } = this.scan;
    return captures
      .filter(({ number, firstPeriod }) => {
        const start = wanted.get(number) ?? firstPeriod;
        return start < firstPeriod && !timeline.within(start, firstPeriod).next().done;
      })
      .map((capture) => capture.number);
  }

  /** The events and captures are in the stored time, and the words in true time. */
  describe(events: readonly CardEvent[], captures: readonly Capture[], clock: Clock): string[] {
    const timeOf = (period: number): string => secondsOf(clock.periodOf(period)).toFixed(1);
    const late = this.lateCaptures(captures);
    const { scan, periods } = this;
    const lost = this.holes.filter((hole) => !scan.inputBreaks.has(hole.start));
    const has = (type: string): boolean => events.some((event) => event.type === type);
    const end = `${timeOf(periods)} s`;
    const unknown = scan.eventNotes.filter(
      ({ fields }) => fields[EventField.Type] === EventType.UnknownGap,
    );
    const count = scan.damagedBlocks;
    return [
      count > 0 && `${count} damaged ${count === 1 ? "block was" : "blocks were"} left out`,
      has("data-loss") && "the card was too slow for the recorder, which had to drop blocks",
      lost.length > 0 && `the signal is missing from ${listSpans(lost, timeOf)}`,
      unknown.length > 0 &&
        `the recorder started again with no clock at ${timeOf(unknown[0].period)} s${unknown.length > 1 ? ` and ${unknown.length - 1} more times` : ""}: the gap's length is unknown, and every time after it is too early`,
      late.length > 0 &&
        `${late.length} of the captures, first number ${late[0]}, keep less than 8 s before their trigger: the signal was very noisy, or blocks were lost`,
      has("card-full") && `the card was full at ${end}, and the recording stopped there`,
      !scan.stops.has(periods) &&
        `the card ends at ${end} without a stop: power was lost or the file is cut short`,
    ].filter((warning) => warning !== false);
  }
}
