// Moves what the recorder noted from the converter's time to true time.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Beat } from "./beats.js";
import type { Capture } from "./captures.js";
import type { Clock } from "./clock.js";
import type { CardEvent, Span } from "./events.js";
import { secondsOf } from "./notes.js";
import type { Pulse } from "./pulses.js";

export interface Noted {
  readonly beats: Beat[];
  readonly pulses: Pulse[];
  readonly events: readonly CardEvent[];
  readonly captures: readonly Capture[];
}

/** All but the pulses stay on the grid of 4 ms, as the samples do. */
export function retime(noted: Noted, clock: Clock): Noted {
  if (!clock.isCorrected) return noted;
  const onGrid = (seconds: number): number =>
    secondsOf(clock.periodOf(Math.round(seconds * SLOW_RATE_HZ)));
  const spanOf = (span: Span): Span => ({
    startSeconds: onGrid(span.startSeconds),
    endSeconds: onGrid(span.endSeconds),
  });
  return {
    beats: noted.beats.map((beat) => ({ ...beat, seconds: onGrid(beat.seconds) })),
    pulses: noted.pulses.map((pulse) => ({
      ...pulse,
      seconds: secondsOf(clock.actual(pulse.seconds * SLOW_RATE_HZ)),
    })),
    events: noted.events.map((event) => ({ ...event, ...spanOf(event) })),
    // A capture shrinks to the whole periods that it has every sample of.
    captures: noted.captures.flatMap(({ number, firstPeriod: first, periods: count }) => {
      const firstPeriod = Math.ceil(clock.actual(first));
      const end = Math.floor(clock.actual(first + count));
      const span = { startSeconds: secondsOf(firstPeriod), endSeconds: secondsOf(end) };
      return end > firstPeriod ? { number, firstPeriod, periods: end - firstPeriod, ...span } : [];
    }),
  };
}
