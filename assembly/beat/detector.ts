// What the chain asks of a beat detector. The setting chooses the one that answers.

import { Detector, Setting } from "../contract/abi";
import { Shorts } from "../dsp/arrays";
import * as settings from "../settings";
import { Band } from "./band";
import { Beat } from "./beat";
import * as beliaev from "./beliaev";
import * as edges from "./edge";
import * as standard from "./standard";

let isBeliaev = false;

export function reset(period: i32): void {
  isBeliaev = settings.get(Setting.Detector) === Detector.Beliaev;
  Band.reset();
  edges.reset();
  beliaev.reset(period);
  standard.reset(period);
}

export function push(period: i32, frame: Shorts): void {
  if (isBeliaev) beliaev.push(period, frame);
  else inline.always(standard.push(period, frame));
}

/** Takes up to `count` frames in a row at which nothing can happen, and returns how many. */
export function pushPlain(period: i32, frames: Shorts, count: i32): i32 {
  return isBeliaev ? 0 : standard.pushPlain(period, frames, count);
}

/** Whether `takeBeat` has a beat to give. */
export function hasBeat(): bool {
  return isBeliaev ? beliaev.hasBeat() : standard.hasBeat();
}

/** The next beat in time order. It is valid until the next call. */
export function takeBeat(): Beat {
  return isBeliaev ? beliaev.takeBeat() : standard.takeBeat();
}

/** Every beat before this period has been given out. */
export function settledPeriod(): i32 {
  return isBeliaev ? beliaev.settledPeriod() : standard.settledPeriod();
}

/** The latest period in which a beat could have passed unseen. It may be past `settledPeriod`. */
export function lastBlindPeriod(): i32 {
  return isBeliaev ? beliaev.lastBlindPeriod() : standard.blindTo;
}

/** The first period of the span that `lastBlindPeriod` ends. */
export function blindStartPeriod(): i32 {
  return isBeliaev ? beliaev.blindStartPeriod() : standard.blindFrom;
}

export function stage(which: i32): i32 {
  return isBeliaev ? beliaev.stage(which) : standard.stage(which);
}

/** The recording has ended: closes the events that are open. */
export function finish(end: i32): void {
  standard.finish(end);
}
