// Lays modelled pulses over a real recording, whose own pulses were lost in its sampling.

import { FAST_RATE_HZ } from "../../assembly/contract/signal.js";
import { DEFAULT_SEED, Random } from "../../host/base/random.js";
import type { Recording } from "../../host/base/recording.js";
import type { Annotation } from "../../host/formats/wfdb/annotations.js";
import { pulseShape, pulseTransients } from "./pulse.js";
import type { PulseSpec } from "./scenario.js";
import type { Stimulus, Transient } from "./stimulus.js";
import { emptyTruth, type Truth } from "./truth.js";

/** In MIT-BIH's paced records, the smear of the real pulse begins 20 to 40 ms before the label. */
const DEFAULT_AHEAD_MS = 35;
const LEAD_GAINS = [1, -0.6, 0.4];
const RANDOM_STREAM = 13;

export interface OverlayOptions {
  /** How long before each beat's label its pulse comes. */
  readonly aheadMs?: number;
  readonly seed?: number;
}

export interface Overlay extends Recording<Stimulus> {
  /** The leading edges. */
  readonly pulseSeconds: readonly number[];
  /** It has only the pulses: the beats are in the recording's own labels. */
  truth(): Truth;
}

/** The times of the beats that are labelled paced, or a fusion with a paced beat. */
export function pacedBeatSeconds(
  labels: readonly Pick<Annotation, "seconds" | "symbol">[],
): number[] {
  return labels
    .filter(({ symbol }) => symbol === "/" || symbol === "f")
    .map(({ seconds }) => seconds);
}

/** `beatSeconds` are the paced beats, in order. */
export function overlayPulses(
  recording: Recording,
  beatSeconds: readonly number[],
  spec: PulseSpec = {},
  { aheadMs = DEFAULT_AHEAD_MS, seed = DEFAULT_SEED }: OverlayOptions = {},
): Overlay {
  const { name, rateHz, leads, frameCount, startTime, warnings } = recording;
  const shape = pulseShape(spec);
  const random = new Random(seed, RANDOM_STREAM);
  // Labels lie on the recording's grid; a pacemaker knows nothing of it.
  const pulseSeconds = beatSeconds
    .map((seconds) => seconds - aheadMs / 1000 + random.uniform(-0.5, 0.5) / rateHz)
    .filter((seconds) => seconds >= 0);
  return {
    ...{ name, rateHz, leads, frameCount, startTime, warnings, pulseSeconds },
    sourceRateHz: FAST_RATE_HZ,
    truth: () => ({
      ...emptyTruth(),
      pulses: pulseSeconds.map((seconds) => ({
        seconds,
        chamber: "ventricular",
        outcome: "captured",
        ...shape,
      })),
    }),
    async *chunks() {
      let frames = 0;
      let next = 0;
      for await (const chunk of recording.chunks()) {
        frames += chunk.leads[0].length;
        const transients: Transient[] = [];
        for (; pulseSeconds[next] < frames / rateHz; next++)
          transients.push(...pulseTransients(pulseSeconds[next], shape, LEAD_GAINS));
        yield { leads: chunk.leads, transients };
      }
    },
  };
}
