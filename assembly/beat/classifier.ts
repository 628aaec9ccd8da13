// Gives a beat its template, its measures and its label.

import { BAND_DELAY_PERIODS, BeatLabel, BeatPacing } from "../contract/beats";
import { MAX_LEADS } from "../contract/signal";
import { clamp } from "../dsp/math";
import { FINE_BITS, FINE_OCTAVE, fineOctaves, OCTAVE } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { Beat } from "./beat";
import { isCutShort } from "./contact";
import * as noise from "./noise";
import * as normals from "./normal";
import { normal } from "./normal";
import * as outline from "./outline";
import * as pWave from "./p-wave";
import { fuse, narrowFlanks, weights } from "./quality";
import { isFusion, isStray, isTurned } from "./rare";
import * as response from "./response";
import * as rhythm from "./rhythm";
import * as run from "./run";
import { shapeCode } from "./shape";
import { hasPulseNear } from "./stimulus";
import * as stretch from "./stretch";
import * as tWave from "./t-wave";
import * as templates from "./templates";
import { MEMORY_BEATS, Template } from "./templates";
import { Traits } from "./traits";
import { MAX_VERDICT, ventricularEvidence } from "./ventricular";

/** A beat joins a template that explains nine tenths of its energy. */
const JOIN_FIT = 53;
/** It takes after the nearest template from two thirds on, and fully two octaves later. */
const KIN_FIT = 24;
const KIN_SPAN = 2 * OCTAVE;
/** A pulse that evokes a beat comes from 140 ms before the middle of its QRS up to the middle. */
const EVOKED_PERIODS = 35;
/** The normal beats have P waves if their mean explains this much, and a beat if 3/8 of that. */
const MIN_P_WAVE = 320;
const SINUS_P_EIGHTHS = 3;
/** A beat within an eighth of the usual interval is on time. */
const ON_TIME = 48;
/** Fusion needs a focus that has fired lately. */
const FOCUS_BEATS = 64;
/** An atrial pulse comes up to 360 ms before the QRS that it leads to. */
const CONDUCTED_PERIODS = 90;

/** A beat carries a run on if it correlates with the normal one below 0.85, and is not plainly conducted. */
const RUN_UNLIKENESS = -470;
/** Of a narrow beat, two nats say that plainly: the run may be an atrial one that began aberrantly. */
const NARROW_RUN_DOUBT = 512;

const traits = changetype<Traits>(memory.data(offsetof<Traits>(), 4));
/** The beats since the last one that a pulse evoked, up to `MEMORY_BEATS`. */
let unpacedBeats = 0;
let beatsSinceVentricular = 0;

export function reset(): void {
  templates.reset();
  normals.reset();
  pWave.reset();
  tWave.reset();
  rhythm.reset();
  run.reset();
  unpacedBeats = MEMORY_BEATS;
  beatsSinceVentricular = FOCUS_BEATS;
}

function measureTraits(middle: i32, found: i32, isNormal: bool): void {
  const responses = response.responses;
  traits.earliness = clamp(rhythm.earliness, -FINE_OCTAVE, FINE_OCTAVE);
  traits.bluntness = (fuse(responses.from(MAX_LEADS)) - fuse(responses)) << FINE_BITS;
  traits.width = fineOctaves(outline.width);
  traits.pWave = pWave.fit(middle) << FINE_BITS;
  traits.earlierPWave = traits.pWave;
  if (!isNormal)
    traits.earlierPWave = max(traits.pWave, pWave.earlierFit(middle, found) << FINE_BITS);
  traits.tWaveChange = tWave.change(middle);
  traits.paced = hasPulseNear(middle, EVOKED_PERIODS, 0) ? FINE_OCTAVE : 0;
}

/** How far the nearest template's verdict speaks for the beat that `search` has just tried. */
function kinship(): i32 {
  const verdict = templates.best === normal ? -MAX_VERDICT : templates.best.verdict;
  return (verdict * clamp(templates.bestFit - KIN_FIT, 0, KIN_SPAN)) / KIN_SPAN;
}

function labelOf(template: Template, kin: i32, middle: i32, isInRun: bool): BeatLabel {
  // The pacemaker stage gives paced beats their label.
  if (traits.paced) return BeatLabel.Normal;
  let evidence = -MAX_VERDICT;
  let isFused = false;
  if (template !== normal) {
    const clarity = fuse(response.responses) - fuse(narrowFlanks);
    const unlikeness = templates.unlikeness(normal);
    const period = middle - BAND_DELAY_PERIODS;
    evidence = ventricularEvidence(period, traits, template, unlikeness, clarity, kin);
    isFused = beatsSinceVentricular < FOCUS_BEATS && isFusion(traits, unlikeness, evidence);
    const doubt = outline.isBroad(template) ? MAX_VERDICT : NARROW_RUN_DOUBT;
    const mayCarryOn = isInRun && unlikeness >= RUN_UNLIKENESS && evidence > -doubt;
    if (mayCarryOn) evidence = max(evidence, 1);
    else if (isTurned(traits, template)) evidence = min(evidence, 0);
  }
  if (unpacedBeats < MEMORY_BEATS && isStray(template)) evidence = MAX_VERDICT;
  template.verdict +=
    (clamp(evidence, -MAX_VERDICT, MAX_VERDICT) - template.verdict) / template.memory;

  if (isFused) return BeatLabel.Fusion;
  if (evidence > 0) return BeatLabel.Ventricular;
  // Noise adds and hides beats, so timing says nothing there.
  if (noise.isLoud()) return templates.bestFit < KIN_FIT ? BeatLabel.Unknown : BeatLabel.Normal;
  // A beat that inhibits a pacemaker is early by definition, and a paced atrium is not ectopic.
  if (unpacedBeats === 0 || hasPulseNear(middle, CONDUCTED_PERIODS, 0)) return BeatLabel.Normal;
  const hasPWaves = normal.pWave >= MIN_P_WAVE;
  const hasSinusP = hasPWaves && traits.pWave * 8 >= normal.pWave * SINUS_P_EIGHTHS;
  return rhythm.isSupraventricular(hasPWaves, hasSinusP)
    ? BeatLabel.Supraventricular
    : BeatLabel.Normal;
}

function describe(beat: Beat, template: Template, middle: i32, found: i32): void {
  const peak = outline.findPeak(template, middle, found);
  let lead = 0;
  while (lead < leads - 1 && weights.get(lead) === 0) lead++;
  beat.period = peak - BAND_DELAY_PERIODS;
  beat.pacing = BeatPacing.Intrinsic;
  beat.template = template.index + 1;
  beat.onsetPeriods = clamp(peak - outline.onset, 0, outline.width);
  beat.widthPeriods = outline.width;
  beat.isBroad = outline.isBroad(template);
  beat.shape = shapeCode(peak, Band.of(lead));
}

/**
 * Fills in the beat of the candidate at `found`, whose responses and quality are in hand. `next` is
 * the beat expected after it, or `LONG_AGO`.
 */
export function classify(beat: Beat, found: i32, next: i32): void {
  let middle = outline.middleOf(found);
  stretch.take(middle);
  outline.measure(middle);
  rhythm.measure(found, next);
  templates.search(1);
  const kin = kinship();

  let template = templates.best;
  if (templates.bestFit >= JOIN_FIT) {
    templates.blend(template, templates.bestShift);
    middle += templates.bestShift;
  } else {
    template = normals.vacancy();
    template.peakLead = templates.best.peakLead;
    template.peakTap = templates.best.peakTap;
    templates.blend(template, 0);
  }
  measureTraits(middle, found, template === normal);
  if (template.count === 1 && isCutShort(found)) {
    // Half a QRS is like nothing, and must neither be learned nor called ectopic.
    template.count = 0;
    beat.label = BeatLabel.Normal;
    describe(beat, template, middle, found);
    beat.template = 0;
    rhythm.learn(beat.label, false);
    return;
  }
  template.approach(traits, template.memory);
  // A narrow tachycardia may well be the sinus node's, in a new posture.
  const isInRun = run.reaches(found) && template.bluntness > normal.bluntness;
  normals.elect(template, isInRun && outline.isBroad(template));

  beat.label = labelOf(template, kin, middle, isInRun);
  describe(beat, template, middle, found);
  rhythm.learn(beat.label, isInRun);
  run.learn(found, beat.label);
  if (template === normal) tWave.learn(middle);
  if (template === normal && rhythm.earliness < ON_TIME) pWave.learn(middle);
  beatsSinceVentricular = beat.label === BeatLabel.Ventricular ? 0 : beatsSinceVentricular + 1;
  unpacedBeats = traits.paced ? 0 : min(unpacedBeats + 1, MEMORY_BEATS);
}
