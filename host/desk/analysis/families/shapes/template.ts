// A QRS to match others against.

import { periodsOf } from "../../../../card/notes.js";
import { cut, type Window } from "./cuts.js";
import type { Leads, Weights } from "./stretch.js";

/** Every other sample is enough behind the low-pass. */
export const QRS: Window = { from: -periodsOf(96), step: 2, length: 25 };
/** How far from where it is expected a QRS may be matched. */
const MAX_SLIP = periodsOf(48);
const COARSE_STEP = 4;

export interface Match {
  readonly place: number;
  /** From 0 to 2. A tenth is a correlation of 0.9, or one beat being 1.6 times the other. */
  readonly distance: number;
  readonly correlation: number;
}

const scratch = new Float32Array(3 * QRS.length);

export class Template {
  private readonly samples: Float32Array;

  constructor(leads: Leads, place: number) {
    this.samples = cut(leads, place, QRS);
  }

  /** Moves `share` of the way to another QRS, in the leads that are on. */
  learn(leads: Leads, place: number, weights: Weights, share: number): void {
    const { samples } = this;
    cut(leads, place, QRS, scratch);
    for (let lead = 0; lead < leads.length; lead++) {
      if (weights[lead] === 0) continue;
      for (let at = lead * QRS.length; at < (lead + 1) * QRS.length; at++)
        samples[at] += share * (scratch[at] - samples[at]);
    }
  }

  /** Climbs from `near` to the nearest best fit. */
  match(leads: Leads, near: number, weights: Weights, reach = MAX_SLIP): Match {
    let place = near;
    let best = this.overlap(leads, place, weights);
    for (let step = 1; step >= -1 && place === near; step -= 2) {
      while (Math.abs(place - near) < reach) {
        const next = this.overlap(leads, place + step, weights);
        if (next <= best) break;
        best = next;
        place += step;
      }
    }
    const [own, other] = this.energies(leads, place, weights);
    const distance = own + other > 0 ? 1 - (2 * best) / (own + other) : 1;
    return { place, distance, correlation: best / Math.sqrt(own * other) || 0 };
  }

  /** The best fit of all, though it be on another wave of the QRS. */
  search(leads: Leads, near: number, weights: Weights): Match {
    let start = near;
    for (let at = near - MAX_SLIP, best = -Infinity; at <= near + MAX_SLIP; at += COARSE_STEP) {
      const overlap = this.overlap(leads, at, weights);
      if (overlap > best) [start, best] = [at, overlap];
    }
    return this.match(leads, start, weights, COARSE_STEP);
  }

  /** The template is level, so the other's baseline drops out. */
  private overlap(leads: Leads, place: number, weights: Weights): number {
    const { samples } = this;
    const { from, step, length } = QRS;
    let sum = 0;
    for (let lead = 0; lead < leads.length; lead++) {
      const x = leads[lead];
      let part = 0;
      for (let at = 0; at < length; at++)
        part += samples[lead * length + at] * x[place + from + step * at];
      sum += weights[lead] * part;
    }
    return sum;
  }

  private energies(leads: Leads, place: number, weights: Weights): [number, number] {
    const { samples } = this;
    const { from, step, length } = QRS;
    let own = 0;
    let other = 0;
    for (let lead = 0; lead < leads.length; lead++) {
      const x = leads[lead];
      let mine = 0;
      let sum = 0;
      let moment = 0;
      let squares = 0;
      for (let at = 0; at < length; at++) {
        const value = x[place + from + step * at];
        mine += samples[lead * length + at] ** 2;
        sum += value;
        moment += (at - (length - 1) / 2) * value;
        squares += value * value;
      }
      const line = (sum * sum + (12 * moment * moment) / (length * length - 1)) / length;
      own += weights[lead] * mine;
      other += weights[lead] * Math.max(squares - line, 0);
    }
    return [own, other];
  }
}
