// A virtual patient: Shchepetov's signal model, driven by a pacemaker whose pulses are transients.

import { FAST_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Recording } from "../../host/recording.js";
import type { Stimulus, Transient } from "../frontend/transient.js";
import { Random } from "../random.js";
import type { Scenario } from "./scenario.js";

const RATE_HZ = 500;
const LEAD_GAINS = [1, -0.6];
const EVOKED_SECONDS = 0.07;

interface Wave {
  readonly seconds: number;
  readonly millivolts: number;
  readonly widthSeconds: number;
  /** Shchepetov's κ: 1 is a unipolar wave, 0 a bipolar one. */
  readonly unipolar: number;
}

export interface Patient extends Recording<Stimulus> {
  readonly truth: { readonly beatSeconds: number[]; readonly pulseSeconds: number[] };
}

/** A flat pulse, then the exponential recharge that returns its charge. */
export function pulseTransients(
  startSeconds: number,
  pulse: Scenario["pulse"],
  gains: readonly number[],
): Transient[] {
  const lengthSeconds = pulse.widthMs / 1000;
  const decaySeconds = pulse.tailMs / 4000;
  const levels = (millivolts: number): number[] => gains.map((gain) => gain * millivolts);
  return [
    { startSeconds, lengthSeconds, decaySeconds: Infinity, millivolts: levels(pulse.millivolts) },
    {
      startSeconds: startSeconds + lengthSeconds,
      lengthSeconds: 12 * decaySeconds,
      decaySeconds,
      millivolts: levels((-pulse.millivolts * lengthSeconds) / decaySeconds),
    },
  ];
}

function waveAt(wave: Wave, seconds: number): number {
  const x = (seconds - wave.seconds) / wave.widthSeconds;
  return wave.millivolts * (wave.unipolar + (1 - wave.unipolar) * x) * Math.exp((-x * x) / 2);
}

export function virtualPatient(scenario: Scenario, seed = 1): Patient {
  const truth: Patient["truth"] = { beatSeconds: [], pulseSeconds: [] };
  const waves: Wave[] = [];
  const isFaulty = (type: string, seconds: number): boolean =>
    scenario.faults.some(
      (fault) =>
        fault.type === type &&
        seconds >= fault.startSeconds &&
        seconds < fault.startSeconds + fault.seconds,
    );
  for (let seconds = 0.6; seconds < scenario.seconds - 0.3; seconds += 60 / scenario.rateBpm) {
    if (isFaulty("no-output", seconds)) continue;
    if (scenario.avDelayMs !== undefined) {
      const atrial = seconds - scenario.avDelayMs / 1000;
      truth.pulseSeconds.push(atrial);
      waves.push({ seconds: atrial + 0.06, millivolts: 0.12, widthSeconds: 0.022, unipolar: 1 });
    }
    truth.pulseSeconds.push(seconds);
    if (isFaulty("loss-of-capture", seconds)) continue;
    truth.beatSeconds.push(seconds + EVOKED_SECONDS);
    waves.push({
      seconds: seconds + EVOKED_SECONDS,
      millivolts: -1.4,
      widthSeconds: 0.024,
      unipolar: 0.85,
    });
    waves.push({ seconds: seconds + 0.33, millivolts: 0.4, widthSeconds: 0.055, unipolar: 1 });
  }
  return {
    name: scenario.name,
    rateHz: RATE_HZ,
    sourceRateHz: FAST_RATE_HZ,
    leads: ["II", "V1"],
    frameCount: scenario.seconds * RATE_HZ,
    warnings: [],
    truth,
    async *chunks() {
      const random = new Random(seed);
      for (let second = 0; second < scenario.seconds; second++) {
        const isNow = (seconds: number): boolean => Math.floor(seconds) === second;
        const near = waves.filter((wave) => Math.abs(wave.seconds - second - 0.5) < 1);
        const heart = Array.from({ length: RATE_HZ }, (_, at) =>
          near.reduce((sum, wave) => sum + waveAt(wave, second + at / RATE_HZ), 0),
        );
        yield {
          leads: LEAD_GAINS.map((gain) =>
            Float32Array.from(heart, (mv) => gain * mv + scenario.noiseMv * random.normal()),
          ),
          transients: truth.pulseSeconds
            .filter(isNow)
            .flatMap((at) => pulseTransients(at, scenario.pulse, LEAD_GAINS)),
          buttonSeconds: scenario.buttonSeconds.filter(isNow),
        };
      }
    },
  };
}
