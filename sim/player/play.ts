// Plays a recording through the virtual converters into a recorder.

import { FAST_FRAMES_PER_PERIOD, MISSING, SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Recording } from "../../host/base/recording.js";
import type { Engine } from "../../host/recorder/engine/engine.js";
import { type Flash, Recorder, type RecorderSettings } from "../../host/recorder/recorder.js";
import {
  digitise,
  type FrontendBlock,
  type FrontendOptions,
  markLeadOff,
} from "../frontend/frontend.js";
import type { Stimulus } from "../patient/stimulus.js";

export interface PlayOptions extends RecorderSettings, FrontendOptions {
  /** The package's version, for the card's label. */
  readonly firmwareVersion?: string;
  /** Called after each block with the seconds played so far. Playing waits for its promise. */
  readonly onProgress?: (seconds: number, block: FrontendBlock) => void | Promise<void>;
  /** Stops the recording early and in good order. */
  readonly signal?: AbortSignal;
}

/** Feeds a block, cut where the button is pressed and where a gap (no lead at all) begins or ends. */
async function feed(
  recorder: Recorder,
  block: FrontendBlock,
  leads: number,
  hasOneConverter: boolean,
): Promise<void> {
  if (hasOneConverter) markLeadOff(block, leads);
  const { slow, fast, periods, firstPeriod } = block;
  if (block.jumpedPeriods > 0) await recorder.skip(block.jumpedPeriods);
  const isGap = (at: number): boolean =>
    block.hasMissing &&
    slow.subarray(at * leads, (at + 1) * leads).every((sample) => sample === MISSING);
  const isPressed = (at: number): boolean => block.buttonPeriods.includes(firstPeriod + at);
  const isWhole = !block.hasMissing && block.buttonPeriods.length === 0;
  const slowWidth = hasOneConverter ? 0 : leads;
  const fastWidth = leads * FAST_FRAMES_PER_PERIOD;
  for (let from = 0, to = isWhole ? periods : 1; from < periods; from = to++) {
    while (to < periods && isGap(to) === isGap(from) && !isPressed(to)) to++;
    if (isPressed(from)) await recorder.pressButton();
    if (isGap(from)) await recorder.skip(to - from);
    else
      await recorder.feed(
        slow.subarray(from * slowWidth, to * slowWidth),
        fast.subarray(from * fastWidth, to * fastWidth),
      );
  }
}

export async function play(
  recording: Recording<Stimulus>,
  engine: Engine,
  flash: Flash,
  options: PlayOptions,
): Promise<void> {
  const label = {
    leads: recording.leads,
    source: recording.anonymousName ?? recording.name.replace(/^.*[/\\]/, ""),
    sourceRateHz: recording.sourceRateHz ?? recording.rateHz,
    startTime: recording.startTime,
    detector: options.detector ?? "default",
    firmware: options.firmwareVersion,
  };
  const hasOneConverter = options.converters === 1;
  const settings = hasOneConverter ? { ...options, fastPath: true } : options;
  const recorder = await Recorder.start(engine, flash, label, settings);
  for await (const block of digitise(recording, settings)) {
    await feed(recorder, block, recording.leads.length, hasOneConverter);
    await options.onProgress?.((block.firstPeriod + block.periods) / SLOW_RATE_HZ, block);
    if (recorder.isFull || options.signal?.aborted) break;
  }
  await recorder.stop();
}
