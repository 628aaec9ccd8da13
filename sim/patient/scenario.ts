// What a scenario may say, with its ranges and defaults. docs/virtual-patient.md explains each key.

import { z } from "zod";
import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { MODES } from "../../host/desk/analysis/pacing/programming.js";
import { LEAD_NAMES } from "./dipole.js";

const MAX_SECONDS = 30 * 86_400;

const between = (least: number, greatest: number): z.ZodNumber =>
  z.number().min(least).max(greatest);
const moment = between(0, MAX_SECONDS);
const chamber = z.enum(["atrial", "ventricular"]);

export const RHYTHMS = [
  "sinus",
  "sinus-arrest",
  "atrial-fibrillation",
  "atrial-flutter",
  "ventricular-tachycardia",
  "ventricular-flutter",
  "ventricular-fibrillation",
] as const;
export const FOCI = ["right", "left", "twisting"] as const;
export const BLOCKS = ["none", "wenckebach", "mobitz-2", "two-to-one", "complete"] as const;
export const FAULTS = ["loss-of-capture", "undersensing", "oversensing", "no-output"] as const;
/** Oversensing of one particular thing. */
const FALSE_SENSES = ["myopotentials", "crosstalk", "t-wave-oversensing"] as const;

const heart = z.strictObject({
  rhythm: z.enum(RHYTHMS),
  rateBpm: between(15, 220),
  variability: between(0, 0.2),
  block: z.enum(BLOCKS),
  prMs: between(80, 400),
  escapeBpm: between(0, 60),
  retrogradeMs: between(100, 500).nullable(),
  atrialEctopicsPerMinute: between(0, 60),
  ventricularEctopicsPerMinute: between(0, 60),
  activity: between(0, 1),
  exercisesPerHour: between(0, 10),
  gain: between(0, 5),
  tachycardiaBpm: between(100, 250),
  focus: z.enum(FOCI),
  stMv: between(-1, 1),
});
export type HeartSettings = z.output<typeof heart>;
export const DEFAULT_HEART: HeartSettings = {
  rhythm: "sinus",
  rateBpm: 70,
  variability: 0.03,
  block: "none",
  prMs: 160,
  escapeBpm: 30,
  retrogradeMs: null,
  atrialEctopicsPerMinute: 0,
  ventricularEctopicsPerMinute: 0,
  activity: 0,
  exercisesPerHour: 0,
  gain: 1,
  tachycardiaBpm: 170,
  focus: "right",
  stMv: 0,
};

const pulse = z
  .strictObject({
    polarity: z.enum(["unipolar", "bipolar"]),
    millivolts: between(-1000, 1000),
    widthMs: between(0.05, 2.5),
    riseMicros: between(0, 200),
    droop: between(0, 0.9),
    tailMs: between(4, 100),
    recharge: between(0, 1),
  })
  .partial();
export type PulseSpec = z.output<typeof pulse>;

const pacemaker = z.strictObject({
  mode: z.enum(MODES),
  lowerRateBpm: between(30, 150),
  upperRateBpm: between(80, 200),
  hysteresisBpm: between(30, 150).nullable(),
  rateResponse: z.boolean(),
  avDelayMs: between(60, 350),
  sensedAvDelayMs: between(40, 350).nullable(),
  shortestAvDelayMs: between(60, 350).nullable(),
  atrialRefractoryMs: between(100, 500),
  pvarpExtensionMs: between(10, 400).nullable(),
  ventricularRefractoryMs: between(100, 500),
  biventricularMs: between(4, 80).nullable(),
  atrialPulse: pulse,
  ventricularPulse: pulse,
  pulseGain: between(0, 5),
  pulseSwing: between(0, 0.8),
  site: z.enum(["apex", "conduction-system", "leadless"]),
  timing: z.enum(["ventricular", "atrial"]),
  safetyPacingMs: between(60, 130).nullable(),
  managedVentricularPacing: z.boolean(),
  avSearchMs: between(20, 250).nullable(),
  backupPulseMs: between(60, 130).nullable(),
  modeSwitchBeats: z.int().min(3).max(200),
  modeSwitchBpm: between(30, 150).nullable(),
  rateDropBpm: between(70, 180).nullable(),
  sleepRateBpm: between(30, 100).nullable(),
  sleepRampSeconds: between(1, 3600),
  magnetRateBpm: between(60, 110),
  burstPulses: z.int().min(3).max(30).nullable(),
  triggeredPacing: z.boolean(),
  endsLoops: z.boolean(),
  overdriveBpm: between(80, 150).nullable(),
  rateSmoothing: between(0.03, 0.25).nullable(),
});
export type PacemakerSettings = z.output<typeof pacemaker>;
export const DEFAULT_PACEMAKER: PacemakerSettings = {
  mode: "DDD",
  lowerRateBpm: 60,
  upperRateBpm: 130,
  hysteresisBpm: null,
  rateResponse: false,
  avDelayMs: 180,
  sensedAvDelayMs: null,
  shortestAvDelayMs: null,
  atrialRefractoryMs: 280,
  pvarpExtensionMs: null,
  ventricularRefractoryMs: 250,
  biventricularMs: null,
  atrialPulse: {},
  ventricularPulse: {},
  pulseGain: 1,
  pulseSwing: 0,
  site: "apex",
  timing: "ventricular",
  safetyPacingMs: 110,
  managedVentricularPacing: false,
  avSearchMs: null,
  backupPulseMs: null,
  modeSwitchBeats: 5,
  modeSwitchBpm: null,
  rateDropBpm: null,
  sleepRateBpm: null,
  sleepRampSeconds: 1800,
  magnetRateBpm: 85,
  burstPulses: null,
  triggeredPacing: false,
  endsLoops: false,
  overdriveBpm: null,
  rateSmoothing: null,
};

const noise = z.strictObject({
  whiteMv: between(0, 5),
  driftMv: between(0, 20),
  mainsMv: between(0, 20),
  mainsHz: between(10, 100),
  muscleMv: between(0, 5),
  recordGain: between(0, 20),
  popsPerMinute: between(0, 120),
  dischargesPerMinute: between(0, 120),
  ventilationMv: between(0, 50),
});
export type NoiseSettings = z.output<typeof noise>;
export const DEFAULT_NOISE: NoiseSettings = {
  whiteMv: 0.008,
  driftMv: 0.05,
  mainsMv: 0,
  mainsHz: 50,
  muscleMv: 0,
  recordGain: 1,
  popsPerMinute: 0,
  dischargesPerMinute: 0,
  ventilationMv: 0,
};

const fault = z.strictObject({
  type: z.enum([...FAULTS, ...FALSE_SENSES, "lead-in-ventricle"]),
  chamber: z.enum([...chamber.options, "left-ventricular"]).optional(),
  seconds: between(0.01, MAX_SECONDS),
});
export type Fault = z.output<typeof fault>;
export type FaultChamber = NonNullable<Fault["chamber"]>;

const settings = {
  heart: heart.partial().optional(),
  pacemaker: pacemaker.partial().nullable().optional(),
  noise: noise.partial().optional(),
};

const change = z.strictObject({
  ...settings,
  fault: fault.optional(),
  pauseSeconds: between(0.1, MAX_SECONDS).optional(),
  standstillSeconds: between(0.1, MAX_SECONDS).optional(),
  ectopic: z
    .strictObject({
      chamber,
      beats: z.int().min(1).max(10_000).optional(),
      rateBpm: between(60, 220).optional(),
    })
    .optional(),
  button: z.boolean().optional(),
  magnetSeconds: between(1, MAX_SECONDS).optional(),
  asleep: z.boolean().optional(),
  thresholdTest: z.enum(["every-beat", "every-fourth"]).optional(),
});
/** What happens at one moment. Settings that it leaves out stay as they are. */
export type Change = z.output<typeof change>;

const path = z.string().min(1);

export const scenarioSchema = z.strictObject({
  description: z.string().optional(),
  seconds: between(1, MAX_SECONDS).optional(),
  leads: z.array(z.enum(LEAD_NAMES)).min(1).max(MAX_LEADS).optional(),
  ...settings,
  changes: z.array(change.extend({ atSeconds: moment })).optional(),
  randomFaults: z.array(fault.extend({ perHour: between(0, 600) })).optional(),
  noiseRecords: z.array(path).optional(),
  triplets: z
    .strictObject({
      values: z
        .array(z.tuple([z.number(), z.number(), z.number()]))
        .min(3)
        .max(1000),
      msPerUnit: between(0.01, 1000).optional(),
      mvPerUnit: between(0.0001, 100).optional(),
    })
    .optional(),
  fittedBeat: z
    .strictObject({
      record: path,
      lead: z.string().optional(),
      atSeconds: moment,
      elements: z.int().min(4).max(40).optional(),
    })
    .optional(),
  overlay: z
    .strictObject({ record: path, pulse: pulse.optional(), aheadMs: between(0, 300).optional() })
    .optional(),
});

/** A scenario, as its JSON file has it. `seconds` may be `Infinity` for one made in code. */
export type Scenario = z.output<typeof scenarioSchema>;
