// How much more a candidate looks like a beat than like anything else: roughly the logarithm of the
// odds, at 256 to the nat. It is a sum of ratios, so the signal's size does not matter. Ratios and
// their limits are in steps of `OCTAVE`, and a weight is the evidence for one step.

import { MAX_LEADS, SLOW_RATE_HZ } from "../contract/signal";
import { clamp } from "../dsp/math";
import { FINE_BITS, FINE_OCTAVE, OCTAVE } from "../dsp/octaves";
import * as candidates from "./candidates";
import { Candidate } from "./candidates";
import * as clutter from "./clutter";
import * as contact from "./contact";
import * as heart from "./heart";
import * as hum from "./hum";
import * as noise from "./noise";
import { normal } from "./normal";
import { middleOf } from "./outline";
import * as quality from "./quality";
import { fuse } from "./quality";
import { repetition } from "./repetition";
import * as response from "./response";
import { levels, responses } from "./response";
import { hasPulseNear } from "./stimulus";
import * as stretch from "./stretch";
import * as templates from "./templates";
import * as train from "./train";

/** What the evidence must outweigh. */
const DOUBT = 2350;
const MAX_EVIDENCE = 8192;
/** Below this, not even a template would save the candidate, and none is tried. */
const HOPELESS = -1800;

// A QRS stands out from the seconds around it, and from its own flanks, in both widths.
const CONTRAST_WEIGHT = 27;
const MAX_CONTRAST = 64;
const WIDE_CONTRAST_WEIGHT = 7;
const NARROW_FLANK_WEIGHT = 17;
const MAX_NARROW_FLANK = 48;
const WIDE_FLANK_WEIGHT = 10;
const MAX_WIDE_CONTRAST = 40;

// It is about as large as the patient's beats, and larger than what was dropped before it.
const BLUNT_WEIGHT = 10;
const SMALL_WEIGHT = 8;
const LARGE_WEIGHT = 24;
const LARGE_FROM = 6;
const MAX_LARGENESS = 10;
const CLUTTER_WEIGHT = 17;
const MAX_CLEARANCE = 73;

// It has a shape that this patient has shown several times.
const FIT_WEIGHT = 24;
const MAX_FIT = 104;
const MIN_TEMPLATE_BEATS = 4;

// Or it repeats, which is asked only of a fair-sized candidate with little contrast.
const REPETITION_WEIGHT = 81;
const REPETITION_FROM = 17;
const MAX_REPETITION = 48;
const CLEAR_CONTRAST = 48;

/** With nothing likely for this long, the signal's size may have changed. */
const LOST_PERIODS = (3 * SLOW_RATE_HZ) / 2;
const SIZE_CHANGE = 20;
/** Waves that may be the P waves of a standstill must go on far longer to be taken for a small QRS. */
const STANDSTILL_PERIODS = 90 * SLOW_RATE_HZ;
const SLOWEST_ESCAPE_PERIODS = (7 * SLOW_RATE_HZ) / 2;
/** Steady noise never reaches eight times its own mean, but a fast, wide rhythm hardly passes three. */
const NOISELESS_RATIO = 8;
const TACHYCARDIA_RATIO = 3;
/** A small QRS stands five times over its own P and T waves and the noise. */
const FAIR_CONTRAST = 36;
/** The unlikeness of shapes that correlate to 0.97. */
const SAME_SHAPE = -1040;
/** A QRS is five times a P wave or more. */
const DWARFING = 37;
/** No P wave is as sharp as this, narrow over wide. */
const SHARPER_THAN_P = -16;
/** A wave that may be a P counts as one from 0.6 of a beat down to a fifth. */
const P_WEIGHT = 120;
const P_SIZE_FROM = 12;
const MAX_P_SMALLNESS = 24;

/** From 20 ms before a pulse to 120 ms after, a wave under 0.12 mV or a sixth of a beat is not one. */
const RESIDUE_LEAD_PERIODS = 5;
const RESIDUE_PERIODS = 30;
const MAX_RESIDUE = 284;
const RESIDUE_SMALLNESS = 42;

/** Before the first beats, a wave that is not sharp and under 0.25 mV may be a P wave all the same. */
const PLAIN_P_SHARPNESS = -10;
const PLAIN_P_SIZE = 308;
/** A pacemaker's pulses are at most 2 s apart; an older one may have been an electrode's spark. */
const PACED_PERIODS = 2 * SLOW_RATE_HZ;
/** Only here does size itself count: under 0.06 mV, a wave is likely the amplifier's noise. */
const FAINT = 272;
const FAINT_WEIGHT = 60;

let lastLikelyPeriod = 0;

/** The silence is counted from here. */
export function reset(period: i32): void {
  lastLikelyPeriod = period;
  train.reset();
}

/** Whether no beat has been likely for longer than the slowest rhythm takes. */
export function isLongSilence(period: i32): bool {
  return period - lastLikelyPeriod > SLOWEST_ESCAPE_PERIODS;
}

/** How far over its background a lead must rise to be heard whatever its level; 0 for never. */
function wakingRatio(period: i32): i32 {
  if (period - lastLikelyPeriod <= LOST_PERIODS) return 0;
  return isLongSilence(period) && !heart.hasSetLevels() ? TACHYCARDIA_RATIO : NOISELESS_RATIO;
}

/** Whether a wave with these responses should start the levels afresh. */
function isNewLevel(candidate: Candidate, narrow: i32, wide: i32, mayBeP: bool): bool {
  const period = candidate.period;
  const size = narrow - fuse(levels);
  const wideSize = wide - fuse(levels.from(MAX_LEADS));
  const contrast = narrow - fuse(quality.backgrounds);
  const isClear = contrast >= CLEAR_CONTRAST;
  // In complete block, a recording may well begin with P waves alone.
  if (isClear && max(size, wideSize) > DWARFING && !response.isSettled()) return true;
  const silence = period - lastLikelyPeriod;
  if (silence <= LOST_PERIODS) return false;
  const isOtherSize = max(abs(size), abs(wideSize)) > SIZE_CHANGE;
  if (isOtherSize && train.follow(candidate, mayBeP && heart.hasSetLevels())) return true;
  // If that large beat has had no successor, it was an ectopic one among small ones.
  if (isLongSilence(period) && !heart.hasSetLevels())
    return contrast >= FAIR_CONTRAST && isOtherSize;
  if (abs(size) <= SIZE_CHANGE) return false;
  if (!mayBeP || silence > STANDSTILL_PERIODS) return isClear;
  return isLongSilence(period) && wasDisturbed(period) && hasNormalShape(period);
}

/** Whether an electrode may have been moved before `period`, about or since the last likely beat. */
function wasDisturbed(period: i32): bool {
  const latest = max(contact.blindTo, noise.lastArtefact());
  return latest < period && latest > lastLikelyPeriod - LOST_PERIODS;
}

/** A wide QRS that has shrunk is as small and blunt as a P wave, but has kept its shape. */
function hasNormalShape(period: i32): bool {
  stretch.take(middleOf(period));
  return normal.paced < FINE_OCTAVE / 2 && templates.unlikeness(normal) < SAME_SHAPE;
}

/** Whether a wave is only what the eraser left of a pulse. */
function isResidue(period: i32, narrow: i32, wide: i32): bool {
  const isFaint =
    max(narrow, wide) < max(MAX_RESIDUE, fuse(levels.from(MAX_LEADS)) - RESIDUE_SMALLNESS);
  return isFaint && hasPulseNear(period, RESIDUE_PERIODS, RESIDUE_LEAD_PERIODS);
}

/** Whether a wave is the P wave of a patient whose pacemaker has not captured yet. */
function isUncaptured(period: i32, narrow: i32, wide: i32): bool {
  const isPlainP = narrow - wide < PLAIN_P_SHARPNESS && wide < PLAIN_P_SIZE;
  return isPlainP && !response.isSettled() && hasPulseNear(period, PACED_PERIODS, PACED_PERIODS);
}

function contrastEvidence(narrow: i32, wide: i32, contrast: i32): i32 {
  return (
    CONTRAST_WEIGHT * min(contrast, MAX_CONTRAST) +
    WIDE_CONTRAST_WEIGHT * min(wide - fuse(quality.wideBackgrounds), MAX_WIDE_CONTRAST) +
    NARROW_FLANK_WEIGHT * min(narrow - fuse(quality.narrowFlanks), MAX_NARROW_FLANK) +
    WIDE_FLANK_WEIGHT * min(wide - fuse(quality.wideFlanks), MAX_WIDE_CONTRAST)
  );
}

function sizeEvidence(candidate: Candidate): i32 {
  const wideSize: i32 = candidate.wideSize;
  return (
    BLUNT_WEIGHT * min(<i32>candidate.narrowSize, 0) +
    SMALL_WEIGHT * min(candidate.size + OCTAVE, 0) -
    LARGE_WEIGHT * clamp(wideSize - LARGE_FROM, 0, MAX_LARGENESS) +
    CLUTTER_WEIGHT * clamp(wideSize - (clutter.wide >> FINE_BITS), 0, MAX_CLEARANCE)
  );
}

/** Fills in a candidate's sizes and evidence. */
export function weigh(index: i32): void {
  const candidate = candidates.get(index);
  response.measure(candidate.period);
  const isSeen = quality.survey(candidate.period, wakingRatio(candidate.period));
  const narrow = fuse(responses);
  const wide = fuse(responses.from(MAX_LEADS));
  if (
    !isSeen ||
    hum.isSwitch(candidate.period, narrow) ||
    isResidue(candidate.period, narrow, wide)
  ) {
    candidate.evidence = <i16>-MAX_EVIDENCE;
    candidate.narrowSize = i8.MIN_VALUE;
    candidate.wideSize = i8.MIN_VALUE;
    return;
  }
  const contrast = narrow - fuse(quality.backgrounds);
  const mayBeP = narrow - wide < SHARPER_THAN_P && !response.isLargerThanP();
  const isHumming = contrast < FAIR_CONTRAST && hum.isCrest(candidate.period);
  if (!isHumming && isNewLevel(candidate, narrow, wide, mayBeP)) {
    response.seed();
    heart.doubtLevels();
  }
  candidate.narrowSize = <i16>(narrow - fuse(levels));
  candidate.wideSize = <i16>(wide - fuse(levels.from(MAX_LEADS)));

  candidate.evidence = <i16>-MAX_EVIDENCE;
  if (isHumming) return;

  let evidence = contrastEvidence(narrow, wide, contrast) + sizeEvidence(candidate) - DOUBT;
  if (mayBeP) evidence -= P_WEIGHT * clamp(-candidate.wideSize - P_SIZE_FROM, 0, MAX_P_SMALLNESS);
  const faintness = max(FAINT - max(narrow, wide), 0);
  evidence -= FAINT_WEIGHT * faintness;
  if (isUncaptured(candidate.period, narrow, wide)) evidence -= P_WEIGHT * MAX_P_SMALLNESS;
  if (contrast < CLEAR_CONTRAST && candidate.size > -2 * OCTAVE && faintness === 0)
    evidence += REPETITION_WEIGHT * clamp(repetition(index) - REPETITION_FROM, 0, MAX_REPETITION);
  if (evidence > HOPELESS) {
    stretch.take(candidate.period);
    templates.search(MIN_TEMPLATE_BEATS);
    evidence += FIT_WEIGHT * clamp(templates.bestFit, 0, MAX_FIT);
  }
  candidate.evidence = <i16>clamp(evidence, -MAX_EVIDENCE, MAX_EVIDENCE);
  if (evidence > 0) reset(candidate.period);
}
