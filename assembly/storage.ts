// Stores each period: its frame and pace level in the timeline, its 1 kHz samples in the history.
// With the record filter on, everything waits here for as long as the filter takes.

import * as history from "./capture/history";
import * as timeline from "./card/timeline";
import { Setting } from "./contract/abi";
import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS } from "./contract/signal";
import { clear, Ints, Shorts } from "./dsp/arrays";
import { FILTER_DELAY_PERIODS, PulsePreserver } from "./dsp/pulse-preserving";
import { NO_FRAME } from "./input";
import * as settings from "./settings";

/** A waiting period is its 1 kHz samples, and then its pace level plus one, or 0 if it was absent. */
const PACE_AT = MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD;
const WAITING_BYTES = FILTER_DELAY_PERIODS * (PACE_AT + 1) * 4;

const filters = memory.data(MAX_LEADS * PulsePreserver.BYTES, 4);
const waiting = memory.data(WAITING_BYTES, 4);
const filtered = changetype<Shorts>(memory.data(MAX_LEADS * 2, 4));
let isFiltered = false;

export function reset(now: i32): void {
  isFiltered = settings.get(Setting.RecordFilter) !== 0;
  clear(filters, MAX_LEADS * PulsePreserver.BYTES);
  clear(waiting, WAITING_BYTES);
  timeline.reset(now);
  history.reset();
}

function write(period: i32, frame: Shorts, paceLevel: i32, kilohertz: Ints): void {
  if (settings.hasFastPath) history.remember(period, frame, kilohertz);
  inline.always(timeline.append(period, frame, paceLevel));
}

/** Filters a frame, writes the period that has waited long enough, and returns its empty place. */
function moveOn(now: i32, frame: Shorts): Ints {
  for (let lead = 0; lead < settings.leads; lead++) {
    const filter = changetype<PulsePreserver>(filters + lead * PulsePreserver.BYTES);
    filtered.set(lead, filter.filter(now, frame.get(lead)));
  }
  const place = Ints.at(waiting).from((now % FILTER_DELAY_PERIODS) * (PACE_AT + 1));
  if (place.get(PACE_AT) === 0) history.interrupt();
  else write(now - FILTER_DELAY_PERIODS, filtered, place.get(PACE_AT) - 1, place);
  place.set(PACE_AT, 0);
  return place;
}

export function keep(now: i32, frame: Shorts, paceLevel: i32, kilohertz: Ints): void {
  if (isFiltered) keepFiltered(now, frame, paceLevel, kilohertz);
  else inline.always(write(now, frame, paceLevel, kilohertz));
}

function keepFiltered(now: i32, frame: Shorts, paceLevel: i32, kilohertz: Ints): void {
  const place = moveOn(now, frame);
  for (let at = 0; at < PACE_AT; at++) place.set(at, kilohertz.get(at));
  place.set(PACE_AT, paceLevel + 1);
}

/** A period without input. */
export function keepNothing(now: i32): void {
  if (isFiltered) moveOn(now, NO_FRAME);
  else history.interrupt();
}
