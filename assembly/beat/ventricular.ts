// The evidence that a beat is ventricular: it is unlike the normal beat, and also wide or early.
// Each weight is the evidence for an octave of its trait, in sixteenths of a nat.

import { clamp } from "../dsp/math";
import { FINE_BITS, FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import { leads } from "../settings";
import * as clutter from "./clutter";
import { normal } from "./normal";
import * as rhythm from "./rhythm";
import { Template } from "./templates";
import { Traits } from "./traits";

/** What the evidence must outweigh: less for one lead, which shows less of a difference in shape. */
const DOUBT = 1400;
const ONE_LEAD_DOUBT = 1170;
/** A template's verdict is the mean of its beats' evidence, each within four nats. */
export const MAX_VERDICT = 1024;

/** Unlikeness counts from a correlation of 0.93 down to one of 0.5. */
const UNLIKE_WEIGHT = 10;
const ALIKE = -768;
const UTTERLY_UNLIKE = -108;
/** It counts for more as the beat stands clear of its flanks, from 2 octaves to 4.5. */
const MIN_CLARITY = 32;
const MAX_CLARITY = 72;
const NO_CLARITY = 8;

const BLUNT_WEIGHT = 14;
const BLUNTER_WEIGHT = 5;
const WIDER_WEIGHT = 10;

const EARLY_WEIGHT = 62;
const MAX_EARLINESS = 64;
/** A focus that fires early is still itself when one of its beats comes late. */
const EARLY_HABIT_WEIGHT = 64;
const MAX_EARLY_HABIT = 112;
/** The compensatory pause. It means nothing in an irregular rhythm. */
const PAUSE_WEIGHT = 200;
const MAX_PAUSE = 96;
const P_WAVE_WEIGHT = 4;
const MAX_P_WAVE = 384;
/** A shape that keeps following a clear P wave is conducted, however wide: a bundle-branch block. */
const CONDUCTED_WEIGHT = 32;
const CLEAR_P_WAVE = 128;

/** Noise makes odd shapes, and a shape that is as common as the normal one is likelier conducted. */
const CLUTTER_WEIGHT = 4;
const CLUTTER_FROM = -1024;
const COMMON_WEIGHT = 10;
const COMMON_FROM = -512;
/** The verdict on the nearest template, in sixteenths. */
const KIN_WEIGHT = 13;

function shapeEvidence(beat: Traits, template: Template, unlikeness: i32, clarity: i32): i32 {
  const difference = min(unlikeness, UTTERLY_UNLIKE) - ALIKE;
  const trust = clamp(clarity, MIN_CLARITY, MAX_CLARITY) - NO_CLARITY;
  return (
    ((UNLIKE_WEIGHT * difference * trust) >> 5) +
    BLUNT_WEIGHT * (beat.bluntness + template.bluntness) +
    BLUNTER_WEIGHT * (template.bluntness - normal.bluntness) +
    WIDER_WEIGHT * (template.width - normal.width)
  );
}

function timingEvidence(beat: Traits, template: Template): i32 {
  const pause = (clamp(rhythm.lateness, 0, MAX_PAUSE) * rhythm.regularity()) / FINE_OCTAVE;
  return (
    EARLY_WEIGHT * clamp(beat.earliness, 0, MAX_EARLINESS) +
    EARLY_HABIT_WEIGHT * clamp(template.earliness - normal.earliness, 0, MAX_EARLY_HABIT) +
    PAUSE_WEIGHT * pause -
    P_WAVE_WEIGHT * clamp(template.pWave, -MAX_P_WAVE, MAX_P_WAVE) -
    CONDUCTED_WEIGHT * clamp(min(beat.pWave, template.pWave) - CLEAR_P_WAVE, 0, MAX_P_WAVE)
  );
}

/**
 * Above zero for a ventricular beat; 256 is a nat. `unlikeness` is to the normal template, `clarity`
 * the narrow response over its flanks', and `kin` the verdict on the template that it is nearest.
 */
export function ventricularEvidence(
  beat: Traits,
  template: Template,
  unlikeness: i32,
  clarity: i32,
  kin: i32,
): i32 {
  const commonness = fineOctaves(template.share) - fineOctaves(normal.share);
  const context =
    KIN_WEIGHT * kin -
    CLUTTER_WEIGHT * max(clutter.narrow - CLUTTER_FROM, 0) -
    COMMON_WEIGHT * max(commonness - COMMON_FROM, 0);
  const sum =
    shapeEvidence(beat, template, unlikeness, clarity) + timingEvidence(beat, template) + context;
  return (sum >> FINE_BITS) - (leads === 1 ? ONE_LEAD_DOUBT : DOUBT);
}
