// The recorder's life from start to stop, and its clock. The work of each period is in `chain.ts`.

import * as capture from "./capture/capture";
import * as attachments from "./card/attachments";
import { Episode, noteEvent } from "./card/events";
import * as outbox from "./card/outbox";
import * as timeline from "./card/timeline";
import * as chain from "./chain";
import { Setting, Status } from "./contract/abi";
import { EventType } from "./contract/events";
import { MAX_PERIODS } from "./contract/signal";
import * as input from "./input";
import * as settings from "./settings";

/** A call runs no more than this many periods without input, which bounds its work and output. */
const ABSENT_PERIODS_PER_CALL = 8;

const enum State {
  Idle,
  Running,
  /** Input has ended; the chain is giving up what it still holds. */
  Stopping,
  Stopped,
}

let state = State.Idle;
let isFull = false;
let now = 0;
/** The first period after the last one that had input. */
let inputEnd = 0;
/** Periods of the present gap that were declared but have not run yet. */
let periodsOwed = 0;
const gap = changetype<Episode>(memory.data(offsetof<Episode>(), 4));

export function isIdle(): bool {
  return state === State.Idle;
}

export function abandon(): void {
  state = State.Idle;
  isFull = false;
  input.reset();
  outbox.reset();
}

export function start(): Status {
  if (state !== State.Idle) return Status.WrongState;
  if (settings.hasOneConverter && !settings.hasFastPath) return Status.OutOfRange;
  outbox.reset();
  if (outbox.isNearlyFull()) return Status.CardFull;
  now = settings.get(Setting.FirstPeriod);
  inputEnd = now;
  periodsOwed = 0;
  const status = chain.reset(now);
  if (status !== Status.Ok) return status;
  gap.reset(EventType.Gap, 0);
  input.reset();
  attachments.write();
  if (settings.get(Setting.UnknownGap)) noteEvent(EventType.UnknownGap, 0, now, now, 0);
  state = State.Running;
  return Status.Ok;
}

/** The next period to run. */
export function present(): i32 {
  return now;
}

/** `Ok` while the recorder takes input, or else why it does not. */
export function inputStatus(): Status {
  if (state === State.Running && !isFull) return Status.Ok;
  return isFull ? Status.CardFull : Status.WrongState;
}

/** Runs every period that a commit has completed, and passes on the commit's status. */
export function catchUp(committed: Status): Status {
  const count = input.takePeriods();
  if (count === 0) return committed;
  if (gap.isOpen) endGap();
  const end = min(now + count, MAX_PERIODS);
  do {
    if (!settings.hasFastPath) {
      // The last period always runs in full, which leaves every stage up to date.
      const plain = chain.runPlainPeriods(now, max(end - now - 1, 0));
      input.finishPeriods(plain);
      now += plain;
    }
    inline.always(chain.runPeriod(now));
    input.finishPeriods(1);
  } while (++now < end && !outbox.isNearlyFull());
  inputEnd = now;
  isFull = outbox.isNearlyFull() || now >= MAX_PERIODS;
  return committed;
}

function endGap(): void {
  while (periodsOwed > 0) periodsOwed -= runAbsent(periodsOwed);
  gap.close(now);
}

/** Runs some of a gap's periods and returns how many. Once the chain is empty, the clock jumps. */
function runAbsent(periods: i32): i32 {
  const untilEmpty = inputEnd + chain.DEPTH_PERIODS - now;
  if (untilEmpty <= 0) {
    now += periods;
    return periods;
  }
  const count = min(min(periods, untilEmpty), ABSENT_PERIODS_PER_CALL);
  for (let run = 0; run < count; run++) chain.runAbsentPeriod(now++);
  if (count === untilEmpty && state === State.Running) timeline.flush();
  return count;
}

export function skip(periods: i32): i32 {
  const status = inputStatus();
  if (status !== Status.Ok) return status;
  if (periods < 0 || periods > MAX_PERIODS - now - periodsOwed) return Status.OutOfRange;
  if (periods === 0) return 0;
  periodsOwed += input.dropUnpaired();
  if (!gap.isOpen) gap.open(now, 0);
  return runAbsent(periods);
}

export function pressButton(): Status {
  const status = inputStatus();
  if (status === Status.Ok)
    noteEvent(EventType.Button, 0, now, now, capture.requestForPatient(now));
  return status;
}

let endPeriod = 0;

export function stop(): Status {
  if (state === State.Idle) return Status.WrongState;
  if (state === State.Stopped) return Status.Ok;
  if (state === State.Running) {
    state = State.Stopping;
    endPeriod = now;
    if (gap.isOpen) gap.close(now);
    if (isFull) noteEvent(EventType.CardFull, 0, now, now, 0);
  }
  if (outbox.isBacklogged()) return Status.Again;
  if (now < inputEnd + chain.DEPTH_PERIODS) {
    runAbsent(ABSENT_PERIODS_PER_CALL);
    return Status.Again;
  }
  if (capture.writeBlock()) return Status.Again;
  chain.finish(endPeriod);
  timeline.finish(endPeriod);
  state = State.Stopped;
  return Status.Ok;
}
