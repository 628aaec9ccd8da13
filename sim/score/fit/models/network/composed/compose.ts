// Lays a patient's own waves out in a made-up rhythm, whose labels are then exact.

import { SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../../../host/base/numbers.js";
import type { Random } from "../../../../../../host/base/random.js";
import type { Span } from "../../../../../../host/card/events.js";
import { lengthOf, SpanSet } from "../../../../../../host/desk/analysis/spans.js";
import { ALWAYS, between, type KnownBeat, Labels } from "../labels.js";
import { type Oscillation, oscillation, wander } from "../oscillation.js";
import { addSpikes } from "../spikes.js";
import { type Excerpt, WINDOW_PERIODS } from "../window.js";
import { broadened, type Donor, type Donors, drawnDonor } from "./donors.js";
import { type Rhythm, randomRhythm } from "./rhythm.js";

const SPAN = between(-2.5, WINDOW_PERIODS / SLOW_RATE_HZ + 0.5);
const DRAWN_SHARE = 0.08;
/** The edges of a wave are gentle, so a little more is cut out than they enclose. */
const SKIRT_SECONDS = 0.016;
/** A shorter spell cannot be told from a few early beats. */
const LEAST_ATRIAL_SECONDS = 3;

type Leads = readonly Float32Array[];

/**
 * Adds the part of a donor between two of its times, with its ends at zero and its R peak at `seconds`.
 * What follows the QRS is shortened by `squeeze`.
 */
function paste(
  leads: Leads,
  donor: Donor,
  [from, to]: readonly number[],
  seconds: number,
  gains: readonly number[],
  squeeze = 1,
): void {
  const { qrsEnd } = donor.edges;
  for (const [lead, mv] of leads.entries()) {
    const [first, last] = [donor.millivolts(lead, from), donor.millivolts(lead, to)];
    for (let at = Math.max(Math.ceil((seconds + from) * SLOW_RATE_HZ), 0); at < mv.length; at++) {
      const since = at / SLOW_RATE_HZ - seconds;
      const time = since > qrsEnd ? qrsEnd + (since - qrsEnd) / squeeze : since;
      if (!(time <= to)) break;
      const line = first + ((last - first) * (time - from)) / (to - from);
      mv[at] += gains[lead] * (donor.millivolts(lead, time) - line);
    }
  }
}

function addWave(leads: Leads, span: Span, wave: Oscillation, mv: number, random: Random): void {
  for (const [lead, samples] of leads.entries()) {
    const own = oscillation(samples.length, wave, random);
    const size = mv * (lead > 0 ? random.logUniform(0.3, 1.3) : 1);
    for (let at = 0; at < samples.length; at++) {
      const seconds = at / SLOW_RATE_HZ;
      const inside = Math.min(seconds - span.startSeconds, span.endSeconds - seconds);
      samples[at] += clamp(inside / 0.1, 0, 1) * size * own[at];
    }
  }
}

function addAtria(
  leads: Leads,
  rhythm: Rhythm,
  own: readonly Donor[],
  labels: Labels,
  random: Random,
): void {
  const gainsOf = (least: number, most: number): number[] =>
    leads.map(() => random.uniform(least, most));
  const gains = { sinus: gainsOf(0.8, 1.5), paced: gainsOf(0.4, 1), ectopic: gainsOf(-1.2, 1.2) };
  for (const { seconds, origin } of rhythm.atrialBeats) {
    if (origin === "hidden") continue;
    const donor = random.pick(own);
    const { pOnset, pEnd, qrsOnset } = donor.edges;
    const part = [pOnset - SKIRT_SECONDS, Math.min(pEnd + SKIRT_SECONDS, qrsOnset)];
    if (!(pEnd > pOnset)) continue;
    paste(leads, donor, part, seconds - pOnset, gains[origin]);
    labels.mark("p", "yes", between(seconds, seconds + pEnd - pOnset));
  }
  const unseen: Span[] = rhythm.ventricles.filter(({ kind }) => /tachy|fibrill/.test(kind));
  for (const phase of rhythm.atria) {
    if (phase.kind === "flutter") {
      const wave = {
        hz: 1 / rhythm.flutterSeconds,
        unrest: 0.003,
        sharpness: random.uniform(0.2, 0.65),
      };
      addWave(leads, phase, wave, random.logUniform(0.035, 0.17), random);
    } else if (phase.kind === "fibrillation") {
      const [hz, mv] = [random.uniform(4.5, 8.5), random.logUniform(0.008, 0.08)];
      addWave(leads, phase, { hz, unrest: random.uniform(0.12, 0.3), sharpness: 0.35 }, mv, random);
      // Faint waves under a rhythm that the ventricles keep by themselves show nothing.
      if (mv < 0.03) unseen.push(...rhythm.ventricles.filter(({ kind }) => kind !== "conducted"));
      addWave(leads, phase, { hz: 1.2 * hz, unrest: 0.3, sharpness: 0.2 }, 0.4 * mv, random);
    } else continue;
    const seen = new SpanSet([phase]).without(new SpanSet(unseen));
    labels.mark("atrial", "unknown", phase);
    if (lengthOf(phase) >= LEAST_ATRIAL_SECONDS) labels.markAtria(phase.kind, ...seen.spans);
  }
}

function addVentricles(
  leads: Leads,
  { beats, ventricles }: Rhythm,
  own: readonly Donor[],
  foreign: () => Donor,
  random: Random,
): KnownBeat[] {
  const [focus, second, paced] = [foreign(), foreign(), foreign()];
  const [one, other, third] = [0, 1, 2].map(() => {
    const size = random.logUniform(0.6, 1.5);
    return leads.map(() => size * random.pick([1, -1]) * random.uniform(0.7, 1.3));
  });
  // The conducted beats may be far smaller than the others.
  const hasOthers = beats.some(({ kind }) => kind === "V" || kind === "/");
  const small = hasOthers && random.uniform() < 0.15 ? random.logUniform(0.15, 0.6) : 1;
  // A polymorphic tachycardia turns from one shape to another and back, in so many radians a second.
  const twist = random.pick([0, 0, random.uniform(1, 4)]);
  const breath = wander(beats.length + 1, 3, random);
  const known = beats.map(({ seconds, kind }, at): KnownBeat => {
    const donor = kind === "V" ? focus : kind === "/" ? paced : random.pick(own);
    const rr = Math.min(seconds - beats[at - 1]?.seconds || 1, 1.3);
    const put = (which: Donor, gains: readonly number[], share: number): number => {
      const { qrsOnset, qrsEnd, tEnd } = which.edges;
      const squeeze = clamp((0.42 * Math.sqrt(rr) - qrsEnd) / (tEnd - qrsEnd) || 1, 0.45, 1);
      const part = [qrsOnset - SKIRT_SECONDS, (tEnd || qrsEnd) + SKIRT_SECONDS];
      const scaled = gains.map((gain) => gain * share * (1 + 0.05 * breath[at]));
      paste(leads, which, part, seconds, scaled, squeeze);
      return qrsEnd + squeeze * (tEnd - qrsEnd);
    };
    const isTwisting = kind === "V" && twist > 0;
    if (isTwisting) put(second, other, Math.sin(twist * seconds));
    const gains = kind === "V" ? one : kind === "/" ? third : leads.map(() => small);
    const tEnd = put(donor, gains, isTwisting ? Math.cos(twist * seconds) : 1);
    const edges = { ...donor.edges, pOnset: Number.NaN, pEnd: Number.NaN, tEnd };
    return { seconds, kind, followsOn: true, edges: isTwisting ? undefined : edges };
  });
  for (const phase of ventricles.filter(({ kind }) => kind === "fibrillation")) {
    const [hz, mv] = [random.uniform(3.4, 7), random.logUniform(0.12, 1)];
    addWave(
      leads,
      phase,
      { hz, unrest: random.logUniform(hz < 4.3 ? 0.1 : 0.02, 0.25), sharpness: 0.2 },
      mv,
      random,
    );
    addWave(
      leads,
      phase,
      { hz: 1.3 * hz, unrest: 0.3, sharpness: 0.2 },
      random.uniform(0, 0.4) * mv,
      random,
    );
  }
  return known;
}

export function composedExcerpt(donors: Donors, random: Random): Excerpt {
  const isDrawn = random.uniform() < DRAWN_SHARE;
  const own = isDrawn ? [drawnDonor(false, random)] : random.pick(donors.normal);
  const foreign = (): Donor => {
    if (isDrawn || random.uniform() < 2 * DRAWN_SHARE) return drawnDonor(true, random);
    const isReal = random.uniform() < 0.6;
    const donor = random.pick(random.pick(isReal ? donors.ventricular : donors.normal));
    return isReal ? donor : broadened(donor, random);
  };
  const leads = Array.from({ length: own[0].leadCount }, () => new Float32Array(WINDOW_PERIODS));
  const rhythm = randomRhythm(SPAN, random);
  const labels = new Labels();
  labels.deny(ALWAYS, "beat", "p", "spike", "atrial", "tachycardia", "fibrillation", "unreadable");
  addAtria(leads, rhythm, own, labels, random);
  const beats = addVentricles(leads, rhythm, own, foreign, random);
  labels.markBeats(beats);
  labels.markRuns(beats);
  for (const phase of rhythm.ventricles) {
    if (phase.kind !== "fibrillation") continue;
    labels.markFibrillation(phase);
    for (const output of ["qrs", "t"] as const) labels.mark(output, "unknown", phase);
  }

  const isErased = random.uniform() < 0.4;
  const latency = random.uniform(0, 0.03);
  const ventricular = beats.flatMap(({ seconds, kind, edges }) =>
    kind === "/" ? seconds + Number(edges?.qrsOnset) - latency : [],
  );
  const atrial = rhythm.atrialBeats.flatMap(({ seconds, origin }) =>
    origin === "paced" ? seconds - latency : [],
  );
  const pulses = [
    [...atrial, ...rhythm.lostAtrialPulses.map((at) => at - latency)],
    [...ventricular, ...rhythm.lostPulses],
  ].flatMap((times) => addSpikes(leads, times, isErased, labels, random));
  // The cuts have their patient's noise, so the line between them must not be cleaner.
  const floorMv = isDrawn ? random.logUniform(0.0005, 0.01) : random.logUniform(0.003, 0.012);
  for (const mv of leads) {
    const slow = wander(mv.length, 12, random);
    for (let at = 0; at < mv.length; at++)
      mv[at] += floorMv * (random.uniform(-1.5, 1.5) + 0.6 * slow[at]);
  }
  return { leads, pulses, labels, startSeconds: 0, speed: 1 };
}
