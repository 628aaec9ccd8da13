// The analogue front end: both converters on one time base, fed from a recording.

import {
  FAST_FRAMES_PER_PERIOD,
  FAST_MISSING,
  MISSING,
  SLOW_RATE_HZ,
} from "../../assembly/contract/signal.js";
import { DEFAULT_SEED } from "../../host/base/random.js";
import type { Recording } from "../../host/base/recording.js";
import { absent } from "../../host/base/statistics.js";
import type { BoardName } from "../../host/recorder/boards.js";
import type { Stimulus } from "../patient/stimulus.js";
import { BOARD_CONVERTERS } from "./boards.js";
import { Converter, FAST_CONVERTER, SLOW_CONVERTER } from "./converter.js";
import { InputWindow } from "./input-window.js";

export interface FrontendOptions {
  /** The compiled `build/adc.wasm`. */
  readonly kernel: WebAssembly.Module;
  /** Seeds the converters' noise. */
  readonly seed?: number;
  /** False leaves the 8 kHz converter off. */
  readonly fastPath?: boolean;
  /** The board whose 8 kHz converter is modelled. */
  readonly board?: BoardName;
  /** Periods converted at a time, a multiple of four. Fewer answer sooner; more run faster. */
  readonly blockPeriods?: number;
  /** True leaves out the blocks inside a long gap. */
  readonly jumpsGaps?: boolean;
}

/** Whole periods from both converters. The arrays are valid until the next block is asked for. */
export interface FrontendBlock {
  readonly firstPeriod: number;
  readonly periods: number;
  /** The periods of a gap that were left out just before it. */
  readonly jumpedPeriods: number;
  /** Interleaved, with `MISSING` where a lead has no signal. */
  readonly slow: Int16Array;
  readonly fast: Int32Array;
  /** Whether any slow sample is `MISSING`. */
  readonly hasMissing: boolean;
  /** The periods of this block in which the button is pressed. */
  readonly buttonPeriods: readonly number[];
}

const NO_FRAMES = new Int32Array();
/** So far into a gap, neither converter reaches back to the signal before it. */
const SETTLING_PERIODS = 2 * SLOW_RATE_HZ;

/** Marks each period whose own 4 ms, centred on its sample, touch a missing input sample. */
function markMissing(
  window: InputWindow,
  framesPerPeriod: number,
  first: number,
  slow: Int16Array,
  leads: number,
): boolean {
  let hasMissing = false;
  for (let lead = 0; lead < leads; lead++) {
    for (const run of window.missing(lead)) {
      const from = Math.round(run.start / framesPerPeriod) - first;
      const to = Math.max(Math.round(run.end / framesPerPeriod) - first, from + 1);
      if (from * leads >= slow.length) break;
      for (
        let at = Math.max(from, 0) * leads + lead;
        at < Math.min(to * leads, slow.length);
        at += leads
      ) {
        slow[at] = MISSING;
        hasMissing = true;
      }
    }
  }
  return hasMissing;
}

/** With one converter, lead-off is told in the fast frames: in the first of each period. */
export function markLeadOff({ slow, fast, hasMissing }: FrontendBlock, leads: number): void {
  for (let at = 0; hasMissing && at < slow.length; at++) {
    const lead = at % leads;
    if (slow[at] === MISSING) fast[(at - lead) * FAST_FRAMES_PER_PERIOD + lead] = FAST_MISSING;
  }
}

/** The blocks do not depend on how the recording is cut into chunks. */
export async function* digitise(
  recording: Recording<Stimulus>,
  options: FrontendOptions,
): AsyncGenerator<FrontendBlock> {
  const {
    kernel,
    seed = DEFAULT_SEED,
    fastPath = true,
    board,
    blockPeriods = fastPath ? 256 : 4096,
  } = options;
  const leads = recording.leads.length;
  const setup = { kernel, seed, leads, inputRateHz: recording.rateHz };
  const slowConverter = new Converter(SLOW_CONVERTER, { ...setup, blockFrames: blockPeriods });
  const fastConverter = fastPath
    ? new Converter(board ? BOARD_CONVERTERS[board] : FAST_CONVERTER, {
        ...setup,
        blockFrames: blockPeriods * FAST_FRAMES_PER_PERIOD,
      })
    : undefined;
  const window = new InputWindow(leads);
  const slowCounts = new Int16Array(blockPeriods * leads);
  const framesPerPeriod = recording.rateHz / SLOW_RATE_HZ;
  let buttons: number[] = [];
  let next = 0;
  let jumped = 0;

  const convert = (periods: number): FrontendBlock => {
    const firstPeriod = next;
    const jumpedPeriods = jumped;
    jumped = 0;
    next += periods;
    const slow = slowCounts.subarray(0, periods * leads);
    slow.set(slowConverter.convert(window, firstPeriod, periods));
    const fast = fastConverter?.convert(
      window,
      firstPeriod * FAST_FRAMES_PER_PERIOD,
      periods * FAST_FRAMES_PER_PERIOD,
    );
    const hasMissing = markMissing(window, framesPerPeriod, firstPeriod, slow, leads);
    const buttonPeriods = buttons
      .filter((period) => period < next)
      .map((period) => Math.max(period, firstPeriod));
    buttons = buttons.filter((period) => period >= next);
    // The slow converter's response is the longer, so what it has done with, both have.
    window.release(slowConverter.firstInput(next));
    return {
      firstPeriod,
      periods,
      jumpedPeriods,
      slow,
      fast: fast ?? NO_FRAMES,
      hasMissing,
      buttonPeriods,
    };
  };

  function* ready(): Generator<FrontendBlock> {
    while (window.end >= slowConverter.inputNeeded(next + blockPeriods))
      yield convert(blockPeriods);
  }

  /** A gap's ends are converted as usual, and the whole blocks between them are only counted. */
  function* cross(frames: number): Generator<FrontendBlock> {
    const add = (count: number): void =>
      window.append({ leads: new Array<Float32Array>(leads).fill(absent(count)) });
    const opening = Math.min(
      frames,
      Math.ceil((blockPeriods + SETTLING_PERIODS) * framesPerPeriod),
    );
    add(opening);
    yield* ready();
    const periods = blockPeriods * Math.floor((frames - opening) / framesPerPeriod / blockPeriods);
    const skipped = Math.floor(periods * framesPerPeriod);
    window.skip(skipped);
    next += periods;
    jumped += periods;
    add(frames - opening - skipped);
  }

  for await (const chunk of recording.chunks({ jumpsGaps: options.jumpsGaps, borrows: true })) {
    if (chunk.gapFrames) yield* cross(chunk.gapFrames);
    window.append(chunk);
    slowConverter.add(chunk.transients ?? []);
    fastConverter?.add(chunk.transients ?? []);
    buttons.push(
      ...(chunk.buttonSeconds ?? []).map((seconds) => Math.round(seconds * SLOW_RATE_HZ)),
    );
    yield* ready();
  }
  const periods = Math.ceil(window.end / framesPerPeriod - 1e-6);
  while (next < periods) yield convert(Math.min(blockPeriods, periods - next));
}
