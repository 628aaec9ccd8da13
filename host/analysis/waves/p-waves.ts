// Finds none, one or several P waves in each cycle of a strip, against the patient's mean P.

import { median } from "../statistics.js";
import { likeliestStates } from "../switching.js";
import { type Family, meanBeat } from "./families.js";
import { expand } from "./hermite.js";
import { type Cycle, freeP, LEAD, type MeanP, tiedP } from "./mean-p.js";
import { argMax, detrended, dot, project, samplesIn } from "./samples.js";
import type { Strip } from "./strip.js";
import type { Ventricles } from "./ventricles.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

export interface Atria {
  readonly mean: MeanP;
  /** For each of the strip's peaks, the centres of the P waves since the beat before, in order. */
  readonly centres: readonly (readonly number[])[];
  /** For each peak, whether the last of those waves can have caused it. */
  readonly conducts: readonly boolean[];
}

/** The atria cannot beat again sooner, short of fibrillating. */
const REFRACTORY = samplesIn(150);
const FLUTTER_CYCLE = samplesIn(280);
const SLOT = samplesIn(24);


export function cyclesOf({ start }: Strip, { complexes }: Ventricles): Cycle[] {
  return complexes.map(({ onset }, at) => {
    const before = complexes[at - 1];
    if (!before) return { from: Math.max(start, onset - LEAD.most), clear: Math.max(start, onset - LEAD.most), onset };
    const from = before.tPeak + samplesIn(T("tail", 40)) || before.end + samplesIn(100);
    return { from, clear: before.tEnd || from, onset };
  });
}

class Matcher {
  readonly x: Float32Array;

  constructor(readonly p: MeanP, { atrial }: Ventricles) {
    this.x = project(atrial, p.direction);
  }

  /** The answer of the mean P's kernel, as a share of its answer to the mean P. */
  share(centre: number, x = this.x): number {
    return dot(this.p.kernel, x, centre - this.p.basis.half) / this.p.size;
  }

  /** Shchepetov's weight: the correlation of a wave's expansion with the mean P's. */
  likeness(centre: number, x = this.x): number {
    return (this.share(centre, x) * this.p.size) / Math.hypot(...expand(this.p.basis, x, centre));
  }

  /** The places from `from` to `to` with a wave like the mean P and at least `least` of its size. */
  search(from: number, to: number, least: number, x = this.x): number[] {
    const found: { centre: number; share: number }[] = [];
    let [before, here] = [Infinity, this.share(Math.ceil(from) - 2, x)];
    for (let at = Math.ceil(from) - 2; at <= to; at += 2) {
      const after = this.share(at + 2, x);
      if (here > least && here < T("big", 2.2) && here > before && here >= after) {
        const centre = argMax(at - 1, at + 1, (near) => this.share(near, x));
        if (this.likeness(centre, x) > T("like", 0.8)) found.push({ centre, share: here });
      }
      before = here;
      here = after;
    }
    return found.sort((a, b) => b.share - a.share).map((wave) => wave.centre);
  }

  /** For each of a family's cycles, the wave at `lead` before its QRS, or `NaN`. */
  follow(cycles: readonly Cycle[], lead: number): number[] {
    const spread = this.p.noise / this.p.size;
    const expected = cycles.map((cycle) => Math.round(cycle.onset) - lead);
    const centres = expected.map((place) =>
      argMax(place - SLOT, place + SLOT, (at) => this.share(at) - (spread * (at - place) / T("jit", 1.5)) ** 2 / 2 - 0.002 * (at - place) ** 2),
    );
    const evidence = centres.map((centre, at) =>
      centre < cycles[at].from ? 0 : (Math.min(this.share(centre), 1.5) - T("half", 0.45)) / Math.max(spread, T("spr", 0.15)) ** 2,
    );
    const states = likeliestStates(evidence, T("sw", 8));
    return centres.map((centre, at) => (states[at] && centre >= cycles[at].from ? centre : Number.NaN));
  }
}

/** `remembered` stands in when the strip has too few beats to learn from. */
export function findAtria(strip: Strip, families: readonly Family[], ventricles: Ventricles, remembered?: MeanP): Atria | undefined {
  const cycles = cyclesOf(strip, ventricles);
  const cyclesIn = (family: Family): Cycle[] => family.members.map((beat) => cycles[beat]);
  const tied = families.map((family) => tiedP(ventricles, cyclesIn(family), remembered));
  const best = tied.filter((p) => p !== undefined).sort((a, b) => b.significance - a.significance)[0];
  const mean = best ?? freeP(ventricles, cycles) ?? (cycles.length < 6 ? remembered : undefined);
  if (!mean) return undefined;
  const matcher = new Matcher(mean, ventricles);
  const spread = mean.noise / mean.size;
  const centres = cycles.map((): number[] => []);
  const add = (beat: number, centre: number): void => {
    const isApart = centres[beat].every((other) => Math.abs(other - centre) >= REFRACTORY);
    if (isApart && centre + mean.onset >= strip.start) centres[beat].push(centre);
  };
  for (const [at, family] of families.entries()) {
    const own = cyclesIn(family);
    const lead = tied[at]?.lead ?? mean.lead;
    if (lead === undefined) continue;
    const leads = [lead];
    if (tied[at]) {
      const room = Math.min(Math.floor(median(own.map((cycle) => cycle.onset - cycle.from))), samplesIn(1000));
      const before = room + samplesIn(140);
      const cycle = meanBeat(ventricles.atrial, own.map((cycle) => Math.round(cycle.onset)), before, samplesIn(140));
      const x = project(cycle, mean.direction);
      const reach = samplesIn(T("xr", 100));
      const waveAt = (at: number) => cycle.map((samples) => detrended(samples, at - reach, 2 * reach + 1));
      const unlikeness = (centre: number): number => {
        const [a, b] = [waveAt(centre), waveAt(before - lead)];
        const sum = (u: Float32Array[], v: Float32Array[]) => u.reduce((s, w, i) => s + dot(w, v[i]), 0);
        return 1 - (2 * sum(a, b)) / (sum(a, a) + sum(b, b));
      };
      const least = Math.max(T("ex", 0.6), (3 * spread) / Math.sqrt(own.length));
      const rr = median(family.members.map((beat) => cycles[beat].onset - cycles[beat - 1]?.onset));
      for (const centre of matcher.search(before - room, before - lead - REFRACTORY, least, x)) {
        const spacing = before - centre - lead;
        const parts = Math.round(rr / spacing);
        if (parts > 1 && Math.abs((parts * spacing) / rr - 1) < T("even", 0.12) && unlikeness(centre) < T("unl", 0.2) + (T("unlN", 12) * spread * spread) / own.length) leads.push(before - centre);
      }
    }
    for (const lead of leads)
      for (const [member, centre] of matcher.follow(own, lead).entries()) add(family.members[member], centre);
  }
  const least = Math.max(T("ex", 0.6), T("z", 4.5) * spread);
  for (const [beat, { from, clear, onset }] of cycles.entries()) {
    for (const centre of matcher.search(from, onset - LEAD.least, least)) {
      if (centres[beat].some((other) => Math.abs(other - centre) < REFRACTORY)) continue;
      const delay = centre - Math.round(clear);
      const echoes = delay > samplesIn(240) ? [] : cycles.flatMap((cycle, other) => {
        const place = Math.round(cycle.clear) + delay;
        const isFree = other !== beat && place < cycle.onset - samplesIn(T("ech", 240));
        return isFree ? matcher.share(place) : [];
      });
      const echo = echoes.length >= 3 ? Math.max(median(echoes), 0) : 0;
      if (matcher.share(centre) - echo > least) add(beat, centre);
    }
    if (centres[beat].length > 0 || !tied[0] || !families[0].members.includes(beat)) continue;
    // A beat of the usual shape without the usual P wave may have an ectopic one, of any shape.
    const first = Math.ceil(Math.max(clear, onset - samplesIn(240)));
    const bump = (at: number): number => Math.abs(expand(mean.basis, matcher.x, at)[0]) / mean.size;
    const centre = argMax(first, onset - LEAD.least, bump);
    if (centre > first && bump(centre) > Math.max(T("ect", 0.4), T("z2", 3) * spread)) add(beat, centre);
  }
  for (const list of centres) list.sort((a, b) => a - b);
  const fluttering = centres.filter((list) => list.length > 1 && list[list.length - 1] - list[list.length - 2] < FLUTTER_CYCLE);
  const conducts = ventricles.complexes.map(({ onset, end }) => end - onset < samplesIn(120));
  for (const [at, { members }] of families.entries())
    if (tied[at] || (mean.lead !== undefined && members.length < 3)) for (const beat of members) conducts[beat] = true;
  return { mean, centres, conducts: 2 * fluttering.length > centres.length ? [] : conducts };
}
