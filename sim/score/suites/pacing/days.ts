// Whole days of sound pacemakers, in the noise that a real recording has.

import type { Random } from "../../../../host/base/random.js";
import type { Scenario } from "../../../patient/scenario.js";
import { type CaseName, recurring, soundPatient } from "./patients.js";

interface Day extends Pick<Scenario, "pacemaker"> {
  readonly base: CaseName;
  /** The heart's resting rate over the lower rate, where it is not the base's. */
  readonly rateShare?: number;
}

/** The gains of the Noise Stress Test Database's records. */
const NOISE_GAINS = [0.05, 0.4] as const;
/** The noise, the posture and the heart's resting rate change about this often. */
const EVERY_SECONDS = [600, 3000] as const;

const adaptiveAv = (random: Random): Day["pacemaker"] => ({
  shortestAvDelayMs: random.pick([80, 100, 120]),
  timing: random.pick(["atrial", "ventricular"] as const),
});

export const DAYS = {
  "DDDR, block": (random) => ({
    base: "DDD",
    rateShare: 0.9,
    pacemaker: { rateResponse: true, pvarpExtensionMs: 120, ...adaptiveAv(random) },
  }),
  "DDDR, conducting": (random) => ({
    base: "DDDR, conducting",
    pacemaker: { avDelayMs: random.pick([220, 260, 300]), ...adaptiveAv(random) },
  }),
  "DDD, tracking": (random) => ({
    base: "DDD",
    rateShare: 1.3,
    pacemaker: { upperRateBpm: random.pick([110, 120, 130]), pvarpExtensionMs: 200 },
  }),
  "DDD, atrial overdrive": (random) => ({
    base: "DDD",
    pacemaker: { overdriveBpm: random.pick([100, 120]) },
  }),
  "DDD, rate smoothing": (random) => ({
    base: "DDD",
    pacemaker: { rateSmoothing: random.pick([0.06, 0.12, 0.21]) },
  }),
  biventricular: (random) => ({ base: "biventricular", pacemaker: adaptiveAv(random) }),
  VDD: () => ({ base: "VDD" }),
  AAIR: () => ({ base: "AAI", pacemaker: { rateResponse: true } }),
  "VVIR, AF": () => ({ base: "VVIR, AF" }),
  "VVI, hysteresis, AF": () => ({ base: "VVI, hysteresis, AF" }),
} satisfies Record<string, (random: Random) => Day>;
export type DayName = keyof typeof DAYS;

export function dayPatient(name: DayName, seconds: number, random: Random): Scenario {
  const { base, rateShare, pacemaker }: Day = DAYS[name](random);
  const sound = soundPatient(base, seconds, random);
  const restingBpm =
    Number(rateShare) * Number(sound.pacemaker?.lowerRateBpm) || Number(sound.heart?.rateBpm);
  const noise = (): Scenario["noise"] => ({ recordGain: random.uniform(...NOISE_GAINS) });
  return {
    ...sound,
    heart: {
      ...sound.heart,
      rateBpm: restingBpm,
      atrialEctopicsPerMinute: 1,
      ventricularEctopicsPerMinute: 2,
    },
    pacemaker: { ...sound.pacemaker, pulseSwing: random.uniform(0.05, 0.3), ...pacemaker },
    noise: { ...sound.noise, muscleMv: 0.03, popsPerMinute: 0.1, ...noise() },
    changes: recurring(seconds, EVERY_SECONDS, random, () => {
      const rateBpm = restingBpm * random.uniform(0.85, 1.15);
      const gain = Number(sound.heart?.gain) * random.uniform(0.85, 1.15);
      const pulseGain = random.uniform(0.7, 1.3);
      return [[0, { heart: { rateBpm, gain }, pacemaker: { pulseGain }, noise: noise() }]];
    }),
  };
}
