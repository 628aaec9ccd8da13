import {
  BeatField,
  BeatLabel,
  BeatPacing,
  NO_SHAPE,
  SHAPE_DIGIT_BITS,
  SHAPE_ORDERS,
} from "../../assembly/contract/beats.js";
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

const SHAPE_RADIX = 1 << SHAPE_DIGIT_BITS;
const SHAPE_PATTERN = new RegExp(`^H[1-9A-V]{${SHAPE_ORDERS}}$`, "i");

/** A shape code as users see it, such as `HTG9GIG`: `H`, then a base-32 digit a coefficient. */
export function shapeText(shape: number): string {
  return shape === NO_SHAPE ? "" : `H${shape.toString(SHAPE_RADIX).toUpperCase()}`;
}

/** The code that `shapeText` wrote, in either case, or `undefined` if the text is not one. */
export function parseShape(text: string): number | undefined {
  return SHAPE_PATTERN.test(text) ? Number.parseInt(text.slice(1), SHAPE_RADIX) : undefined;
}
