// The evidence that a beat is ventricular: it is unlike the normal beat, and also wide or early.
// A small network weighs the features, which are in fine steps.

import {
  VentricularFeature as Feature,
  MODEL_UNIT,
  Model,
  VENTRICULAR_FEATURES,
  VENTRICULAR_UNITS,
} from "../contract/models";
import { Ints, Shorts } from "../dsp/arrays";
import { weighByNetwork } from "../dsp/linear";
import { clamp } from "../dsp/math";
import { FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";
import { leads } from "../settings";
import * as clutter from "./clutter";
import { normal } from "./normal";
import * as rhythm from "./rhythm";
import * as stretch from "./stretch";
import { MEMORY_BEATS, Template } from "./templates";
import { Traits } from "./traits";
import { WEIGHTS } from "./ventricular.weights";

/** A template's verdict is the mean of its beats' evidence, each within four nats. */
export const MAX_VERDICT = 1024;
/**
 * The nearest template's verdict counts for this many sixteenths. It is set by trial, since a fit
 * makes it more than 16, and then a verdict would keep itself up whatever its beats said.
 */
const KIN_WEIGHT = 11;

/** Unlikeness counts from a correlation of 0.93 down to one of 0.5. */
const ALIKE = -768;
const UTTERLY_UNLIKE = -108;
/** It counts for more as the beat stands clear of its flanks, from 2 octaves to 4.5. */
const MIN_CLARITY = 32;
const MAX_CLARITY = 72;
const NO_CLARITY = 8;

// Past these, more of a trait says no more.
const MAX_EARLINESS = 64;
const MAX_EARLY_HABIT = 112;
const MAX_PAUSE = 96;
const MAX_P_WAVE = 512;
// Short of these, a trait says nothing.
const CLUTTER_FROM = -1024;
const COMMON_FROM = -512;

if (VENTRICULAR_FEATURES * 4 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const features = changetype<Ints>(SCRATCH);

function measureShape(beat: Traits, template: Template, unlikeness: i32, clarity: i32): void {
  const difference = min(unlikeness, UTTERLY_UNLIKE) - ALIKE;
  const trust = clamp(clarity, MIN_CLARITY, MAX_CLARITY) - NO_CLARITY;
  features.set(Feature.Unlike, (difference * trust) >> 5);
  features.set(Feature.BluntHabit, template.bluntness);
  features.set(Feature.Slow, stretch.slowness());
  features.set(Feature.WiderThanNormal, template.width - normal.width);
  features.set(Feature.TWaveChange, beat.tWaveChange);
  features.set(Feature.TWaveHabit, template.tWaveChange);
}

function measureTiming(beat: Traits, template: Template): void {
  const regularity = rhythm.regularity();
  features.set(Feature.Early, clamp(beat.earliness, 0, MAX_EARLINESS));
  features.set(
    Feature.EarlyHabit,
    clamp(template.earliness - normal.earliness, 0, MAX_EARLY_HABIT),
  );
  features.set(Feature.Pause, (clamp(rhythm.lateness, 0, MAX_PAUSE) * regularity) / FINE_OCTAVE);
  features.set(Feature.Regular, regularity);
  features.set(Feature.Conducted, clamp(template.earlierPWave, 0, MAX_P_WAVE));
}

function measureContext(template: Template): void {
  const commonness = fineOctaves(template.share) - fineOctaves(normal.share);
  features.set(Feature.Constant, MODEL_UNIT);
  features.set(Feature.OneLead, leads === 1 ? MODEL_UNIT : 0);
  features.set(Feature.Clutter, max(clutter.narrow - CLUTTER_FROM, 0));
  features.set(Feature.Known, template.count * (MODEL_UNIT / MEMORY_BEATS));
  features.set(Feature.Common, max(commonness - COMMON_FROM, 0));
}

/**
 * Above zero for a ventricular beat at `period`; 256 is a nat. `unlikeness` is to the normal template,
 * `clarity` the narrow response over its flanks', and `kin` the verdict on the nearest template.
 */
export function ventricularEvidence(
  period: i32,
  beat: Traits,
  template: Template,
  unlikeness: i32,
  clarity: i32,
  kin: i32,
): i32 {
  measureShape(beat, template, unlikeness, clarity);
  measureTiming(beat, template);
  measureContext(template);
  const own = weighByNetwork(
    Model.Ventricular,
    period,
    features,
    Shorts.at(WEIGHTS),
    VENTRICULAR_FEATURES,
    VENTRICULAR_UNITS,
  );
  return own + ((KIN_WEIGHT * kin) >> 4);
}
