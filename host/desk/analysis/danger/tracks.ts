// Follows the odds of a ventricular rhythm through each suspect stretch of a card.

import { indexFrom } from "../../../base/search.js";
import { logOddsOf, type Trees } from "../../../base/trees.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { batchesOf, itemsNear, type Share } from "../sharing.js";
import { lengthOf } from "../spans.js";
import { BLOCK } from "./blocks.js";
import { readExcerpt, type Source } from "./excerpt.js";
import { BLOCK_SECONDS, Describer, FEATURES, REACH } from "./features.js";
import { FIBRILLATION, VENTRICULAR } from "./models.weights.js";
import type { Usual, UsualBeats } from "./usual.js";

export interface DangerModels {
  readonly fibrillation: Trees;
  /** Any fast ventricular rhythm, fibrillation included. */
  readonly ventricular: Trees;
}

/** Each array has an entry for each moment, and the moments lie `BLOCK_SECONDS` apart. */
export interface Track extends Span {
  readonly usual?: Usual;
  /** The models' log-odds. */
  readonly fibrillation: Float32Array;
  readonly ventricular: Float32Array;
  /** The length of the wave's cycle in seconds, or `NaN`. */
  readonly cycle: Float32Array;
  /** Up to 1: how exactly the wave repeats itself over the long window. */
  readonly repetition: Float32Array;
  /** The conducted beats in the short window that are like the one before. */
  readonly conducted: Float32Array;
  /** The mean distance from the baseline in the largest lead, in mV. */
  readonly level: Float32Array;
  /** Up to 1: how well the usual QRS fits anywhere in the short window, in the lead where it fits best. */
  readonly usualFit: Float32Array;
}

const SHIPPED: DangerModels = { fibrillation: FIBRILLATION, ventricular: VENTRICULAR };
/** A long stretch is read a minute at a time, so that memory does not grow with it. */
const PIECE_MOMENTS = 160;
/** So much suspect time is worth a message to another thread. */
const BATCH_SECONDS = 300;
/** More than the margins. */
const NEAR_SECONDS = 5;
const MARGIN_BLOCKS = REACH.long + 1;
const [CYCLE, REPETITION, USUAL_FIT, LEVEL] = [
  "short cycle",
  "long repetition",
  "short greatest bestFit",
  "long greatest level",
].map((name) => FEATURES.indexOf(name));

const momentsIn = (span: Span): number => Math.floor(lengthOf(span) / BLOCK_SECONDS) + 1;

export function momentSeconds({ startSeconds }: Span, moment: number): number {
  return startSeconds + moment * BLOCK_SECONDS;
}

/** Calls `visit` with each moment's features, in an array that it uses again. */
export function describeSpan(
  source: Source,
  span: Span,
  usual: Usual | undefined,
  visit: (moment: number, features: Float32Array) => void,
): void {
  const features = new Float32Array(FEATURES.length);
  const moments = momentsIn(span);
  for (let first = 0; first < moments; first += PIECE_MOMENTS) {
    const count = Math.min(PIECE_MOMENTS, moments - first);
    const from = momentSeconds(span, first - MARGIN_BLOCKS);
    const blocks = count + 2 * MARGIN_BLOCKS;
    const describer = new Describer(readExcerpt(source, from, blocks * BLOCK), source.beats, usual);
    const firstBlock = Math.max(Math.round(-from / BLOCK_SECONDS), 1);
    const end = Math.min(Math.round((source.durationSeconds - from) / BLOCK_SECONDS), blocks - 1);
    for (let at = 0; at < count; at++) {
      describer.describe(MARGIN_BLOCKS + at, firstBlock, Math.max(end, firstBlock + 1), features);
      visit(first + at, features);
    }
  }
}

function repeatsNear(beats: readonly Beat[], seconds: number): number {
  const reach = REACH.short * BLOCK_SECONDS;
  let repeats = 0;
  for (let at = indexFrom(beats, seconds - reach); beats[at]?.seconds < seconds + reach; at++)
    if (beats[at].label === "N" && beats[at].template === beats[at - 1]?.template) repeats++;
  return repeats;
}

function trackOf(
  source: Source,
  span: Span,
  usual: Usual | undefined,
  models: DangerModels,
): Track {
  const [fibrillation, ventricular, cycle, repetition, usualFit, level, conducted] = Array.from(
    { length: 7 },
    () => new Float32Array(momentsIn(span)),
  );
  describeSpan(source, span, usual, (moment, features) => {
    fibrillation[moment] = logOddsOf(models.fibrillation, features);
    ventricular[moment] = logOddsOf(models.ventricular, features);
    cycle[moment] = features[CYCLE];
    repetition[moment] = features[REPETITION];
    usualFit[moment] = features[USUAL_FIT];
    conducted[moment] = repeatsNear(source.beats, momentSeconds(span, moment));
    level[moment] = 2 ** features[LEVEL];
  });
  return {
    ...span,
    usual,
    fibrillation,
    ventricular,
    cycle,
    repetition,
    usualFit,
    level,
    conducted,
  };
}

interface Suspects extends Pick<Source, "leads" | "durationSeconds"> {
  readonly spans: readonly (Pick<Source, "beats" | "pulses"> & { span: Span; usual?: Usual })[];
  /** Absent for the shipped ones, which no thread need be sent. */
  readonly models?: DangerModels;
}

export function followSuspects(
  samples: Pick<Source, "readRecord">,
  { spans, models = SHIPPED, ...card }: Suspects,
): Track[] {
  const readRecord = samples.readRecord.bind(samples);
  return spans.map(({ span, usual, ...near }) =>
    trackOf({ ...card, ...near, events: [], readRecord }, span, usual, models),
  );
}

export function tracksOf(
  source: Source,
  spans: readonly Span[],
  usual: UsualBeats,
  { models, share }: { models?: DangerModels; share: Share },
): Track[] {
  const { leads, durationSeconds } = source;
  const suspectOf = (span: Span): Suspects["spans"][number] => ({
    span,
    usual: usual.near(span.startSeconds),
    beats: itemsNear(source.beats, span, NEAR_SECONDS),
    pulses: itemsNear(source.pulses, span, NEAR_SECONDS),
  });
  function* pieces(): Generator<Suspects> {
    for (const batch of batchesOf(spans, lengthOf, BATCH_SECONDS))
      yield { leads, durationSeconds, models, spans: batch.map(suspectOf) };
  }
  return [...share(followSuspects, source, pieces())].flat();
}
