import { BeatField, BeatLabel, BeatPacing } from "../../assembly/contract/beats.js";
import { type Note, secondsOf } from "./notes.js";

const LABELS = {
  [BeatLabel.Normal]: "N",
  [BeatLabel.Supraventricular]: "S",
  [BeatLabel.Ventricular]: "V",
  [BeatLabel.Fusion]: "F",
  [BeatLabel.Unknown]: "Q",
  [BeatLabel.Paced]: "/",
  [BeatLabel.PacedFusion]: "f",
} as const;

const PACINGS = {
  [BeatPacing.Intrinsic]: "intrinsic",
  [BeatPacing.Atrial]: "atrial-paced",
  [BeatPacing.Ventricular]: "ventricular-paced",
  [BeatPacing.Dual]: "dual-paced",
  [BeatPacing.Fusion]: "fusion",
} as const;

/** A WFDB beat code. */
export type BeatCode = (typeof LABELS)[BeatLabel];
export type Pacing = (typeof PACINGS)[BeatPacing];

export interface Beat {
  /** The R peak. */
  readonly seconds: number;
  readonly label: BeatCode;
  readonly pacing: Pacing;
}

export function beatOf({ period, fields }: Note): Beat {
  return {
    seconds: secondsOf(period),
    label: LABELS[fields[BeatField.Label] as BeatLabel] ?? "Q",
    pacing: PACINGS[fields[BeatField.Pacing] as BeatPacing] ?? "intrinsic",
  };
}
