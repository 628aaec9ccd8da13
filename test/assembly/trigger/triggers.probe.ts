// The triggers without the detector: a test hands them beats, and reads their events off the card.

import { Beat } from "../../../assembly/beat/beat";
import * as capture from "../../../assembly/capture/capture";
import * as attachments from "../../../assembly/card/attachments";
import * as outbox from "../../../assembly/card/outbox";
import * as timeline from "../../../assembly/card/timeline";
import { Setting } from "../../../assembly/contract/abi";
import { Shorts } from "../../../assembly/dsp/arrays";
import * as pulses from "../../../assembly/pace/pulse";
import * as settings from "../../../assembly/settings";
import * as triggers from "../../../assembly/trigger/triggers";

export {
  attachByte,
  blockAddress,
  blocksWaiting,
  releaseBlock,
  reset,
} from "../../../assembly/index";

const beat = changetype<Beat>(memory.data(offsetof<Beat>(), 4));
const frame = Shorts.at(memory.data(8, 4));

export function begin(): i32 {
  settings.set(Setting.StoreSamples, 0);
  outbox.reset();
  timeline.reset(0);
  pulses.reset();
  capture.reset(0);
  const status = triggers.reset(0);
  attachments.write();
  return status;
}

export function givePulse(period: i32): void {
  pulses.add().period = period;
}

export function giveBeat(period: i32, label: i32, pacing: i32, shape: i32, width: i32): void {
  beat.period = period;
  beat.label = label;
  beat.pacing = pacing;
  beat.shape = shape;
  beat.widthPeriods = width;
  triggers.onBeat(beat);
}

export function pass(now: i32, settled: i32, lastBlind: i32, blindStart: i32): void {
  timeline.append(now, frame, 0);
  triggers.advance(settled, lastBlind, blindStart);
}

export function end(period: i32): void {
  triggers.finish(period);
  timeline.finish(period);
}
