// Draws examples from the sources, each one changed in its own way.

import { closeSync, openSync, writeSync } from "node:fs";
import { SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import type { Random } from "../../../../../../host/base/random.js";
import { composedExcerpt } from "../composed/compose.js";
import { donorsOf } from "../composed/donors.js";
import { drawn } from "../composed/rhythm.js";
import { ALWAYS, Labels, type Output, REACH_SECONDS } from "../labels.js";
import { type Group, SHARES, type Source } from "../source.js";
import { addSpikes } from "../spikes.js";
import { type Excerpt, excerptOf, WINDOW_PERIODS } from "../window.js";
import { EXAMPLE_BYTES, writeExample } from "./example.js";
import { addNoise, clip, otherLeads, otherRecorder } from "./hardship.js";
import { type NoiseRecords, noiseKind, noiseOf } from "./noise.js";

/** These have noise enough of their own, or waves that it would hide. */
const HARSHNESS: Partial<Record<Group, number>> = {
  hardBeats: 0.6,
  handheldNoise: 0.2,
  alarm: 0.4,
  trueAlarm: 0.6,
  handheld: 0.6,
  handheldFibrillation: 0.6,
  restingFlutter: 0.6,
  waves: 0.5,
  virtual: 0.6,
  composed: 0.8,
  noEcg: 0.5,
};
const STRAY_PULSES_SHARE = 0.06;
/** Of those, this share fall on the beats, as a pacemaker's do when it senses them late. */
const ON_BEATS = { share: 0.4, beforeSeconds: 0.04, afterSeconds: 0.07 };

/** Electrodes that are on nobody. */
function noEcg(noises: NoiseRecords, random: Random): Excerpt {
  const [kind, mv] = [noiseKind(random), random.logUniform(0.01, 3)];
  const leads = [0, 1].map(() => noiseOf(kind, noises, random).map((value) => mv * value));
  const labels = new Labels();
  labels.deny(ALWAYS, "beat", "p", "qrs", "t", "atrial");
  // With no beats marching through it, a shaken wire cannot be told from fibrillation.
  if (kind !== "shaking") labels.deny(ALWAYS, "tachycardia", "fibrillation");
  if (mv > 0.25 && kind !== "shaking" && kind !== "pops") labels.mark("unreadable", "yes", ALWAYS);
  return { leads, pulses: [], labels, startSeconds: 0, speed: 1 };
}

/** A pacemaker that neither senses nor captures. A spike is never a beat. */
function withStrayPulses(excerpt: Excerpt, random: Random): Excerpt {
  const { labels, startSeconds, speed } = excerpt;
  const windowSeconds = WINDOW_PERIODS / SLOW_RATE_HZ;
  const rr = random.uniform(0.6, 1.3);
  const first = random.uniform(0, rr);
  const length = Math.ceil((windowSeconds - first) / rr);
  const beats = labels
    .get("beat", "yes")
    .within(startSeconds, startSeconds + speed * windowSeconds);
  const peaks = beats.map(
    (span) => (span.startSeconds + REACH_SECONDS.beat - startSeconds) / speed,
  );
  const share = random.uniform(0.3, 1.3);
  const times =
    random.uniform() < ON_BEATS.share
      ? peaks
          .filter(() => random.uniform() < share)
          .map((peak) => peak + random.uniform(-ON_BEATS.beforeSeconds, ON_BEATS.afterSeconds))
      : Array.from({ length }, (_, at) => first + at * rr);
  const strays = new Labels();
  const erased = addSpikes(excerpt.leads, times, random.uniform() < 0.4, strays, random);
  return { ...excerpt, strays, pulses: [...excerpt.pulses, ...erased] };
}

export function writeExamples(
  path: string,
  count: number,
  sources: readonly Source[],
  noises: NoiseRecords,
  random: Random,
): void {
  const donors = donorsOf(sources);
  const groups = new Map<Group, Source[]>();
  for (const source of sources)
    if (!groups.get(source.group)?.push(source)) groups.set(source.group, [source]);
  const excerptFrom = (group: Group): Excerpt => {
    if (group === "noEcg") return noEcg(noises, random);
    const own = groups.get(group);
    return own ? excerptOf(random.pick(own), random) : composedExcerpt(donors, random);
  };

  const bytes = new Uint8Array(EXAMPLE_BYTES);
  const file = openSync(path, "w");
  for (let made = 0; made < count; made++) {
    const group = drawn(SHARES, random);
    let excerpt = excerptFrom(group);
    excerpt = { ...excerpt, leads: otherLeads(excerpt.leads, random) };
    const unknown: Output[] = [];
    // Fine fibrillation is told from asystole by its size, and flutter waves have a usual one.
    const spread = group === "arrest" || random.uniform() < 0.75 ? 1.5 : 3.5;
    const gain = group === "virtual" ? 1 : random.logUniform(1 / spread, spread);
    if (group !== "virtual" && otherRecorder(excerpt.leads, gain, random)) unknown.push("t");
    if (excerpt.speed > 1.25) unknown.push("ventricular", "supraventricular");
    if (group !== "virtual" && random.uniform() < STRAY_PULSES_SHARE)
      excerpt = withStrayPulses(excerpt, random);
    const spoilt = addNoise(excerpt.leads, noises, HARSHNESS[group] ?? 1, random);
    if (group !== "virtual" && clip(excerpt.leads, random)) unknown.push("t");
    writeExample(excerpt, spoilt, unknown, bytes);
    writeSync(file, bytes);
  }
  closeSync(file);
}
