// Tells a nerve or muscle stimulator from a pacemaker. Its pulses may look the same, but no
// pacemaker gives six like ones in a row at over 8 a second. They are an event, and are not listed.

import { Episode } from "../card/events";
import { EventType } from "../contract/events";
import { LONG_AGO } from "../dsp/math";
import * as pulses from "./pulse";

const TRAIN_PULSES = 6;
const MAX_INTERVAL_PERIODS = 32;
/** Some stimulators work in bursts, one or two a second. */
const MAX_SILENCE_PERIODS = 375;
/** A pulse is found up to this long after its own period. */
const FINDING_PERIODS = 3;

/** Its `lastSeen` is the period of the last pulse that may belong to a train. */
const episode = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
let count = 0;
let firstPeriod = 0;
/** The largest peak of late. */
let height = 0;

export function reset(): void {
  episode.reset(EventType.Stimulator, 0);
  episode.lastSeen = LONG_AGO;
}

/** Whether a pulse of this peak is the stimulator's. One twice as tall is taken for a pacemaker's. */
export function claims(now: i32, peak: i32): bool {
  const isTaller = peak > 2 * height;
  if (episode.isOpen) {
    if (isTaller) return false;
    // A smaller one may be a recharge, but it must not keep the event open: it may be a pacemaker's.
    if (2 * peak < height) return true;
  } else if (isTaller || now - episode.lastSeen > MAX_INTERVAL_PERIODS) {
    count = 0;
    height = 0;
    firstPeriod = now - FINDING_PERIODS;
  } else if (2 * peak < height) return false;
  height = max(peak, height - (height >> 4));
  episode.lastSeen = now;
  if (!episode.isOpen && ++count === TRAIN_PULSES) {
    pulses.withdrawSince(firstPeriod);
    episode.open(max(firstPeriod, 0), 0);
  }
  return episode.isOpen;
}

export function close(): void {
  if (episode.isOpen) episode.close(episode.lastSeen);
  episode.lastSeen = LONG_AGO;
}

export function advance(now: i32): void {
  if (episode.isOpen && now - episode.lastSeen > MAX_SILENCE_PERIODS) close();
}
