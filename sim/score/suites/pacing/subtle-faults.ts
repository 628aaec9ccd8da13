// Patients with the faults that do not show in the timing of pulses and beats alone.

import type { Random } from "../../../../host/base/random.js";
import type { Fault, Scenario } from "../../../patient/scenario.js";
import { type CaseName, recurring, type Script, soundPatient } from "./patients.js";

interface SubtleFault extends Pick<Scenario, "heart" | "pacemaker"> {
  readonly base: CaseName;
  /** What happens each time, or else once, at some point in the middle of the record. */
  readonly each?: () => Script;
  readonly once?: Script;
}

const EVERY_SECONDS = [30, 50] as const;
const DEPENDENT = { block: "complete", escapeBpm: 0 } as const;

function lasting(fault: Omit<Fault, "seconds">, least: number, most: number, random: Random) {
  return (): Script => [[0, { fault: { ...fault, seconds: random.uniform(least, most) } }]];
}

export const SUBTLE_FAULTS = {
  "muscle inhibits pacing": (random) => ({
    base: random.pick(["VVI", "VVI", "DDD"]),
    heart: DEPENDENT,
    each: lasting({ type: "myopotentials" }, 1.5, 5, random),
  }),
  "atrial loss of capture": (random) => ({
    base: "DDD",
    heart: {
      rhythm: "sinus-arrest",
      ...random.pick([DEPENDENT, { retrogradeMs: 200 }, { block: "none", prMs: 120 }] as const),
    },
    each: lasting({ type: "loss-of-capture", chamber: "atrial" }, 6, 12, random),
  }),
  "atrial undersensing": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: random.uniform(1.15, 1.4) * lowerBpm },
    each: lasting({ type: "undersensing", chamber: "atrial" }, 5, 10, random),
  }),
  "left-ventricular loss of capture": (random, lowerBpm) => ({
    base: "biventricular",
    heart: { rateBpm: random.uniform(0.8, 1.3) * lowerBpm },
    each: lasting({ type: "loss-of-capture", chamber: "left-ventricular" }, 6, 12, random),
  }),
  "crosstalk inhibition": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: 0.75 * lowerBpm },
    pacemaker: { safetyPacingMs: null },
    each: lasting({ type: "crosstalk" }, 1.2, 4, random),
  }),
  "endless loop of nine beats": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: 0.8 * lowerBpm, retrogradeMs: random.uniform(240, 300) },
    pacemaker: {
      atrialRefractoryMs: 220,
      upperRateBpm: random.pick([110, 120, 130]),
      endsLoops: true,
    },
    each: () => [[0, { ectopic: { chamber: "ventricular" } }]],
  }),
  // Medtronic's spent battery gives VVI at 65; Biotronik's slows the rate by 11%.
  "change of mode or rate": (random, lowerBpm) => {
    const base = random.pick(["VVI", "DDD", "DDD", "VDD"] as const);
    const isSlowed = base !== "VDD" && random.uniform() < 0.4;
    const pacemaker = isSlowed
      ? { lowerRateBpm: 0.89 * lowerBpm }
      : ({ mode: "VVI", lowerRateBpm: 65 } as const);
    return {
      base,
      heart: isSlowed ? { rateBpm: 0.75 * lowerBpm } : {},
      once: [[0, { pacemaker }]],
    };
  },
  "T-wave oversensing": (random, lowerBpm) => ({
    base: random.pick(["VVI", "DDD"]),
    heart: { rateBpm: random.uniform(0.7, 0.9) * lowerBpm },
    each: lasting({ type: "t-wave-oversensing" }, 1, 2.3, random),
  }),
  "atrial lead in the ventricle": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: 0.8 * lowerBpm },
    each: lasting({ type: "lead-in-ventricle" }, 6, 12, random),
  }),
} satisfies Record<string, (random: Random, lowerBpm: number) => SubtleFault>;
export type SubtleFaultName = keyof typeof SUBTLE_FAULTS;

export function subtlePatient(name: SubtleFaultName, seconds: number, random: Random): Scenario {
  const lowerBpm = random.pick([50, 60, 60, 70]);
  const {
    base,
    heart,
    pacemaker,
    each,
    once = [],
  }: SubtleFault = SUBTLE_FAULTS[name](random, lowerBpm);
  const sound = soundPatient(base, seconds, random, lowerBpm);
  const middle = seconds * random.uniform(0.3, 0.7);
  return {
    ...sound,
    heart: { ...sound.heart, ...heart },
    pacemaker: { ...sound.pacemaker, ...pacemaker },
    changes: each
      ? recurring(seconds, EVERY_SECONDS, random, each)
      : once.map(([after, change]) => ({ atSeconds: middle + after, ...change })),
  };
}
