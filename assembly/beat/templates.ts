// The QRS shapes that this patient has shown, and how well the stretch in hand fits each.

import { MAX_LEADS } from "../contract/signal";
import { Shorts, Table } from "../dsp/arrays";
import { fineOctaves, OCTAVE, octaves } from "../dsp/octaves";
import { DETECTOR, DETECTOR_BYTES } from "../dsp/shared";
import { leads } from "../settings";
import { weights } from "./quality";
import * as stretch from "./stretch";
import { MAX_SHIFT_PERIODS, TAP_PERIODS, TAPS } from "./stretch";
import { Traits } from "./traits";

export const TEMPLATES = 8;
/** A template is the mean of its first beats, and then a running mean of this many. */
export const MEMORY_BEATS = 8;
/** With a misfit this small, no other template is tried. */
const SURE_FIT = 64;
const NO_FIT = -2 * OCTAVE;

/** The beats of one shape: their mean rises, and their mean traits. */
@unmanaged
export class Template extends Traits {
  index: i32;
  /** Its beats so far, up to `MEMORY_BEATS`; 0 for a free place. */
  count: i32;
  /** Its share of the recent beats. */
  share: i32;
  /** The mean evidence that its beats are ventricular: see `ventricular.ts`. */
  verdict: i32;
  /** Where its R peak was last found. */
  peakLead: i32;
  peakTap: i32;

  /** How many beats its means are over. */
  @inline get memory(): i32 {
    return min(this.count, MEMORY_BEATS);
  }

  @inline rises(lead: i32): Shorts {
    return waves.from((this.index * MAX_LEADS + lead) * TAPS);
  }
}

const table = changetype<Table<Template>>(memory.data(TEMPLATES * offsetof<Template>(), 4));
if (TEMPLATES * MAX_LEADS * TAPS * 2 > DETECTOR_BYTES) ERROR("The templates do not fit");
const waves = changetype<Shorts>(DETECTOR);

/** What `search` found. */
export let best = table.get(0);
export let bestFit = 0;
export let bestShift = 0;
/** The shift that `align` chose. */
let shift = 0;

export function get(index: i32): Template {
  return table.get(index);
}

export function reset(): void {
  table.clear(TEMPLATES);
  for (let index = 0; index < TEMPLATES; index++) get(index).index = index;
  best = get(0);
}

/** The squared errors of eight taps. The offsets are those of two periods, and of one tap. */
function errorsOf(rises: usize, model: usize): i32 {
  const a = <i32>load<i16>(rises) - load<i16>(model);
  const b = <i32>load<i16>(rises, 4) - load<i16>(model, 2);
  const c = <i32>load<i16>(rises, 8) - load<i16>(model, 4);
  const d = <i32>load<i16>(rises, 12) - load<i16>(model, 6);
  const e = <i32>load<i16>(rises, 16) - load<i16>(model, 8);
  const f = <i32>load<i16>(rises, 20) - load<i16>(model, 10);
  const g = <i32>load<i16>(rises, 24) - load<i16>(model, 12);
  const h = <i32>load<i16>(rises, 28) - load<i16>(model, 14);
  return a * a + b * b + c * c + d * d + e * e + f * f + g * g + h * h;
}

function misfitAt(template: Template, offset: i32): i64 {
  let total: i64 = 0;
  for (let lead = 0; lead < leads; lead++) {
    const rises = inline.always(stretch.rises(lead, offset));
    const model = template.rises(lead);
    rises.confine(TAPS * TAP_PERIODS);
    model.confine(TAPS);
    let sum = 0;
    for (let tap = 0; tap < TAPS; tap += 8)
      sum += errorsOf(
        changetype<usize>(rises.from(tap * TAP_PERIODS)),
        changetype<usize>(model.from(tap)),
      );
    total += <i64>sum * (weights.get(lead) * weights.get(lead));
  }
  return total;
}

/** Slides a template along the stretch while it fits better, and returns the energy of the misfit. */
function align(template: Template): i64 {
  let misfit = misfitAt(template, 0);
  shift = 0;
  for (let step = 1; step >= -1 && shift === 0; step -= 2) {
    while (abs(shift) < MAX_SHIFT_PERIODS) {
      const trial = misfitAt(template, shift + step);
      if (trial >= misfit) break;
      misfit = trial;
      shift += step;
    }
  }
  return misfit;
}

/** Finds the best template of `minCount` beats or more. A fit is the log of energy over misfit. */
export function search(minCount: i32): void {
  bestFit = NO_FIT;
  bestShift = 0;
  const energy = octaves(stretch.energy);
  const first = best.index;
  for (let tried = 0; tried < TEMPLATES && bestFit < SURE_FIT; tried++) {
    const template = get((first + tried) & (TEMPLATES - 1));
    if (template.count < minCount) continue;
    const fit = energy - octaves(align(template));
    if (fit <= bestFit) continue;
    best = template;
    bestFit = fit;
    bestShift = shift;
  }
}

/** Counts the stretch in hand as one more beat of a template. */
export function blend(template: Template, offset: i32): void {
  template.count = min(template.count + 1, MEMORY_BEATS);
  const gain = 256 / template.memory;
  for (let lead = 0; lead < leads; lead++) {
    // A dead lead's shape is kept for its return.
    if (weights.get(lead) === 0 && template.count > 1) continue;
    const rises = stretch.rises(lead, offset);
    const model = template.rises(lead);
    for (let tap = 0; tap < TAPS; tap++) {
      const old = model.get(tap);
      model.set(tap, old + (((rises.get(tap * TAP_PERIODS) - old) * gain + 128) >> 8));
    }
  }
}

/** Energies are cut to this many bits, so that two can be multiplied. */
const ENERGY_BITS = 30;

/**
 * How unlike a template the stretch is, whatever their sizes: the logarithm of 1 − r², in fine
 * steps, where r is their correlation. It is 0 at most, for shapes that have nothing in common.
 */
export function unlikeness(template: Template): i32 {
  let model: i64 = 0;
  for (let lead = 0; lead < leads; lead++)
    model += stretch.weightedSquares(template.rises(lead), 1, lead);
  const cut = max(64 - ENERGY_BITS - clz(model | stretch.energy), 0);
  const common = max(stretch.energy + model - align(template), 0) >> (cut + 1);
  const product = (stretch.energy >> cut) * (model >> cut);
  return fineOctaves(product - common * common) - fineOctaves(product);
}
