// The scenarios that ship with the package. `holter synth NAME --print` gives each as a file.

import type { Scenario } from "./scenario.js";

const BLOCKED = { block: "complete", escapeBpm: 28 } as const;

export const SCENARIOS = {
  paced: {
    description: "DDD pacing with each of the three failures, a pause and the button",
    seconds: 120,
    heart: { rateBpm: 52, block: "complete", escapeBpm: 0 },
    pacemaker: { mode: "DDD", lowerRateBpm: 70 },
    changes: [
      { atSeconds: 25, fault: { type: "loss-of-capture", seconds: 0.85 } },
      { atSeconds: 50, fault: { type: "undersensing", seconds: 2 } },
      { atSeconds: 50, ectopic: { chamber: "ventricular" } },
      { atSeconds: 75, fault: { type: "no-output", seconds: 2.6 } },
      { atSeconds: 100, button: true },
    ],
  },
  ddd: {
    description: "A sound DDD pacemaker in AV block, now pacing the atrium and now tracking it",
    seconds: 120,
    heart: { ...BLOCKED, rateBpm: 61, variability: 0.06, ventricularEctopicsPerMinute: 1 },
    pacemaker: { mode: "DDD" },
  },
  aai: {
    description: "A sound AAI pacemaker for a slow sinus node, with normal conduction",
    seconds: 120,
    heart: { rateBpm: 56, variability: 0.06 },
    pacemaker: { mode: "AAI" },
  },
  vvi: {
    description: "A sound unipolar VVI pacemaker with hysteresis, in slow atrial fibrillation",
    seconds: 120,
    heart: { rhythm: "atrial-fibrillation", rateBpm: 62 },
    pacemaker: { mode: "VVI", hysteresisBpm: 50, ventricularPulse: { polarity: "unipolar" } },
  },
  voo: {
    description: "VOO pacing that competes with sinus rhythm, as under a magnet",
    seconds: 120,
    heart: { rateBpm: 58 },
    pacemaker: { mode: "VOO", lowerRateBpm: 70 },
  },
  vdd: {
    description: "A sound VDD pacemaker that tracks the sinus node in AV block",
    seconds: 120,
    heart: { ...BLOCKED, rateBpm: 72 },
    pacemaker: { mode: "VDD", lowerRateBpm: 50 },
  },
  doo: {
    description: "DOO pacing in AV block, with ectopic beats that it ignores",
    seconds: 120,
    heart: { ...BLOCKED, rateBpm: 55, ventricularEctopicsPerMinute: 25 },
    pacemaker: { mode: "DOO", lowerRateBpm: 80 },
  },
  biventricular: {
    description: "DDD pacing of both ventricles, 30 ms apart",
    seconds: 120,
    heart: { rateBpm: 64, variability: 0.05, prMs: 240 },
    pacemaker: { mode: "DDD", avDelayMs: 140, biventricularMs: 30 },
  },
  exercise: {
    description: "DDDR pacing that speeds up with exercise, among ventilation pulses and muscle",
    seconds: 300,
    heart: { ...BLOCKED, rateBpm: 45 },
    pacemaker: { mode: "DDD", rateResponse: true },
    noise: { ventilationMv: 1 },
    changes: [
      { atSeconds: 60, heart: { activity: 0.8 }, noise: { muscleMv: 0.04, driftMv: 0.3 } },
      { atSeconds: 180, heart: { activity: 0 }, noise: { muscleMv: 0, driftMv: 0.05 } },
    ],
  },
  "endless-loop": {
    description: "An ectopic beat starts a pacemaker-mediated tachycardia",
    seconds: 90,
    heart: { ...BLOCKED, rateBpm: 50, retrogradeMs: 260 },
    pacemaker: { mode: "DDD", upperRateBpm: 120, atrialRefractoryMs: 220 },
    changes: [
      { atSeconds: 30, ectopic: { chamber: "ventricular" } },
      { atSeconds: 55, pacemaker: { atrialRefractoryMs: 350 } },
    ],
  },
  "pacemaker-features": {
    description: "A sound DDD pacemaker paces for safety, tests its threshold, and meets a magnet",
    seconds: 240,
    heart: { ...BLOCKED, rateBpm: 50 },
    pacemaker: { mode: "DDD", backupPulseMs: 90, modeSwitchBeats: 25, modeSwitchBpm: 70 },
    changes: [
      { atSeconds: 20, fault: { type: "crosstalk", seconds: 3 } },
      { atSeconds: 45, thresholdTest: "every-beat" },
      { atSeconds: 75, fault: { type: "loss-of-capture", seconds: 1 } },
      { atSeconds: 100, magnetSeconds: 20 },
      { atSeconds: 150, heart: { rhythm: "atrial-fibrillation" } },
      { atSeconds: 200, heart: { rhythm: "sinus" } },
    ],
  },
  "managed-pacing": {
    description: "Managed ventricular pacing drops beats in Mobitz II block, then goes over to DDD",
    seconds: 150,
    heart: { rateBpm: 50, prMs: 200, escapeBpm: 20 },
    pacemaker: { mode: "DDD", managedVentricularPacing: true },
    changes: [
      { atSeconds: 20, heart: { block: "mobitz-2" } },
      { atSeconds: 40, heart: { block: "complete" } },
      { atSeconds: 80, heart: { block: "none" } },
    ],
  },
  icd: {
    description: "A defibrillator ends a ventricular tachycardia with a burst of eight pulses",
    seconds: 90,
    pacemaker: { mode: "VVI", lowerRateBpm: 40, burstPulses: 8 },
    changes: [{ atSeconds: 40, heart: { rhythm: "ventricular-tachycardia" } }],
  },
  sinus: { description: "Sinus rhythm, with no pacemaker", seconds: 120 },
  triplets: {
    description: "Sinus rhythm whose beat is typed as Sydykov's triplets",
    seconds: 60,
    triplets: {
      values: [
        [0.15, 90, 0],
        [0, 160, 0],
        [0, 175, -0.1],
        [0, 205, 1.3],
        [0, 232, -0.3],
        [0, 252, 0],
        [0, 350, 0.02],
        [0.35, 540, 0],
      ],
    },
  },
  arrhythmia: {
    description: "No pacemaker: ectopic beats, a pause, a ventricular run, block and fibrillation",
    seconds: 300,
    heart: { atrialEctopicsPerMinute: 2, ventricularEctopicsPerMinute: 3 },
    changes: [
      { atSeconds: 40, pauseSeconds: 3.2 },
      { atSeconds: 70, ectopic: { chamber: "ventricular", beats: 6, rateBpm: 160 } },
      { atSeconds: 100, heart: { block: "wenckebach" } },
      { atSeconds: 130, heart: { block: "none" } },
      { atSeconds: 160, heart: { rhythm: "atrial-fibrillation", rateBpm: 95 } },
      { atSeconds: 260, heart: { rhythm: "atrial-flutter", rateBpm: 75 } },
    ],
  },
  "cardiac-arrest": {
    description: "Ventricular tachycardia decays into flutter and fibrillation, which then ends",
    seconds: 150,
    changes: [
      { atSeconds: 40, heart: { rhythm: "ventricular-tachycardia", tachycardiaBpm: 180 } },
      { atSeconds: 60, heart: { rhythm: "ventricular-flutter" } },
      { atSeconds: 70, heart: { rhythm: "ventricular-fibrillation" } },
      { atSeconds: 110, heart: { rhythm: "sinus" } },
    ],
  },
  "ventricular-tachycardia": {
    description: "A tachycardia that outlasts the sinus rhythm, changes its shape, and then twists",
    seconds: 210,
    changes: [
      { atSeconds: 30, heart: { rhythm: "ventricular-tachycardia" } },
      { atSeconds: 120, heart: { focus: "left" } },
      { atSeconds: 160, heart: { focus: "twisting", tachycardiaBpm: 200 } },
      { atSeconds: 180, heart: { rhythm: "sinus" } },
    ],
  },
  "av-block": {
    description: "Wenckebach, Mobitz II, 2:1 and complete block, and a ventricular standstill",
    seconds: 420,
    heart: { rateBpm: 76 },
    changes: [
      { atSeconds: 30, heart: { block: "wenckebach" } },
      { atSeconds: 70, heart: { block: "none" } },
      { atSeconds: 110, heart: { block: "mobitz-2" } },
      { atSeconds: 150, heart: { block: "none" } },
      { atSeconds: 190, heart: { block: "two-to-one" } },
      { atSeconds: 230, heart: { block: "none" } },
      { atSeconds: 270, heart: { block: "complete", escapeBpm: 33 } },
      { atSeconds: 340, heart: { block: "none" } },
      { atSeconds: 380, standstillSeconds: 6 },
    ],
  },
  ischaemia: {
    description: "An episode of ST depression on exertion, and one of ST elevation at rest",
    seconds: 900,
    changes: [
      { atSeconds: 180, heart: { stMv: -0.2, activity: 0.4 } },
      { atSeconds: 330, heart: { stMv: 0, activity: 0 } },
      { atSeconds: 600, heart: { stMv: 0.3 } },
      { atSeconds: 720, heart: { stMv: 0 } },
    ],
  },
} satisfies Record<string, Scenario>;

export function builtInScenario(name: string): Scenario | undefined {
  return Object.hasOwn(SCENARIOS, name) ? SCENARIOS[name as keyof typeof SCENARIOS] : undefined;
}
