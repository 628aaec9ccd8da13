import { BeatField, BeatLabel, BeatPacing, NO_SHAPE } from "../../assembly/contract/beats.js";
import { PERIOD_MILLIS } from "../../assembly/contract/signal.js";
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

/** A card holds up to a million of these, so all but the time are small integers or shared strings. */
export interface Beat {
  /** The R peak. */
  readonly seconds: number;
  readonly label: BeatCode;
  readonly pacing: Pacing;
  /** The learned template that it matched, from 1, or 0. */
  readonly template: number;
  /** The recorder's rough measure of the QRS: it begins `onsetMs` before the R peak. */
  readonly onsetMs: number;
  readonly widthMs: number;
  /** The shape code, or `NO_SHAPE`. */
  readonly shape: number;
}

export function beatOf({ period, fields }: Note): Beat {
  return {
    seconds: secondsOf(period),
    label: LABELS[fields[BeatField.Label] as BeatLabel] ?? "Q",
    pacing: PACINGS[fields[BeatField.Pacing] as BeatPacing] ?? "intrinsic",
    template: fields[BeatField.Template] ?? 0,
    onsetMs: (fields[BeatField.OnsetPeriods] ?? 0) * PERIOD_MILLIS,
    widthMs: (fields[BeatField.WidthPeriods] ?? 0) * PERIOD_MILLIS,
    shape: fields[BeatField.Shape] ?? NO_SHAPE,
  };
}
