// Pacing spikes as ordinary recorders leave them: an impulse and its recharge, through some filter.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { kaiserSinc } from "../../../../../host/base/dsp/low-pass.js";
import type { Random } from "../../../../../host/base/random.js";
import type { ErasedPulse } from "../../../../../host/desk/analysis/network/input.js";
import { around } from "../../../../../host/desk/analysis/spans.js";
import { type Labels, REACH_SECONDS } from "./labels.js";

const SPAN_SECONDS = { before: 0.06, after: 0.2 };

/** About 1 high, by the time since the pulse. */
function responseOf(random: Random): (seconds: number) => number {
  const beta = random.uniform(1, 7);
  // A monitor's marker rings to both sides, and a tape's kink trails off.
  const ringing = kaiserSinc(random.uniform(45, 125), random.uniform(0.012, 0.06), beta);
  const [top, decay] = [ringing(0), random.uniform(0.002, 0.006)];
  const trailing = (t: number): number => (t > 0 ? (t / decay) * Math.exp(1 - t / decay) : 0);
  const impulse = random.uniform() < 0.7 ? (t: number) => ringing(t) / top : trailing;
  const rebound = random.pick([0, 0, random.uniform(0.2, 1)]);
  const tail = {
    share: random.pick([0, random.logUniform(0.02, 0.3)]),
    seconds: random.logUniform(0.008, 0.06),
  };
  return (t) =>
    impulse(t) -
    rebound * impulse(t - 0.006) -
    (t > 0.004 ? tail.share * Math.exp(-t / tail.seconds) : 0);
}

/** Adds one chamber's spikes. Returns those that the recorder is to have found, and so erases. */
export function addSpikes(
  leads: readonly Float32Array[],
  times: readonly number[],
  isErased: boolean,
  labels: Labels,
  random: Random,
): ErasedPulse[] {
  if (times.length === 0) return [];
  const response = responseOf(random);
  const height = random.logUniform(0.1, 6);
  const gains = leads.map(
    (_, lead) => random.pick([1, -1]) * (lead ? random.logUniform(0.15, 1.5) : 1),
  );
  // Sampling catches more or less of each.
  const unrest = random.pick([0.03, 0.1, 0.4]);
  for (const seconds of times) {
    const mv = height * Math.exp(unrest * random.normal());
    const first = Math.max(Math.ceil((seconds - SPAN_SECONDS.before) * SLOW_RATE_HZ), 0);
    const end = Math.min((seconds + SPAN_SECONDS.after) * SLOW_RATE_HZ, leads[0].length);
    for (let at = first; at < end; at++) {
      const value = mv * response(at / SLOW_RATE_HZ - seconds);
      for (let lead = 0; lead < leads.length; lead++) leads[lead][at] += gains[lead] * value;
    }
    labels.mark("spike", isErased ? "unknown" : "yes", around(seconds, REACH_SECONDS.spike));
  }
  const widthMs = 1000 / SLOW_RATE_HZ / random.pick([1, 2]);
  return isErased ? times.map((seconds) => ({ seconds, amplitudeMv: height, widthMs })) : [];
}
