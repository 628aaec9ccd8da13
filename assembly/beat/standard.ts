// The default detector, from a frame to a labelled beat.
//
//   frame ─► band ─► edge ─► candidates ─► evidence ─► tracker ─┬─► classifier ─► beat
//     └─► contact ─► quality ─────────────────┘                 └─► clutter, noise

import { BAND_DELAY_PERIODS, Stage, VERDICT_PERIODS } from "../contract/beats";
import { SLOW_RATE_HZ } from "../contract/signal";
import { Shorts } from "../dsp/arrays";
import { leads } from "../settings";
import { Band } from "./band";
import { Beat } from "./beat";
import * as candidates from "./candidates";
import { Candidate } from "./candidates";
import * as classifier from "./classifier";
import * as clutter from "./clutter";
import * as contact from "./contact";
import * as evidence from "./evidence";
import * as front from "./front";
import * as heart from "./heart";
import * as noise from "./noise";
import * as quality from "./quality";
import { BACKGROUND_PERIODS, BLOCK_PERIODS } from "./quality";
import * as response from "./response";
import * as tracker from "./tracker";

/** An R peak lies at most this long before its candidate. */
const PEAK_PERIODS = 40;
/** An artefact has half a beat's narrow response, and more of an edge than a P wave. */
const ARTEFACT_SIZE = -16;
const ARTEFACT_EDGE = 216;
/** In noise, a silence this long may hide a beat however slow the rhythm. */
const MAX_SILENCE_PERIODS = (3 * SLOW_RATE_HZ) / 2;
/** After this long without a beat, what was known of the rhythm is void. */
const LOST_RHYTHM_PERIODS = 3 * SLOW_RATE_HZ;
/** An amplifier is distrusted for this long after a swing. */
const RECOVERY_PERIODS = SLOW_RATE_HZ;

const beat = changetype<Beat>(memory.data(offsetof<Beat>(), 4));
let now = 0;
/** The candidates before this one have been weighed. */
let weighed = 0;
let hasLevels = false;
let isBeatReady = false;
/** The evidence of the candidate that was judged last, and when that was. */
let verdict = 0;
let judgedAt = 0;
/** The latest span in which a beat could have passed unseen. */
export let blindFrom = 0;
export let blindTo = 0;

export function reset(period: i32): void {
  front.reset();
  contact.reset(period);
  response.reset();
  quality.reset(period);
  candidates.reset();
  evidence.reset(period);
  tracker.reset(period);
  clutter.reset();
  heart.reset();
  noise.reset(period);
  classifier.reset();
  now = period;
  beat.period = period - 1;
  weighed = 0;
  hasLevels = false;
  isBeatReady = false;
  judgedAt = period - 1;
  blindFrom = period - 1;
  blindTo = period - 1;
}

export function push(period: i32, frame: Shorts): void {
  now = period;
  const hasMissing = inline.always(front.push(period, frame));
  const isBlockStart = (period & (BLOCK_PERIODS - 1)) === 0;
  if (isBlockStart || hasMissing) review(isBlockStart);
  if (period >= candidates.oldestPeriod + VERDICT_PERIODS) judgeOldest();
}

/** Takes frames for as long as they call for no decision, `count` at most. Returns how many. */
export function pushPlain(period: i32, frames: Shorts, count: i32): i32 {
  const untilDue = min(
    -period & (BLOCK_PERIODS - 1),
    candidates.oldestPeriod + VERDICT_PERIODS - period,
  );
  return front.pushPlain(period, frames, max(min(count, untilDue), 0));
}

function review(isBlockStart: bool): void {
  front.catchUp(now);
  contact.review(now, isBlockStart);
  if (contact.blindTo === now) markBlind(contact.blindFrom, now);
  if (isBlockStart) runBlock();
}

function runBlock(): void {
  quality.measureBlock(now, evidence.isLongSilence(now - BACKGROUND_PERIODS));
  clutter.fade();
  if (hasLevels) weighRipe();
  const judged = now - VERDICT_PERIODS;
  noise.advance(judged);
  if (!isBeatMissing(judged)) return;
  if (isRecovering(judged)) noise.addArtefact(judged);
  if (noise.isLoud()) blindByNoise(judged);
}

/** Whether a lead that has a say is still coming back from a swing of its baseline. */
function isRecovering(period: i32): bool {
  for (let lead = 0; lead < leads; lead++) {
    const hasSay = quality.edgeWeights.get(lead) >= 1 << (quality.WEIGHT_BITS - 1);
    if (hasSay && period - contact.contacts.get(lead).displacedAt < RECOVERY_PERIODS) return true;
  }
  return false;
}

/** Weighs the candidates whose background is known. */
function weighRipe(): void {
  while (weighed < candidates.end && now - candidates.get(weighed).period >= BACKGROUND_PERIODS)
    evidence.weigh(weighed++);
}

/** The first candidate waits unweighed, so that the strongest after it can set the levels. */
function setFirstLevels(): void {
  let strongest = candidates.get(candidates.first);
  for (let index = candidates.first + 1; index < candidates.end; index++)
    if (candidates.get(index).edge > strongest.edge) strongest = candidates.get(index);
  response.measure(strongest.period);
  response.seed();
  // That one may be noise in one lead, at a time when the others had no beat.
  for (let index = candidates.first; index < candidates.end; index++) {
    response.measure(candidates.get(index).period);
    response.seedWhereLarger();
  }
  hasLevels = true;
  weighRipe();
}

function judgeOldest(): void {
  front.catchUp(now);
  if (!hasLevels) setFirstLevels();
  const candidate = candidates.get(candidates.first);
  verdict = candidate.evidence;
  judgedAt = now;
  if (candidate.period - tracker.last.period > LOST_RHYTHM_PERIODS) tracker.forgetRhythm();
  if (tracker.isBeat(weighed, now - BACKGROUND_PERIODS - BLOCK_PERIODS)) accept(candidate);
  else if (tracker.isApart(weighed)) reject(candidate);
  candidates.dropFirst();
}

function accept(candidate: Candidate): void {
  response.measure(candidate.period);
  quality.survey(candidate.period, 0);
  if (response.learn(candidate.narrowSize)) heart.doubtLevels();
  const earliest = beat.period + 1;
  const template = beat.template;
  classifier.classify(beat, candidate.period, tracker.nextPeriod);
  beat.period = max(beat.period, max(earliest, candidate.period - PEAK_PERIODS));
  heart.count(candidate.period, beat.template === template);
  beat.isDoubtful = !heart.isKnown();
  tracker.accept(candidate);
  isBeatReady = true;
}

function reject(candidate: Candidate): void {
  clutter.add(candidate);
  const mayBeT = tracker.noteWave(candidate);
  if (mayBeT || candidate.narrowSize < ARTEFACT_SIZE || candidate.edge < ARTEFACT_EDGE) return;
  noise.addArtefact(candidate.period - BAND_DELAY_PERIODS);
  if (isBeatMissing(candidate.period)) blindByNoise(candidate.period);
}

function isBeatMissing(period: i32): bool {
  return tracker.isOverdue(period) || period - tracker.last.period > MAX_SILENCE_PERIODS;
}

/** Noise blinds the detector only while a beat is missing, so a rhythm is followed through it. */
function blindByNoise(period: i32): void {
  markBlind(min(max(noise.start, tracker.last.period + PEAK_PERIODS), period), period);
}

function markBlind(from: i32, to: i32): void {
  if (to <= blindTo) return;
  blindFrom = from;
  blindTo = to;
}

export function hasBeat(): bool {
  return isBeatReady;
}

export function takeBeat(): Beat {
  isBeatReady = false;
  return beat;
}

export function settledPeriod(): i32 {
  return min(now - VERDICT_PERIODS - PEAK_PERIODS, contact.doubtFrom);
}

export function stage(which: i32): i32 {
  front.catchUp(now);
  if (which === Stage.Band) return Band.of(0).get(now);
  if (which === Stage.Edge) return candidates.lastEdge;
  if (which === Stage.Threshold) return candidates.MIN_EDGE;
  return which === Stage.Evidence && judgedAt === now ? verdict : 0;
}

export function finish(end: i32): void {
  contact.finish(end);
  noise.finish(end);
}
