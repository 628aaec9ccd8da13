// What really happened in a virtual patient.

import type { BeatCode, Pacing } from "../../host/card/beats.js";
import type { Span } from "../../host/card/events.js";
import type { Failure } from "../../host/desk/analysis/pacing/failures.js";
import type { Observation } from "../../host/desk/analysis/pacing/observations.js";
import type { PacedChamber } from "../../host/desk/analysis/pacing/programming.js";
import type { PulseShape } from "./pulse.js";
import type { Fault, FaultChamber } from "./scenario.js";

export interface TrueBeat {
  /** The R peak. */
  readonly seconds: number;
  readonly onsetSeconds: number;
  readonly endSeconds: number;
  readonly tPeakSeconds: number;
  readonly label: BeatCode;
  readonly pacing: Pacing;
}

export type AtrialOrigin = "sinus" | "ectopic" | "paced" | "retrograde" | "flutter";

/** The waves of fibrillation are not listed. */
export interface TruePWave {
  /** The peak. */
  readonly seconds: number;
  readonly origin: AtrialOrigin;
}

/** `refractory`: the chamber had just beaten. `second`: the later pulse of a biventricular pair. */
export type PulseOutcome = "captured" | "fused" | "refractory" | "lost" | "second";

export interface TruePulse extends PulseShape {
  /** The leading edge. */
  readonly seconds: number;
  readonly chamber: PacedChamber;
  readonly outcome: PulseOutcome;
}

/**
 * One showing of a fault: a pulse that was lost, a pulse that an unsensed beat should have
 * inhibited, or the span from when a pulse was due until the chamber's next pulse or beat.
 */
export interface TrueFailure extends Span {
  readonly type: Failure;
  readonly cause: Fault["type"];
  readonly chamber: FaultChamber;
  /** Showings of one injected fault share this number. */
  readonly episode: number;
}

export interface TrueEpisode {
  readonly type:
    | "ventricular-fibrillation"
    | "ventricular-tachycardia"
    | "ventricular-standstill"
    | "av-block"
    | "st-episode"
    | "pacemaker-mediated-tachycardia"
    | Observation;
  readonly kind: string;
  readonly startSeconds: number;
  /** `Infinity` while it lasts. */
  endSeconds: number;
}

export interface Truth {
  readonly beats: TrueBeat[];
  readonly pWaves: TruePWave[];
  readonly pulses: TruePulse[];
  readonly failures: TrueFailure[];
  readonly episodes: TrueEpisode[];
}

export function emptyTruth(): Truth {
  return { beats: [], pWaves: [], pulses: [], failures: [], episodes: [] };
}
