// Patients whose sound pacemakers each use one of the makers' features, again and again.

import type { Random } from "../../../../host/base/random.js";
import type { Change, Scenario } from "../../../patient/scenario.js";
import { type CaseName, recurring, type Script, soundPatient } from "./patients.js";

interface Feature extends Pick<Scenario, "heart" | "pacemaker"> {
  readonly base: CaseName;
  readonly script?: Script;
}

const EVERY_SECONDS = [300, 600] as const;
const CONDUCTING = { block: "none", escapeBpm: 20 } as const;
const TIMINGS = ["atrial", "ventricular"] as const;
const MAGNET_BPM = [85, 90, 96, 98.6, 100];

function heartFor(seconds: number, during: Change["heart"], after: Change["heart"]): Script {
  return [
    [0, { heart: during }],
    [seconds, { heart: after }],
  ];
}

/** By the observation that each should give, and after a comma what sets it apart. */
export const FEATURES = {
  "managed-ventricular-pacing": (random, lowerBpm) => ({
    base: "DDD",
    heart: { ...CONDUCTING, rateBpm: random.pick([0.8, 1.15]) * lowerBpm, prMs: 200 },
    pacemaker: { managedVentricularPacing: true },
    script: [
      ...heartFor(15, { block: random.pick(["mobitz-2", "wenckebach"]) }, { block: "complete" }),
      [40, { heart: CONDUCTING }],
    ],
  }),
  "safety-pacing": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: 0.8 * lowerBpm },
    pacemaker: { safetyPacingMs: random.pick([100, 110, 120]), timing: random.pick(TIMINGS) },
    script: [[0, { fault: { type: "crosstalk", seconds: random.uniform(2, 30) } }]],
  }),
  "av-search": (random, lowerBpm) => ({
    base: "DDD",
    heart: { rateBpm: 0.8 * lowerBpm, prMs: 180 },
    pacemaker: { avSearchMs: random.pick([60, 100, 150, 200]), timing: random.pick(TIMINGS) },
    script: heartFor(60, CONDUCTING, { block: "complete" }),
  }),
  "threshold-test, two chambers": (random) => ({
    base: "DDD",
    script: [[0, { thresholdTest: random.pick(["every-beat", "every-fourth"]) }]],
  }),
  "threshold-test, one chamber": (random) => ({
    base: "VVI",
    script: [[0, { thresholdTest: random.pick(["every-beat", "every-fourth"]) }]],
  }),
  "backup-pulse": (random) => ({
    base: random.pick(["VVI", "DDD", "VDD"]),
    pacemaker: { backupPulseMs: random.pick([70, 80, 100, 130]) },
    script: [[0, { fault: { type: "loss-of-capture", seconds: 1.2 } }]],
  }),
  "mode-switch": (random, lowerBpm) => ({
    base: "DDD",
    pacemaker: { modeSwitchBeats: random.pick([8, 30, 60]), modeSwitchBpm: lowerBpm + 10 },
    script: heartFor(
      random.uniform(40, 120),
      { rhythm: random.pick(["atrial-fibrillation", "atrial-flutter"]) },
      { rhythm: "sinus" },
    ),
  }),
  "rate-drop-response": (random, lowerBpm) => ({
    base: "DDD",
    heart: { ...CONDUCTING, rateBpm: 1.35 * lowerBpm, prMs: 130, atrialEctopicsPerMinute: 0 },
    pacemaker: { rateDropBpm: lowerBpm + random.pick([30, 40, 50]) },
    script: heartFor(30, { rateBpm: 35 }, { rateBpm: 1.35 * lowerBpm }),
  }),
  "sleep-rate": (random, lowerBpm) => ({
    base: random.pick(["VVI", "DDD"]),
    heart: { rateBpm: lowerBpm - 15 },
    pacemaker: { sleepRateBpm: lowerBpm - 10, sleepRampSeconds: 60 },
    script: [
      [0, { asleep: true }],
      [180, { asleep: false }],
    ],
  }),
  "magnet-mode": (random) => ({
    base: random.pick(["VVI", "DDD"]),
    pacemaker: { magnetRateBpm: random.pick(MAGNET_BPM) },
    script: [[0, { magnetSeconds: random.uniform(10, 40) }]],
  }),
  "magnet-mode, competing": (random, lowerBpm) => ({
    base: random.pick(["VVI", "VVI, hysteresis, AF", "DDDR, conducting"]),
    heart: { ...CONDUCTING, rateBpm: 1.3 * lowerBpm },
    pacemaker: { magnetRateBpm: random.pick(MAGNET_BPM) },
    script: [[0, { magnetSeconds: random.uniform(10, 40) }]],
  }),
  "anti-tachycardia-pacing": (random) => ({
    base: "VVI",
    heart: { ...CONDUCTING, rateBpm: 72, tachycardiaBpm: random.uniform(158, 195) },
    pacemaker: { lowerRateBpm: 40, burstPulses: random.pick([6, 8, 12]) },
    script: [[0, { heart: { rhythm: "ventricular-tachycardia" } }]],
  }),
  "triggered-pacing": (_, lowerBpm) => ({
    base: "biventricular",
    heart: { ...CONDUCTING, rhythm: "atrial-fibrillation", rateBpm: lowerBpm },
    pacemaker: { mode: "VVI", triggeredPacing: true },
  }),
  "conduction-system-pacing": (random) => ({
    base: random.pick(["VVI", "DDD"]),
    pacemaker: { site: "conduction-system" },
  }),
  "leadless-pacing": (random) => ({
    base: random.pick(["VVI", "VVIR, AF", "VDD"]),
    pacemaker: { site: "leadless", ventricularPulse: { millivolts: random.uniform(2, 6) } },
  }),
} satisfies Record<string, (random: Random, lowerBpm: number) => Feature>;
export type FeatureName = keyof typeof FEATURES;

export function featurePatient(name: FeatureName, seconds: number, random: Random): Scenario {
  const lowerRateBpm = random.pick([50, 60, 60, 70]);
  const { base, heart, pacemaker, script = [] }: Feature = FEATURES[name](random, lowerRateBpm);
  const sound = soundPatient(base, seconds, random, lowerRateBpm);
  return {
    ...sound,
    heart: { ...sound.heart, ...heart },
    pacemaker: { ...sound.pacemaker, ...pacemaker },
    changes: recurring(seconds, EVERY_SECONDS, random, () => script),
  };
}
