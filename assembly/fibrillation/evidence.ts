// The evidence that the last two seconds are ventricular fibrillation or flutter: a wave of 2 to
// 8 Hz that never rests, has no sharp QRS in it, and is so near a sine that half a cycle later it
// cancels itself (the leakage of Kuo and Dillman).

import { Band } from "../beat/band";
import {
  FibrillationFeature as Feature,
  FIBRILLATION_FEATURES,
  MODEL_UNIT,
  Model,
} from "../contract/models";
import { Ints, Shorts } from "../dsp/arrays";
import { weigh } from "../dsp/linear";
import { clamp } from "../dsp/math";
import { fineOctaves } from "../dsp/octaves";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";
import { leads } from "../settings";
import { WEIGHTS } from "./evidence.weights";

/** What a window says that the gate turns away, and the least that any says: six nats against. */
export const NO_EVIDENCE = -6 * MODEL_UNIT;

/** The band-pass leaves little above 20 Hz, so every fourth sample will do. */
const STEP = 4;
const QUARTER_PERIODS = 30 * STEP;
const WINDOW_PERIODS = 4 * QUARTER_PERIODS;
/** Lags are measured on the window's last two thirds, and reach back over the first. */
const LAGGED_PERIODS = 80 * STEP;
const MAX_HALF_CYCLE_STEPS = 20;
/** A sine's half cycle is π times its mean level over its mean step. */
const PI_SIXTEENTHS = 50;
/** A lead whose mean level is under 30 µV has nothing to say. Its sum is of 120 quarter counts. */
const MIN_LEVEL = 24 * 120;
/** Nor has one under an eighth of the largest. */
const FAINT_SHIFT = 3;
/** The gate: a QRS makes a step of over 7 times the mean, which is 1/17 of their sum. */
const MAX_STEP_SHARE = 17;

// Where a feature's bend lies: the usual value in fibrillation, in fine steps.
const USUAL_LEVEL = 3800;
const USUAL_ROUGHNESS = -140;
const USUAL_FAR_CHANGE = 100;

if (FIBRILLATION_FEATURES * 4 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const features = changetype<Ints>(SCRATCH);
/** By lead, three sums over the window: of levels, of steps, and the largest step. */
const sums = changetype<Ints>(memory.data(9 * 4, 4));

/** The first, cheap pass. With 120 levels below 2^14, the sums stay below 2^22. */
function survey(band: Band, now: i32, own: Ints): void {
  let levels = 0;
  let steps = 1;
  let steepest = 0;
  let last = band.get(now - WINDOW_PERIODS);
  for (let at = now - WINDOW_PERIODS + STEP; at <= now; at += STEP) {
    const level = band.get(at);
    const step = abs(level - last);
    levels += abs(level);
    steps += step;
    steepest = max(steepest, step);
    last = level;
  }
  own.set(0, levels);
  own.set(1, steps);
  own.set(2, steepest);
}

/** The sum of each level's distance from the one `steps` before it, or with `sign` −1 its mirror. */
function change(band: Band, now: i32, steps: i32, sign: i32): i32 {
  let sum = 0;
  for (let at = now - LAGGED_PERIODS + STEP; at <= now; at += STEP)
    sum += abs(band.get(at) - sign * band.get(at - steps * STEP));
  return sum;
}

/** Every fourth sample makes a slow sine of mains hum. Only the samples between can tell. */
function isHum(band: Band, now: i32, levels: i32): bool {
  let halfSteps = 0;
  for (let at = now - WINDOW_PERIODS + STEP; at <= now; at += STEP)
    halfSteps += abs(band.get(at) - band.get(at - STEP / 2));
  return halfSteps > levels + (levels >> 1);
}

function add(feature: Feature, value: i32): void {
  features.set(feature, features.get(feature) + value);
}

/** Adds one lead's features, which are logarithms of ratios but for the leakage. */
function measure(band: Band, now: i32, levels: i32, steps: i32): void {
  let bends = 0;
  let squares: i64 = 0;
  let loudest = 0;
  let faintest = i32.MAX_VALUE;
  let at = now - WINDOW_PERIODS;
  let last = band.get(at);
  let lastStep = last - band.get(at - STEP);
  while (at < now) {
    let quarter = 120;
    for (const end = at + QUARTER_PERIODS; at < end; ) {
      at += STEP;
      const level = band.get(at);
      const step = level - last;
      quarter += abs(level);
      bends += abs(step - lastStep);
      squares += step * step;
      last = level;
      lastStep = step;
    }
    loudest = max(loudest, quarter);
    faintest = min(faintest, quarter);
  }
  const level = fineOctaves(levels);
  const step = fineOctaves(steps);
  const halfCycle = clamp(((PI_SIXTEENTHS * levels) / steps + 8) >> 4, 2, MAX_HALF_CYCLE_STEPS);
  // Against a lag of no length, whose sum is twice that of the levels.
  const twice = change(band, now, 0, -1);
  const lagged = fineOctaves(twice >> 1);
  add(Feature.Leakage, min((change(band, now, halfCycle, -1) << 8) / ((twice >> 2) + 1), 1024));
  add(Feature.Level, level - USUAL_LEVEL);
  add(Feature.Frequency, step - level);
  add(Feature.Roughness, fineOctaves(bends) - step - USUAL_ROUGHNESS);
  add(Feature.Spikiness, fineOctaves(squares * 120) - 2 * step);
  add(Feature.Unevenness, fineOctaves(loudest) - fineOctaves(faintest));
  add(Feature.NearChange, fineOctaves(change(band, now, 4, 1)) - lagged);
  add(Feature.MiddleChange, fineOctaves(change(band, now, 8, 1)) - lagged);
  add(Feature.FarChange, fineOctaves(change(band, now, 16, 1)) - lagged - USUAL_FAR_CHANGE);
}

/** In units of `MODEL_UNIT`. `steadyBeats` are those of the last two seconds that kept their rhythm. */
export function fibrillationEvidence(now: i32, steadyBeats: i32): i32 {
  let least = MIN_LEVEL;
  for (let lead = 0; lead < leads; lead++) {
    survey(Band.of(lead), now, sums.from(3 * lead));
    least = max(least, sums.get(3 * lead) >> FAINT_SHIFT);
  }
  let live = 0;
  let steepness = 0;
  for (let lead = 0; lead < leads; lead++) {
    const own = sums.from(3 * lead);
    if (own.get(0) < least) continue;
    live++;
    steepness += fineOctaves(own.get(2) * MAX_STEP_SHARE) - fineOctaves(own.get(1));
  }
  if (steepness >= 0) return NO_EVIDENCE;

  features.fill(0, FIBRILLATION_FEATURES);
  for (let lead = 0; lead < leads; lead++) {
    const own = sums.from(3 * lead);
    if (own.get(0) < least) continue;
    if (isHum(Band.of(lead), now, own.get(0))) live--;
    else measure(Band.of(lead), now, own.get(0), own.get(1));
  }
  if (live === 0) return NO_EVIDENCE;
  for (let at = 0; at < FIBRILLATION_FEATURES; at++) features.set(at, features.get(at) / live);
  add(Feature.Constant, MODEL_UNIT);
  add(Feature.OneLead, live === 1 ? MODEL_UNIT : 0);
  add(Feature.SteadyBeats, steadyBeats * MODEL_UNIT);
  add(Feature.Loud, max(features.get(Feature.Level), 0));
  add(Feature.Rough, max(features.get(Feature.Roughness), 0));
  add(Feature.Slow, max(features.get(Feature.FarChange), 0));
  const evidence = weigh(
    Model.Fibrillation,
    now,
    features,
    Shorts.at(WEIGHTS),
    FIBRILLATION_FEATURES,
  );
  return max(evidence, NO_EVIDENCE);
}
