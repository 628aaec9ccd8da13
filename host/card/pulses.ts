import { Chamber, Electrodes, PulseField } from "../../assembly/contract/pulses.js";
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
  /** Absent for a pulse whose 8 kHz shape the recorder did not measure. */
  readonly electrodes?: "unipolar" | "bipolar";
  /** Whether it is the later pulse of a biventricular pair. */
  readonly isSecondOfPair?: boolean;
}

export function pulseOf({ period, fields }: Note): Pulse {
  const field = (index: PulseField): number => fields[index] ?? 0;
  return {
    seconds: secondsOf(period) + field(PulseField.OffsetMicros) / 1e6,
    amplitudeMv: field(PulseField.AmplitudeMicrovolts) / 1000,
    widthMs: field(PulseField.WidthMicros) / 1000,
    lead: field(PulseField.Lead),
    chamber: CHAMBERS[field(PulseField.Chamber) as Chamber] ?? "unknown",
    electrodes: field(PulseField.Electrodes) === Electrodes.Unipolar ? "unipolar" : "bipolar",
    isSecondOfPair: field(PulseField.SecondOfPair) === 1,
  };
}
