// The firmware's whole ABI; docs/abi.md is its manual. Every function takes integers and returns
// exactly one, because the most limited engine can call nothing else.

import * as beats from "./beat/detector";
import * as boardNotes from "./board-notes";
import * as attachments from "./card/attachments";
import * as outbox from "./card/outbox";
import { ABI_VERSION, Status } from "./contract/abi";
import * as input from "./input";
import * as recorder from "./recorder";
import * as settings from "./settings";

export function abiVersion(): i32 {
  return ABI_VERSION;
}

/** The bytes of linear memory in use. A port need not back the rest of the page with RAM. */
export function staticBytes(): i32 {
  return <i32>__heap_base;
}

// Setting up

/** Abandons any recording, and restores the default settings with no attachments. */
export function reset(): i32 {
  recorder.abandon();
  settings.reset();
  attachments.reset();
  return Status.Ok;
}

export function configure(setting: i32, value: i32): i32 {
  return recorder.isIdle() ? settings.set(setting, value) : Status.WrongState;
}

export function attachByte(attachment: i32, byte: i32): i32 {
  return recorder.isIdle() ? attachments.append(attachment, byte) : Status.WrongState;
}

export function start(): i32 {
  return recorder.start();
}

// Samples by the block: write at most `room` interleaved frames at `address`, then commit them.

export function slowAddress(): i32 {
  return <i32>input.slowAddress();
}

export function slowRoom(): i32 {
  return input.slowRoom();
}

export function commitSlow(frames: i32): i32 {
  const status = recorder.inputStatus();
  return status === Status.Ok ? recorder.catchUp(input.commitSlow(frames)) : status;
}

export function fastAddress(): i32 {
  return <i32>input.fastAddress();
}

export function fastRoom(): i32 {
  return input.fastRoom();
}

export function commitFast(frames: i32): i32 {
  const status = recorder.inputStatus();
  return status === Status.Ok ? recorder.catchUp(input.commitFast(frames)) : status;
}

// Samples by the frame. Leads past the configured number are ignored.

export function pushSlowFrame(first: i32, second: i32, third: i32): i32 {
  input.stageSlow(first, second, third);
  return commitSlow(1);
}

export function pushFastFrame(first: i32, second: i32, third: i32): i32 {
  input.stageFast(first, second, third);
  return commitFast(1);
}

/** Lets time pass without input. Returns how many of the periods it took: call on with the rest. */
export function skip(periods: i32): i32 {
  return recorder.skip(periods);
}

export function pressButton(): i32 {
  return recorder.pressButton();
}

/** Says how much longer than 4 ms each the periods since `start` have taken, by a better clock. */
export function noteClock(lagMillis: i32): i32 {
  const status = recorder.inputStatus();
  return status === Status.Ok ? boardNotes.noteClock(recorder.present(), lagMillis) : status;
}

/** Keeps a lead's check on the card. The arguments are those of `SelfTestField`. */
export function noteSelfTest(
  lead: i32,
  chip: i32,
  channel: i32,
  gainPermille: i32,
  noiseNanovolts: i32,
  usualNoiseNanovolts: i32,
): i32 {
  const status = recorder.inputStatus();
  if (status !== Status.Ok) return status;
  return boardNotes.noteSelfTest(
    recorder.present(),
    lead,
    chip,
    channel,
    gainPermille,
    noiseNanovolts,
    usualNoiseNanovolts,
  );
}

/** Ends the recording. Returns `Again` until the last block is waiting. */
export function stop(): i32 {
  return recorder.stop();
}

/** The latest value of one of the beat detector's signals, for display; 0 for an unknown one. */
export function stage(which: i32): i32 {
  return beats.stage(which);
}

// Card blocks, oldest first: read one by its address or by the word, then release it.

export function blocksWaiting(): i32 {
  return outbox.waiting();
}

export function blockAddress(): i32 {
  return <i32>outbox.oldest().address;
}

export function blockWord(index: i32): i32 {
  return outbox.oldest().word(index);
}

export function releaseBlock(): i32 {
  return outbox.release();
}
