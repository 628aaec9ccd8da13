// Model-labelled beats and waves, for the records that have none: the recorder's beats and the desk's
// wave edges, where they are sure. The network learns from these, and is never scored against them.

import { MISSING, SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import { countEach, spread } from "../../../../../../host/base/lists.js";
import { extentOf } from "../../../../../../host/base/numbers.js";
import { indexFrom } from "../../../../../../host/base/search.js";
import { median } from "../../../../../../host/base/statistics.js";
import type { Beat } from "../../../../../../host/card/beats.js";
import type { Card } from "../../../../../../host/card/card.js";
import type { Span } from "../../../../../../host/card/events.js";
import { periodsOf } from "../../../../../../host/card/notes.js";
import { beatlessSpans, SpanSet } from "../../../../../../host/desk/analysis/spans.js";
import { delineate } from "../../../../../../host/desk/analysis/waves/delineate.js";
import type { KnownBeat } from "../labels.js";

/** A beat is sure if this share of the record's has its template. */
const COMMON_SHARE = 0.2;
/** No beat was missed in an interval of up to so many usual ones. */
const LONGEST = { steady: 1.45, irregular: 1.8 };
/** A bend this sharp, against the beat's swing, may be a spike that the recorder took for the beat. */
const SPIKE_BEND = 0.75;
/** A cycle's P wave is sure if most beats have one, at this steady a distance. */
const STEADY_P = { share: 0.8, seconds: 0.03, rr: 0.2 };

/** A tachycardia's intervals are no longer than this, and differ by no more than this share. */
const RACING = { seconds: 0.62, share: 0.25 };

/** What the record's own labels allow. Any other beat's class is unknown. */
export interface Allowed {
  readonly isIrregular?: boolean;
  /** With no ectopy, every sure beat is normal, however broad. */
  readonly ectopy?: readonly ("S" | "V")[];
}

function maySpike(card: Card, leads: readonly Int16Array[]): boolean {
  const reach = periodsOf(320);
  return leads.some((counts) => {
    const bends = spread(card.beats, 40).map(({ seconds }) => {
      const place = Math.round(seconds * SLOW_RATE_HZ);
      const x = counts.subarray(Math.max(place - reach, 0), place + reach);
      if (x.includes(MISSING)) return Number.NaN;
      let bend = 0;
      for (let at = 2; at < x.length; at++)
        bend = Math.max(bend, Math.abs(x[at] - 2 * x[at - 1] + x[at - 2]));
      const [least, most] = extentOf(x);
      return bend / (most - least);
    });
    return median(bends) > SPIKE_BEND;
  });
}

export function sureBeats(
  card: Card,
  leads: readonly Int16Array[],
  { isIrregular, ectopy }: Allowed,
): KnownBeat[] {
  if (!ectopy && maySpike(card, leads)) return [];
  const { beats } = card;
  const unusable = beatlessSpans(card);
  const counts = countEach(beats.map(({ template }) => template));
  const usual = median(beats.map((beat, at) => beat.seconds - beats[at - 1]?.seconds));
  const isCommon = (at: number): boolean =>
    Number(counts.get(beats[at].template)) >= Math.max(COMMON_SHARE * beats.length, 3);
  const isSure = beats.map(
    ({ label, seconds }, at) =>
      label !== "Q" &&
      !unusable.touches(seconds - 0.3, seconds + 0.3) &&
      (isCommon(at) || (label === "V" && !!ectopy?.includes("V"))),
  );
  const kindOf = (at: number): KnownBeat["kind"] => {
    const { label } = beats[at];
    if (!ectopy) return undefined;
    if (ectopy.length === 0) return "N";
    return ectopy.find((kind) => kind === label) ?? (label === "N" && at > 3 ? "N" : undefined);
  };
  return beats.flatMap(({ seconds }, at) => {
    const longest = LONGEST[isIrregular || beats[at - 1]?.label !== "N" ? "irregular" : "steady"];
    const followsOn = isSure[at - 1] && seconds - beats[at - 1].seconds < longest * usual;
    return isSure[at] ? { seconds, kind: kindOf(at), followsOn } : [];
  });
}

/** In a span that is known to hold a ventricular tachycardia, the recorder's beats that keep its pace. */
export function racingBeats(
  { beats }: Card,
  span: Span,
  isKnown: (beat: Beat) => boolean,
): KnownBeat[] {
  const own = beats.slice(indexFrom(beats, span.startSeconds), indexFrom(beats, span.endSeconds));
  const rrAt = (at: number): number =>
    own[at - 1] && own[at] && isKnown(own[at - 1]) && isKnown(own[at])
      ? own[at].seconds - own[at - 1].seconds
      : Number.NaN;
  const usual = median(own.map((_, at) => rrAt(at)));
  const keepsPace = (at: number): boolean =>
    rrAt(at) <= RACING.seconds && Math.abs(rrAt(at) / usual - 1) < RACING.share;
  return own.flatMap(({ seconds }, at) =>
    keepsPace(at) || keepsPace(at + 1) ? { seconds, kind: "V", followsOn: keepsPace(at) } : [],
  );
}

/** The same beats with their waves. They have no P waves in `fibrillating`. */
export function withEdges(
  card: Card,
  beats: readonly KnownBeat[],
  fibrillating = new SpanSet([]),
): KnownBeat[] {
  const { pulses, events, leads, durationSeconds } = card;
  const readRecord = card.readRecord.bind(card);
  const source = { beats, pulses, events, leads, durationSeconds, readRecord };
  const { marks, pCount } = delineate(source, new SpanSet([])).waves;
  const rrAt = (at: number): number => beats[at]?.seconds - beats[at - 1]?.seconds;
  return beats.map((beat, at) => {
    const near = marks.pPeak.subarray(Math.max(at - 6, 0), at + 7);
    const hasAllP =
      pCount[at] === 1 &&
      !fibrillating.touches(beat.seconds) &&
      beat.kind !== "V" &&
      beats[at - 1]?.kind !== "V" &&
      near.filter((peak) => Math.abs(peak - marks.pPeak[at]) < STEADY_P.seconds).length >=
        STEADY_P.share * near.length &&
      !(Math.abs(rrAt(at) / rrAt(at - 1) - 1) > STEADY_P.rr);
    const edges = {
      pOnset: hasAllP ? marks.pOnset[at] : Number.NaN,
      pEnd: hasAllP ? marks.pEnd[at] : Number.NaN,
      qrsOnset: marks.qrsOnset[at],
      qrsEnd: marks.qrsEnd[at],
      tEnd: marks.tEnd[at],
    };
    return { ...beat, edges, hasAllP };
  });
}
