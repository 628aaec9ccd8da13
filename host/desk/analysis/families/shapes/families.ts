// Gathers the clusters of every stretch into the families of the whole record.

import { clamp } from "../../../../base/numbers.js";
import { CENTRE, MEAN_LENGTH } from "./clusters.js";
import type { Leads, Weights } from "./stretch.js";
import { Template } from "./template.js";

/** Each array has an entry for each beat. */
export interface Families {
  /** The beat's family, from 1 for the commonest, or 0 if no lead showed it. */
  readonly numbers: Uint8Array;
  /** How far it is from its family's mean QRS, from 0 to 2. Over a tenth is a poor fit. */
  readonly distances: Float32Array;
  /** From the beat's time to where it lines up with the rest of its family. */
  readonly shiftSeconds: Float32Array;
}

/** Where a cluster has gone. It is settled by `finish`. */
export interface Membership {
  number: number;
  distance: number;
  /** In samples. */
  slip: number;
}

interface Family {
  beats: number;
  readonly mean: Leads;
  template: Template;
  /** For each lead, the beats that showed in it. */
  readonly counts: number[];
  readonly weights: Weights;
  readonly memberships: Membership[];
}

const SAME_SHAPE = 0.1;
/** As many as a reader will look through. Past that, the rarest joins its nearest. */
const MAX_FAMILIES = 24;
/** More are kept on the way, since a shape that is rare at first may become common. */
const MAX_GROWING = 40;

export class FamilyGathering {
  private readonly families: Family[] = [];

  /** `beats` is how many of the cluster's members count. */
  add(mean: Leads, beats: number, weights: Weights): Membership {
    const membership = { number: 0, distance: 0, slip: 0 };
    if (beats === 0) return membership;
    const counts = weights.map((weight) => (weight > 0 ? beats : 0));
    const copy = mean.map((lead) => lead.slice());
    const template = new Template(mean, CENTRE);
    const family = { beats, mean: copy, template, counts, weights, memberships: [membership] };
    if (!this.join(family, SAME_SHAPE)) this.families.push(family);
    this.keep(MAX_GROWING);
    return membership;
  }

  finish(): void {
    this.keep(MAX_FAMILIES);
    this.families.sort((a, b) => b.beats - a.beats);
    for (const [at, { memberships }] of this.families.entries())
      for (const membership of memberships) membership.number = at + 1;
  }

  private keep(count: number): void {
    this.families.sort((a, b) => b.beats - a.beats);
    for (const rarest of this.families.splice(count)) this.join(rarest, Infinity);
  }

  /** Adds `family` to the commonest that is the same, or else to the nearest within `limit`. */
  private join(family: Family, limit: number): boolean {
    let known: Family | undefined;
    let nearest = { place: CENTRE, distance: limit };
    for (const other of this.families) {
      const shared = family.weights.map((weight, lead) => (other.counts[lead] > 0 ? weight : 0));
      const match = other.template.search(family.mean, CENTRE, shared);
      if (match.distance < nearest.distance) [known, nearest] = [other, match];
      if (match.distance < SAME_SHAPE) break;
    }
    if (!known) return false;
    const slip = nearest.place - CENTRE;
    known.beats += family.beats;
    for (const membership of family.memberships) {
      membership.slip += slip;
      membership.distance += nearest.distance;
      known.memberships.push(membership);
    }
    if (nearest.distance >= SAME_SHAPE) return true;
    for (const [lead, samples] of family.mean.entries()) {
      known.counts[lead] += family.counts[lead];
      const share = family.counts[lead] / (known.counts[lead] || 1);
      const mean = known.mean[lead];
      for (let at = 0; at < MEAN_LENGTH; at++)
        mean[at] += share * (samples[clamp(at + slip, 0, MEAN_LENGTH - 1)] - mean[at]);
    }
    known.template = new Template(known.mean, CENTRE);
    return true;
  }
}
