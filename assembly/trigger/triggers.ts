// Watches the rhythm for a pause or a rate out of limits, and asks for a capture of each.

import { Beat } from "../beat/beat";
import * as capture from "../capture/capture";
import { Episode } from "../card/events";
import { Status } from "../contract/abi";
import { EventType } from "../contract/events";
import { SLOW_RATE_HZ } from "../contract/signal";
import { Ints } from "../dsp/arrays";

const PAUSE_PERIODS = 2 * SLOW_RATE_HZ;
const SLOW_BPM = 40;
const FAST_BPM = 140;
/** An episode ends only when the rate is back inside its limit by this much. */
const HYSTERESIS_BPM = 5;
/** The rate is taken over this many beats. */
const RATE_BEATS = 8;

const pause = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
const bradycardia = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
const tachycardia = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
const beatPeriods = Ints.at(memory.data(RATE_BEATS * 4, 4));
/** Beats since the detector was last blind. */
let beatCount = 0;
let lastBeat = 0;

export function reset(now: i32): Status {
  pause.reset(EventType.Pause, 0);
  bradycardia.reset(EventType.Bradycardia, 0);
  tachycardia.reset(EventType.Tachycardia, 0);
  beatCount = 0;
  lastBeat = now;
  return Status.Ok;
}

function watchRate(episode: Episode, excessBpm: i32, since: i32, now: i32): void {
  if (!episode.isOpen && excessBpm > 0) episode.open(since, capture.request(now));
  else if (episode.isOpen && excessBpm <= -HYSTERESIS_BPM) episode.close(now);
}

export function onBeat(beat: Beat): void {
  if (pause.isOpen) pause.close(beat.period);
  const slot = beatCount++ % RATE_BEATS;
  if (beatCount > RATE_BEATS) {
    const since = beatPeriods.get(slot);
    const bpm = (RATE_BEATS * 60 * SLOW_RATE_HZ) / max(beat.period - since, 1);
    watchRate(bradycardia, SLOW_BPM - bpm, since, beat.period);
    watchRate(tachycardia, bpm - FAST_BPM, since, beat.period);
  }
  beatPeriods.set(slot, beat.period);
  lastBeat = beat.period;
}

/** Lets time pass. The arguments are the beat detector's. */
export function advance(settled: i32, lastBlind: i32): void {
  if (lastBlind >= lastBeat) {
    finish(min(settled, lastBlind));
    beatCount = 0;
    lastBeat = lastBlind + 1;
  } else if (!pause.isOpen && settled - lastBeat > PAUSE_PERIODS) {
    pause.open(lastBeat, capture.request(lastBeat + PAUSE_PERIODS));
  }
}

export function finish(end: i32): void {
  if (pause.isOpen) pause.close(end);
  if (bradycardia.isOpen) bradycardia.close(end);
  if (tachycardia.isOpen) tachycardia.close(end);
}
