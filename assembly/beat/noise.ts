// Marks the spans in which much that is as large as a beat is not one.

import { Episode } from "../card/events";
import { EventType } from "../contract/events";
import { SLOW_RATE_HZ } from "../contract/signal";
import { LONG_AGO } from "../dsp/math";

/** So many artefacts, each within `CALM_PERIODS` of the last, are noise. */
const MIN_ARTEFACTS = 3;
const CALM_PERIODS = 2 * SLOW_RATE_HZ;
/** An artefact is taken to reach 100 ms to either side. */
const REACH_PERIODS = 25;

const episode = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
let artefacts = 0;
let isMuted = false;
/** Where the latest string of artefacts began. */
export let start = 0;

export function reset(period: i32): void {
  episode.reset(EventType.Noise, 0);
  episode.lastSeen = LONG_AGO;
  artefacts = 0;
  isMuted = false;
  start = period;
}

export function isLoud(): bool {
  return artefacts === MIN_ARTEFACTS;
}

export function lastArtefact(): i32 {
  return episode.lastSeen;
}

/** The waves of ventricular fibrillation are no artefacts, so from `period` on none is noted. */
export function mute(isWanted: bool, period: i32): void {
  if (episode.isOpen) episode.close(min(episode.lastSeen + REACH_PERIODS, period));
  isMuted = isWanted;
  if (!isMuted) start = max(start, period);
}

export function addArtefact(period: i32): void {
  if (artefacts === 0) start = max(period - REACH_PERIODS, start);
  episode.lastSeen = period;
  artefacts = min(artefacts + 1, MIN_ARTEFACTS);
  if (isLoud() && !isMuted && !episode.isOpen) episode.open(start, 0);
}

export function advance(period: i32): void {
  if (period - episode.lastSeen > CALM_PERIODS) finish(period);
}

export function finish(end: i32): void {
  if (episode.isOpen) episode.close(min(episode.lastSeen + REACH_PERIODS, end));
  artefacts = 0;
}
