// Which template is the patient's normal beat: the one that is common, on time and narrow.

import { FINE_BITS, FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import * as templates from "./templates";
import { TEMPLATES, Template } from "./templates";

/** Shares fade by 1/128 a beat, so they stay below 2^19. */
const SHARE_SHIFT = 7;
const BEAT_SHARE = 4096;
/** What an octave of each trait counts against a template, where an octave of share counts 16. */
const EARLY_COST = 64;
const BLUNT_COST = 24;
const WIDE_COST = 24;
/** A QRS earns nothing by being sharper, or narrower than 80 ms: that is how spikes look. */
const SHARPEST = -64;
const NARROWEST = 1106;
/** The template in office keeps it against a rival that is only a little better. */
const TENURE = 1024;

export let normal = templates.get(0);

export function reset(): void {
  normal = templates.get(0);
}

function isEligible(template: Template): bool {
  return template.count > 0 && template.paced < FINE_OCTAVE / 2;
}

function normality(template: Template): i32 {
  if (!isEligible(template)) return i32.MIN_VALUE;
  return (
    (fineOctaves(template.share) << FINE_BITS) -
    max(template.earliness, 0) * EARLY_COST -
    max(template.bluntness, SHARPEST) * BLUNT_COST -
    max(template.width, NARROWEST) * WIDE_COST +
    (template === normal ? TENURE : 0)
  );
}

/** The least used template, emptied for a new shape. */
export function vacancy(): Template {
  let spare = templates.get((normal.index + (normal.count > 0 ? 1 : 0)) & (TEMPLATES - 1));
  for (let index = 0; index < TEMPLATES; index++) {
    const template = templates.get(index);
    if (template !== normal && template.share < spare.share) spare = template;
  }
  spare.count = 0;
  spare.share = 0;
  return spare;
}

/**
 * Gives a template its share for one more beat, and chooses again. There is no election during a
 * ventricular tachycardia, and the normal beat loses nothing by its absence.
 */
export function elect(winner: Template, isInTachycardia: bool): void {
  for (let index = 0; index < TEMPLATES; index++) {
    const template = templates.get(index);
    if (!isInTachycardia || template !== normal || template === winner)
      template.share -= template.share >> SHARE_SHIFT;
  }
  winner.share += BEAT_SHARE;
  if (isInTachycardia) return;
  let best = normality(normal);
  let chosen = normal;
  for (let index = 0; index < TEMPLATES; index++) {
    const template = templates.get(index);
    const value = normality(template);
    if (value <= best) continue;
    best = value;
    chosen = template;
  }
  normal = chosen;
}
