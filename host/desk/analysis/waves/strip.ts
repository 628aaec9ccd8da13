// Cuts the record into strips: stretches short enough for the waves to keep their shape.

import { MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { Span } from "../../../card/events.js";
import { periodsOf } from "../../../card/notes.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Families } from "../families/shapes/families.js";
import { bridgePulse } from "../pulse-bridge.js";
import type { SpanSet } from "../spans.js";
import type { WaveMarks } from "./evidence.js";
import { type Leads, smoothed } from "./samples.js";

/** What delineation needs of a card. */
export interface WaveSource
  extends Pick<Card, "pulses" | "events" | "leads" | "durationSeconds" | "readRecord"> {
  readonly beats: readonly Pick<Beat, "seconds">[];
  readonly families?: Families;
  /** Without them, the mean beats alone decide. */
  readonly marks?: WaveMarks;
}

/** Places in a strip are indexes of its samples. */
export interface Strip {
  /** The card's period at index 0. */
  readonly firstPeriod: number;
  /** The real samples. Outside them the nearest is held, for longer than any search reaches. */
  readonly start: number;
  readonly end: number;
  /** The card's leads that are on. */
  readonly leadNumbers: readonly number[];
  /** Those leads with the pacing pulses bridged, as recorded and after `smoothed`. */
  readonly sharp: Leads;
  readonly smooth: Leads;
  /** The R peaks, and the card's index of the first. */
  readonly peaks: readonly number[];
  readonly firstBeat: number;
  /** The peaks from `ownFrom` up to `ownTo` are this strip's to measure; others are neighbours. */
  readonly ownFrom: number;
  readonly ownTo: number;
  readonly pulses: readonly number[];
}

/** Averaging this many beats takes noise down eightfold, and lasts about a minute. */
const STRIP_BEATS = 72;
/** A longer silence ends a strip, which keeps every strip small. */
const LONGEST_CYCLE_SECONDS = 10;
/** So P waves are sought for at least this long after any beat. */
export const LONGEST_SEARCH_SECONDS = LONGEST_CYCLE_SECONDS / 2;
const MARGIN_SECONDS = 1;
const MV_PER_COUNT = 1 / SLOW_COUNTS_PER_MV;
const PADDING = periodsOf(1500);

/** The usable time, cut where a lead comes off or on and in the middle of each long silence. */
function stretchesOf({ beats, events, durationSeconds }: WaveSource, unusable: SpanSet): Span[] {
  const cuts = events
    .filter((event) => event.type === "lead-off")
    .flatMap((event) => [event.startSeconds, event.endSeconds]);
  for (let at = 1; at < beats.length; at++) {
    if (beats[at].seconds - beats[at - 1].seconds > LONGEST_CYCLE_SECONDS)
      cuts.push(beats[at].seconds - LONGEST_CYCLE_SECONDS / 2);
  }
  const usable = unusable.complement(durationSeconds);
  const edges = [0, ...cuts.sort((a, b) => a - b), durationSeconds];
  return edges
    .slice(1)
    .flatMap((end, at) => (end > edges[at] ? usable.within(edges[at], end) : []));
}

/** In mV with the padding, or `undefined` if the lead is off. */
function millivoltsOf(counts: Int16Array): Float32Array | undefined {
  let held = counts.find((count) => count !== MISSING) ?? 0;
  let missing = 0;
  const mv = new Float32Array(counts.length + 2 * PADDING);
  for (let at = 0; at < counts.length; at++) {
    if (counts[at] === MISSING) missing++;
    else held = counts[at];
    mv[PADDING + at] = held * MV_PER_COUNT;
  }
  if (2 * missing >= counts.length) return undefined;
  return mv.fill(mv[PADDING], 0, PADDING).fill(mv[mv.length - PADDING - 1], -PADDING);
}

/** Which beats and samples a strip has. The beats are given by their indexes. */
export interface Cut extends Span {
  readonly from: number;
  readonly to: number;
  readonly ownFrom: number;
  readonly ownTo: number;
}

export function* cutsOf(card: WaveSource, unusable: SpanSet): Generator<Cut> {
  const { beats } = card;
  for (const stretch of stretchesOf(card, unusable)) {
    const first = indexFrom(beats, stretch.startSeconds);
    const count = indexFrom(beats, stretch.endSeconds) - first;
    const strips = Math.ceil(count / STRIP_BEATS);
    for (let strip = 0; strip < strips; strip++) {
      const [ownFrom, ownTo] = [strip, strip + 1].map(
        (part) => first + Math.round((part * count) / strips),
      );
      const from = Math.max(ownFrom - 1, first);
      const to = Math.min(ownTo + 1, first + count);
      const startSeconds = Math.max(beats[from].seconds - MARGIN_SECONDS, stretch.startSeconds);
      const margin = to > ownTo ? MARGIN_SECONDS : LONGEST_SEARCH_SECONDS;
      const endSeconds = Math.min(beats[to - 1].seconds + margin, stretch.endSeconds);
      yield { from, to, ownFrom, ownTo, startSeconds, endSeconds };
    }
  }
}

/** `seconds` are the beats' times. Returns `undefined` if every lead is off. */
export function stripOf(
  card: Pick<WaveSource, "readRecord">,
  { seconds, pulses: all }: { readonly seconds: Float64Array; readonly pulses: readonly Pulse[] },
  { from, to, ownFrom, ownTo, startSeconds, endSeconds }: Cut,
): Strip | undefined {
  const periodOf = (time: number): number => Math.round(time * SLOW_RATE_HZ);
  const periods = periodOf(endSeconds) - periodOf(startSeconds);
  const leads = card.readRecord(periodOf(startSeconds), periods).map(millivoltsOf);
  const sharp = leads.filter((lead) => lead !== undefined);
  if (sharp.length === 0) return undefined;
  const firstPeriod = periodOf(startSeconds) - PADDING;
  const placeOf = (time: number): number => periodOf(time) - firstPeriod;
  const pulses = all.slice(indexFrom(all, startSeconds), indexFrom(all, endSeconds));
  for (const pulse of pulses)
    for (const lead of sharp) bridgePulse(lead, placeOf(pulse.seconds), pulse);
  return {
    firstPeriod,
    start: PADDING,
    end: PADDING + periods,
    leadNumbers: [...leads.keys()].filter((lead) => leads[lead]),
    sharp,
    smooth: sharp.map(smoothed),
    peaks: Array.from(seconds.subarray(from, to), placeOf),
    firstBeat: from,
    ownFrom: ownFrom - from,
    ownTo: ownTo - from,
    pulses: pulses.map((pulse) => placeOf(pulse.seconds)),
  };
}
