// The virtual patient as a recording: the body's waves, its pacemaker's pulses, and noise.

import { FAST_RATE_HZ } from "../../assembly/contract/signal.js";
import { DEFAULT_SEED } from "../../host/base/random.js";
import type { Recording } from "../../host/base/recording.js";
import { Artefacts } from "./artefacts.js";
import { Body } from "./body.js";
import { Canvas } from "./canvas.js";
import { type LeadName, relativeGains, type Vector } from "./dipole.js";
import { LeadNoise, type NoiseRecord } from "./noise.js";
import { pulseTransients } from "./pulse.js";
import { type Change, DEFAULT_NOISE, type Scenario } from "./scenario.js";
import type { Stimulus, Transient } from "./stimulus.js";
import type { TruePulse, Truth } from "./truth.js";
import { MODEL_SHAPES, type Shapes } from "./waves.js";

const RATE_HZ = 500;
const DEFAULT_SECONDS = 60;
export const DEFAULT_LEADS: readonly LeadName[] = ["II", "V1"];
/** Each lead of the pacemaker lies its own way, so its pulses have their own axis. */
const PULSE_AXES: Record<TruePulse["chamber"] | "second", Vector> = {
  atrial: [0.3, 0.8, -0.7],
  ventricular: [0.2, 1, 0.6],
  second: [-0.7, 0.5, -0.6],
};

export interface PatientOptions {
  /** For messages and the card's label. */
  readonly name?: string;
  readonly seed?: number;
  /** Shorter chunks answer sooner to `steer`; longer ones run faster. */
  readonly chunkSeconds?: number;
  /** What `materialsOf` makes of the scenario's beat and noise records. */
  readonly shapes?: Shapes;
  readonly noiseRecords?: readonly NoiseRecord[];
}

export interface PatientChunk extends Stimulus {
  /** What came to pass during the chunk. */
  readonly truth: Truth;
}

export interface Patient extends Recording<PatientChunk> {
  /** Applies a change at the start of the next chunk. */
  steer(change: Change): void;
  /** All that happens in a scenario that ends and is not steered. It makes no samples. */
  truth(): Truth;
}

type Script = NonNullable<Scenario["changes"]>;

/** The changes, last first, each at the start of a frame. */
function scriptOf({ changes = [] }: Scenario): Script {
  return changes
    .map((change) => ({ ...change, atSeconds: Math.round(change.atSeconds * RATE_HZ) / RATE_HZ }))
    .sort((a, b) => a.atSeconds - b.atSeconds)
    .reverse();
}

export function virtualPatient(scenario: Scenario, options: PatientOptions = {}): Patient {
  const { name = "virtual patient", seed = DEFAULT_SEED, chunkSeconds = 2 } = options;
  const { shapes = MODEL_SHAPES, noiseRecords = [] } = options;
  const { leads = DEFAULT_LEADS, seconds = DEFAULT_SECONDS } = scenario;
  const frameCount = Math.round(seconds * RATE_HZ);
  const gains = {
    atrial: relativeGains(PULSE_AXES.atrial, leads),
    ventricular: relativeGains(PULSE_AXES.ventricular, leads),
    second: relativeGains(PULSE_AXES.second, leads),
  };
  const transientsOf = (pulse: TruePulse): Transient[] =>
    pulseTransients(
      pulse.seconds,
      pulse,
      gains[pulse.outcome === "second" ? "second" : pulse.chamber],
    );
  const steering: Change[] = [];

  async function* chunks(): AsyncGenerator<PatientChunk> {
    const script = scriptOf(scenario);
    const canvas = new Canvas(leads, RATE_HZ);
    const body = new Body(scenario, seed, shapes, canvas);
    const noises = leads.map((_, lead) => new LeadNoise(seed, lead, RATE_HZ, noiseRecords));
    const artefacts = new Artefacts(seed, gains.ventricular);
    let noise = { ...DEFAULT_NOISE, ...scenario.noise };
    artefacts.set(noise, 0);
    for (let first = 0, end = 0; first < frameCount; first = end) {
      const now = first / RATE_HZ;
      const changes: Change[] = [];
      while ((script.at(-1)?.atSeconds ?? Infinity) <= now) changes.push(...script.splice(-1));
      changes.push(...steering.splice(0));
      for (const change of changes) {
        body.apply(change, now);
        if (!change.noise) continue;
        noise = { ...noise, ...change.noise };
        artefacts.set(noise, now);
      }
      const nextChange = Math.round((script.at(-1)?.atSeconds ?? Infinity) * RATE_HZ);
      end = Math.min(first + Math.ceil(chunkSeconds * RATE_HZ), nextChange, frameCount);

      const truth = body.liveUntil(end / RATE_HZ);
      if (end === frameCount) body.episodes.finish(seconds);
      const samples = leads.map(() => new Float32Array(end - first));
      canvas.addTo(samples, first);
      for (const [lead, out] of samples.entries()) noises[lead].add(out, first, noise);
      const transients = artefacts.until(end / RATE_HZ);
      for (const pulse of truth.pulses) transients.push(...transientsOf(pulse));
      const buttonSeconds = changes.some((change) => change.button) ? [now] : [];
      yield { leads: samples, transients, buttonSeconds, truth };
    }
  }

  return {
    name,
    rateHz: RATE_HZ,
    sourceRateHz: FAST_RATE_HZ,
    leads,
    frameCount: Number.isFinite(frameCount) ? frameCount : undefined,
    warnings: [],
    chunks,
    steer: (change) => void steering.push(change),
    truth() {
      if (!Number.isFinite(seconds)) throw new RangeError("an endless patient has no whole truth");
      const body = new Body(scenario, seed, shapes);
      for (const change of scriptOf(scenario).reverse()) {
        if (change.atSeconds >= seconds) break;
        body.timers.runUntil(change.atSeconds);
        body.apply(change, change.atSeconds);
      }
      const truth = body.liveUntil(frameCount / RATE_HZ);
      for (const episode of truth.episodes)
        episode.endSeconds = Math.min(episode.endSeconds, seconds);
      return truth;
    },
  };
}
