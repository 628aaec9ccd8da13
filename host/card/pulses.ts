import { Chamber, PulseField } from "../../assembly/contract/pulses.js";
import { type Note, secondsOf } from "./notes.js";

const CHAMBERS = {
  [Chamber.Unknown]: "unknown",
  [Chamber.Atrial]: "atrial",
  [Chamber.Ventricular]: "ventricular",
} as const;

export type ChamberName = (typeof CHAMBERS)[Chamber];

export interface Pulse {
  /** The leading edge. */
  readonly seconds: number;
  /** Signed, in `lead`, where the pulse is strongest. */
  readonly amplitudeMv: number;
  readonly widthMs: number;
  /** From 0. */
  readonly lead: number;
  readonly chamber: ChamberName;
}

export function pulseOf({ period, fields }: Note): Pulse {
  const field = (index: PulseField): number => fields[index] ?? 0;
  return {
    seconds: secondsOf(period) + field(PulseField.OffsetMicros) / 1e6,
    amplitudeMv: field(PulseField.AmplitudeMicrovolts) / 1000,
    widthMs: field(PulseField.WidthMicros) / 1000,
    lead: field(PulseField.Lead),
    chamber: CHAMBERS[field(PulseField.Chamber) as Chamber] ?? "unknown",
  };
}
