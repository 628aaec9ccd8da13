// Virtual patients, played through the whole recorder. They show what an erased pulse leaves behind.

import type { Random } from "../../../../../../host/base/random.js";
import type { Span } from "../../../../../../host/card/events.js";
import { around } from "../../../../../../host/desk/analysis/spans.js";
import { LEAD_NAMES } from "../../../../../patient/dipole.js";
import { virtualPatient } from "../../../../../patient/patient.js";
import {
  BLOCKS,
  type Change,
  FAULTS,
  FOCI,
  type HeartSettings,
  RHYTHMS,
  type Scenario,
} from "../../../../../patient/scenario.js";
import type { TrueBeat } from "../../../../../patient/truth.js";
import type { Shapes } from "../../../../../patient/waves.js";
import { record } from "../../../../../player/record.js";
import { isHeldOut } from "../../../../patients.js";
import { CASES, type CaseName, soundPatient } from "../../../../suites/pacing/patients.js";
import { realShapes } from "../../../../suites/pacing/real-beats.js";
import { ALWAYS, between, type KnownBeat, Labels } from "../labels.js";
import type { Source } from "../source.js";

const SECONDS = 40;
const HEARTS = 150;
const HEART_LEADS = ["II", "V1"] as const;
const P_REACH_SECONDS = 0.05;
/** Of the patients, and of the paced ones. */
const PACED_SHARE = 0.72;
const ATRIAL_SHARE = 0.35;

function randomHeart(random: Random): Partial<HeartSettings> {
  const often = (most: number): number => random.pick([0, 0, random.uniform(0, most)]);
  return {
    rhythm: random.pick(["sinus", "sinus", "sinus", "sinus", "sinus", ...RHYTHMS] as const),
    rateBpm: random.logUniform(40, 170),
    block: random.pick(["none", "none", "none", "none", ...BLOCKS] as const),
    prMs: random.uniform(120, 260),
    escapeBpm: random.pick([0, random.uniform(20, 50)]),
    atrialEctopicsPerMinute: often(15),
    ventricularEctopicsPerMinute: often(20),
    tachycardiaBpm: random.uniform(110, 230),
    focus: random.pick(FOCI),
  };
}

/** Two chambers, with a fault that only the P waves show. */
function atrialFault(atSeconds: number, random: Random): Scenario {
  const patient = soundPatient(random.pick(["DDD", "DDD", "DDDR, conducting"]), SECONDS, random);
  const type = random.pick([
    ...["loss-of-capture", "loss-of-capture", "undersensing", "undersensing"],
    "lead-in-ventricle",
  ] as const);
  const share = type === "undersensing" ? random.uniform(1, 1.5) : random.uniform(0.4, 1);
  const heart = {
    ...patient.heart,
    rateBpm: share * Number(patient.pacemaker?.lowerRateBpm),
    retrogradeMs: random.pick([null, null, random.uniform(160, 260)]),
  };
  const pacemaker = { ...patient.pacemaker, avDelayMs: random.uniform(110, 260) };
  const fault = { type, chamber: "atrial", seconds: random.uniform(2, 10) } as const;
  return { ...patient, heart, pacemaker, changes: [{ fault, atSeconds }] };
}

function randomScenario(random: Random): Scenario {
  const atSeconds = random.uniform(10, SECONDS - 10);
  const seconds = random.uniform(1, 9);
  const leads = [1, 2, 3].slice(0, random.pick([1, 2, 2, 3])).map(() => random.pick(LEAD_NAMES));
  const noise = {
    whiteMv: random.logUniform(0.002, 0.03),
    popsPerMinute: random.pick([0, 0, 6]),
    muscleMv: random.pick([0, 0, random.logUniform(0.01, 0.15)]),
  };
  if (random.uniform() < PACED_SHARE) {
    if (random.uniform() < ATRIAL_SHARE) return { ...atrialFault(atSeconds, random), leads, noise };
    const name = random.pick(Object.keys(CASES) as CaseName[]);
    const chamber = name === "AAI" ? "atrial" : "ventricular";
    const change = random.pick<Change>([
      { fault: { type: "loss-of-capture", chamber, seconds } },
      { fault: { type: "loss-of-capture", chamber, seconds: seconds / 4 } },
      { fault: { type: random.pick(FAULTS), chamber, seconds } },
      { fault: { type: "myopotentials", chamber, seconds } },
      { heart: randomHeart(random) },
      {
        fault: { type: "undersensing", chamber, seconds },
        heart: { ventricularEctopicsPerMinute: random.uniform(10, 50) },
      },
      { heart: { activity: random.uniform(0.4, 1) } },
      { heart: { rhythm: "ventricular-tachycardia", tachycardiaBpm: random.uniform(150, 200) } },
    ]);
    const patient = soundPatient(name, SECONDS, random);
    const heart = { ...patient.heart, ventricularEctopicsPerMinute: random.uniform(0, 8) };
    // The largest pulses leave tails that are larger than a QRS.
    const large = {
      polarity: "unipolar",
      millivolts: random.pick([1, -1]) * random.logUniform(100, 800),
      widthMs: random.uniform(0.3, 2),
      tailMs: random.logUniform(4, 100),
    } as const;
    const pacemaker = {
      ...patient.pacemaker,
      ...(random.uniform() < 0.25 && { atrialPulse: large, ventricularPulse: large }),
      burstPulses: random.pick([null, 8]),
    };
    return { ...patient, heart, pacemaker, leads, noise, changes: [{ ...change, atSeconds }] };
  }
  const change = random.pick<Change>([
    { heart: randomHeart(random) },
    { pauseSeconds: seconds },
    { standstillSeconds: seconds },
    {
      ectopic: {
        chamber: random.pick(["atrial", "ventricular"] as const),
        beats: Math.round(random.logUniform(3, 20)),
        rateBpm: random.uniform(110, 210),
      },
    },
  ]);
  const heart = { ...randomHeart(random), gain: random.logUniform(0.5, 1.8) };
  return { seconds: SECONDS, leads, heart, noise, changes: [{ ...change, atSeconds }] };
}

export async function realHearts(data: string, random: Random): Promise<Shapes[]> {
  const hearts: Shapes[] = [];
  for (let made = 0; made < HEARTS; made++) {
    const database = random.pick(["ludb", "mitdb"] as const);
    hearts.push(await realShapes(data, database, HEART_LEADS, random, (it) => !isHeldOut(it)));
  }
  return hearts;
}

function knownBeatOf({ seconds, label, onsetSeconds, endSeconds }: TrueBeat): KnownBeat {
  const [pOnset, pEnd, tEnd] = [Number.NaN, Number.NaN, Number.NaN];
  return {
    seconds,
    kind: (["N", "S", "V", "/"] as const).find((kind) => kind === label),
    followsOn: true,
    edges: { pOnset, pEnd, tEnd, qrsOnset: onsetSeconds - seconds, qrsEnd: endSeconds - seconds },
  };
}

function spansOfRhythm({ heart, changes = [] }: Scenario, rhythm: string): Span[] {
  const steps = [{ atSeconds: -1, heart }, ...changes.filter((change) => change.heart)];
  return steps.flatMap((step, at) =>
    step.heart?.rhythm === rhythm
      ? between(step.atSeconds, steps[at + 1]?.atSeconds ?? SECONDS)
      : [],
  );
}

/** `hearts` are real patients' waves, in `HEART_LEADS`. Most of the paced patients get one. */
export async function virtualSource(hearts: readonly Shapes[], random: Random): Promise<Source> {
  const drawn = randomScenario(random);
  const shapes = drawn.pacemaker && random.uniform() < 0.6 ? random.pick(hearts) : undefined;
  const scenario = shapes ? { ...drawn, leads: [...HEART_LEADS] } : drawn;
  const seed = random.int32() >>> 1;
  const patient = virtualPatient(scenario, { seed, shapes });
  const card = await record(patient, { seed, fastPath: !!scenario.pacemaker });
  const truth = patient.truth();
  const labels = new Labels();
  const beats = truth.beats.map(knownBeatOf);
  labels.markBeats(beats);
  labels.markRuns(beats);
  labels.deny(between(0, SECONDS - 0.2), "beat", "p", "unreadable");
  labels.deny(ALWAYS, "atrial", "tachycardia", "fibrillation");
  if (!scenario.pacemaker) labels.deny(ALWAYS, "spike");
  for (const { seconds, origin } of truth.pWaves)
    if (origin !== "flutter") labels.mark("p", "yes", around(seconds, P_REACH_SECONDS));
  for (const rhythm of ["fibrillation", "flutter"] as const)
    labels.markAtria(rhythm, ...spansOfRhythm(scenario, `atrial-${rhythm}`));
  const arrests = truth.episodes.filter(({ type }) => type === "ventricular-fibrillation");
  labels.markFibrillation(...arrests);
  labels.mark("p", "unknown", ...arrests);
  return {
    group: "virtual",
    leads: card.readRecord(0, card.periods),
    pulses: card.pulses,
    labels,
    beats,
    highlights: (scenario.changes ?? []).map(({ atSeconds }) => atSeconds + 2),
  };
}
