// The paced patients that the desk is scored on. Each is drawn afresh from a seed.

import type { Random } from "../../../../host/base/random.js";
import type { LeadName } from "../../../patient/dipole.js";
import type {
  Change,
  Fault,
  HeartSettings,
  PacemakerSettings,
  PulseSpec,
  Scenario,
} from "../../../patient/scenario.js";

/** A heart whose rate is a share of the pacemaker's lower rate, and that pacemaker. */
interface Case {
  readonly rateShare: number;
  readonly heart: Partial<HeartSettings>;
  readonly pacemaker: Partial<PacemakerSettings> & Pick<PacemakerSettings, "mode">;
  readonly hasHysteresis?: boolean;
}

const BLOCKED = { block: "complete", escapeBpm: 25 } as const;
const FIBRILLATING = { rhythm: "atrial-fibrillation" } as const;

/** Own rates lie near the lower rate, so that pacing, sensing and fusion all happen often. */
export const CASES = {
  AAI: { rateShare: 0.9, heart: {}, pacemaker: { mode: "AAI" } },
  VVI: { rateShare: 1.2, heart: BLOCKED, pacemaker: { mode: "VVI" } },
  "VVI, hysteresis, AF": {
    rateShare: 1,
    heart: FIBRILLATING,
    pacemaker: { mode: "VVI" },
    hasHysteresis: true,
  },
  "VVIR, AF": {
    rateShare: 0.8,
    heart: FIBRILLATING,
    pacemaker: { mode: "VVI", rateResponse: true },
  },
  VOO: { rateShare: 0.8, heart: {}, pacemaker: { mode: "VOO" } },
  VDD: { rateShare: 1.25, heart: BLOCKED, pacemaker: { mode: "VDD" } },
  DDD: { rateShare: 0.97, heart: BLOCKED, pacemaker: { mode: "DDD" } },
  "DDDR, conducting": {
    rateShare: 0.85,
    heart: { prMs: 165 },
    pacemaker: { mode: "DDD", rateResponse: true, avDelayMs: 220 },
  },
  DOO: { rateShare: 0.8, heart: BLOCKED, pacemaker: { mode: "DOO" } },
  biventricular: {
    rateShare: 1.02,
    heart: BLOCKED,
    pacemaker: { mode: "DDD", biventricularMs: 30 },
  },
} satisfies Record<string, Case>;
export type CaseName = keyof typeof CASES;

const LEAD_SETS: LeadName[][] = [
  ["II", "V1"],
  ["II", "V5"],
  ["V5", "V1"],
  ["I", "III", "V2"],
  ["II"],
];
const LOWER_RATES_BPM = [50, 55, 60, 60, 70, 75];

function randomPulse(random: Random, isUnipolar: boolean): PulseSpec {
  const [least, greatest] = isUnipolar ? [30, 300] : [2, 15];
  return {
    polarity: isUnipolar ? "unipolar" : "bipolar",
    millivolts: random.pick([1, -1]) * random.logUniform(least, greatest),
    widthMs: random.pick([0.3, 0.4, 0.5, 1]),
    droop: random.uniform(0.05, 0.3),
    tailMs: random.pick([4, 8, 20, 50, 100]),
  };
}

/** A sound pacemaker in a patient who has ectopic beats, exercises, and wears a noisy recorder. */
export function soundPatient(
  name: CaseName,
  seconds: number,
  random: Random,
  lowerRateBpm = random.pick(LOWER_RATES_BPM),
): Scenario {
  const { rateShare, heart, pacemaker, hasHysteresis }: Case = CASES[name];
  const isUnipolar = random.uniform() < 0.4;
  return {
    seconds,
    leads: random.pick(LEAD_SETS),
    heart: {
      rateBpm: rateShare * lowerRateBpm,
      variability: 0.05,
      atrialEctopicsPerMinute: 0.5,
      ventricularEctopicsPerMinute: 1,
      exercisesPerHour: 1,
      gain: random.uniform(0.7, 1.5),
      ...heart,
    },
    pacemaker: {
      lowerRateBpm,
      hysteresisBpm: hasHysteresis ? lowerRateBpm - 10 : null,
      avDelayMs: random.pick([150, 180, 200]),
      atrialPulse: randomPulse(random, isUnipolar),
      ventricularPulse: randomPulse(random, isUnipolar),
      ...pacemaker,
      ...(pacemaker.biventricularMs && { biventricularMs: random.pick([4, 20, 40, 80]) }),
    },
    noise: {
      whiteMv: 0.01,
      driftMv: 0.2,
      mainsMv: 0.02,
      muscleMv: 0.02,
      ventilationMv: pacemaker.rateResponse ? 1 : 0,
    },
  };
}

/** Changes, each by the seconds from the start of the script. */
export type Script = (readonly [number, Change])[];

/** A script again and again, each time starting `everySeconds` after the last did. */
export function recurring(
  seconds: number,
  everySeconds: readonly [number, number],
  random: Random,
  script: () => Script,
): NonNullable<Scenario["changes"]> {
  const changes: NonNullable<Scenario["changes"]> = [];
  const gap = (): number => random.uniform(...everySeconds);
  for (let start = Math.min(gap(), 60); start < seconds - 10; start += gap())
    for (const [after, change] of script()) changes.push({ atSeconds: start + after, ...change });
  return changes;
}

/** Which faults are tried on which patients: those who need what the fault takes away. */
export const TRIALS: readonly (readonly [Fault["type"], CaseName[]])[] = [
  ["loss-of-capture", ["AAI", "VVI", "VVIR, AF", "VOO", "VDD", "DDD", "DOO", "biventricular"]],
  [
    "undersensing",
    ["AAI", "VVI", "VVI, hysteresis, AF", "VVIR, AF", "DDD", "DDDR, conducting", "biventricular"],
  ],
  ["oversensing", ["AAI", "VVI", "VDD", "DDD", "biventricular"]],
  ["no-output", ["AAI", "VVI", "VOO", "VDD", "DDD", "DOO", "biventricular"]],
];

const FAULT_EVERY_SECONDS = [12, 30] as const;
const FAULT_SECONDS = [1.5, 5] as const;
/** A heart that keeps nearly the paced rate by itself hides a pacemaker's silence. */
const DEPENDENT_BPM = 30;

/** The same patient, with one kind of fault two or three times a minute. */
export function faultyPatient(
  name: CaseName,
  type: Fault["type"],
  seconds: number,
  random: Random,
): Scenario {
  const sound = soundPatient(name, seconds, random);
  // Where the heart has no beats of its own, there would be nothing to undersense.
  const needsBeat = type === "undersensing" && sound.heart?.block === "complete";
  const changes = recurring(seconds, FAULT_EVERY_SECONDS, random, () => {
    const fault = { type, seconds: random.uniform(...FAULT_SECONDS) };
    return [[0, needsBeat ? { fault, ectopic: { chamber: "ventricular" } } : { fault }]];
  });
  const isDependent = type !== "undersensing" && sound.heart?.block !== "complete";
  const slow = isDependent && { rateBpm: DEPENDENT_BPM, escapeBpm: 25 };
  return { ...sound, heart: { ...sound.heart, ...slow }, changes };
}
