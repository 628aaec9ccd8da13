// A program written against the library's types in release 29f47e7. It is compiled, and never run.

import type * as holter from "holter-wasm";

/** Compiles only if a value of the first type can stand where the second is wanted. */
type Fits<Given extends Wanted, Wanted> = Given;
/** The same for what a program passes in: each of its fields must still be known, too. */
type Accepts<Now, Then extends Now & Record<Exclude<keyof Then, keyof Now>, never>> = Then;

type List<Item> = readonly Item[];
type Span = { startSeconds: number; endSeconds: number };
type Beat = {
  seconds: number;
  label: "N" | "S" | "V" | "F" | "Q" | "/" | "f";
  pacing: "intrinsic" | "atrial-paced" | "ventricular-paced" | "dual-paced" | "fusion";
};
type TruePulse = { seconds: number; chamber: "atrial" | "ventricular" | "unknown" };
type Pulse = TruePulse & { amplitudeMv: number; widthMs: number };
type Event = Span & {
  type: string;
  capture?: number;
  lead?: number;
  kind?: string;
  peak?: { mv: number; seconds: number };
};
type Findings = { beats: List<Beat>; pulses: List<Pulse>; events: List<Event> };
type Signal = { rateHz: number; startSeconds: number; leads: List<Float32Array> };
type Capture = Span & { number: number };
type Card = Findings & {
  leads: List<string>;
  durationSeconds: number;
  captures: List<Capture>;
  warnings: List<string>;
  signal: (startSeconds?: number, endSeconds?: number) => Signal;
  capture: (number: number) => Signal;
};
type Recording = {
  name: string;
  rateHz: number;
  leads: List<string>;
  warnings?: List<string>;
  chunks: () => AsyncIterable<{ leads: List<Float32Array> }>;
};
type Truth = {
  beats: List<Beat>;
  pulses: List<TruePulse>;
  failures: List<Span & { type: string }>;
};
type Patient = Recording & { truth: () => Truth };
type Figure = number | null;
type Episodes = { count: number; longestSeconds: Figure; longestAtSeconds: Figure };
type Ectopy = { beats: number; couplets: number; runs: number };
/** The list of keys beside this file holds the rest of it. */
type Summary = Record<
  "durationSeconds" | "analysablePercent" | `${"beat" | "pulse" | "capture"}Count`,
  number
> & {
  leads: List<string>;
  warnings: List<string>;
  eventCounts: Readonly<Record<string, number>>;
  heartRate: Record<`${"min" | "mean" | "max"}Bpm`, Figure>;
  ventricular: Ectopy;
  supraventricular: Ectopy;
  pauses: Episodes;
  atrialFibrillation: Episodes & { seconds: Figure; burdenPercent: number };
  intervals: Record<`${"pq" | "qrs" | "qt" | "qtcBazett" | "qtcFridericia"}Ms`, Figure>;
};
type Reading = Findings & { summary: Summary; write: (folder: string) => Promise<void> };

type PatientOptions = { leads?: List<string | number>; seed?: number };
type OpenOptions = PatientOptions & { rate?: number; unit?: "uV" | "mV" | "V" };
type RecordOptions = OpenOptions & {
  detector?: "default" | "beliaev";
  engine?: "v8" | "wasmtime" | "cortex-m" | "pico";
  converters?: 1 | 2;
  program?: string;
  filterRecord?: boolean;
  signal?: AbortSignal;
};
type AnalyseOptions = { pacemaker?: string; rules?: string; review?: string | object };
type Image = string | Uint8Array;

export type Promised = [
  Fits<typeof holter.openRecording, (input: string, options?: OpenOptions) => Promise<Recording>>,
  Fits<
    typeof holter.virtualPatient,
    (scenario: string | object, options?: PatientOptions) => Promise<Patient>
  >,
  Fits<
    typeof holter.record,
    (input: string | Recording, options?: RecordOptions) => Promise<Uint8Array>
  >,
  Fits<typeof holter.readCard, (image: Image) => Card>,
  Fits<
    typeof holter.analyse,
    (card: holter.Card | Image, options?: AnalyseOptions) => Promise<Reading>
  >,
  Fits<holter.InputError | holter.UsageError | holter.EnvironmentError, Error>,
  Accepts<holter.OpenOptions, OpenOptions>,
  Accepts<holter.RecordOptions, RecordOptions>,
  Accepts<holter.AnalyseOptions, AnalyseOptions>,
  Accepts<holter.Recording, Recording>,
  Fits<[holter.Beat, holter.Pulse, holter.EcgEvent, holter.Capture], [Beat, Pulse, Event, Capture]>,
  Fits<
    [holter.Findings, holter.Signal, holter.Card, holter.Reading],
    [Findings, Signal, Card, Reading]
  >,
  Fits<[holter.Summary, holter.Truth, holter.Patient], [Summary, Truth, Patient]>,
  holter.EcgEvent["capture"],
  holter.Summary["pacing" | "hrv" | "shapes" | "sequences" | "hours" | "pulseWave"],
];
