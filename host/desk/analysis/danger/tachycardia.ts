// Finds the beats of a ventricular tachycardia: those that the recorder called something else, and
// the cycles that it passed over because they have no sharp edge.

import { NO_SHAPE } from "../../../../assembly/contract/beats.js";
import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { greatest } from "../../../base/lists.js";
import { indexFrom } from "../../../base/search.js";
import { median, quantileOf } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import type { SpanSet } from "../spans.js";
import { type Excerpt, readExcerpt, type Source, samplesIn, timeOf } from "./excerpt.js";
import { momentSeconds, type Track } from "./tracks.js";
import { likenessAt, type Usual } from "./usual.js";

/** A run reaches one of these odds somewhere, and lasts while they stay above the other. */
const NATS = { sure: 0, lasting: -1.5 };
/** Its first and last beats lie up to this far outside the moments that show it. */
const OVERHANG_SECONDS = 0.8;
const MARGIN_SECONDS = OVERHANG_SECONDS + 0.7;
/** A long run is taken ten seconds at a time, as its rate and shape drift. */
const PIECE_MOMENTS = 26;
/** In cycles: two beats are no nearer than `least`, and between two further than `most` one is lost. */
const INTERVAL = { least: 0.62, most: 1.5 };
const CYCLE_SECONDS = { least: 0.18, assumed: 0.4 };
/** A crest under this share of the run's usual one is no beat of it. */
const CREST_SHARE = { inside: 0.25, outside: 0.5 };
/** A beat that the usual QRS fits this well is conducted: a capture beat, or the run's neighbour. */
const CONDUCTED_FIT = 0.6;
/** Smaller waves are the ripple on a still heart's line, and to call them beats would hide a pause. */
const MIN_CREST_MV = 0.2;
/** Where the usual QRS marches through all but a tenth of 2.3 s or more, the waves are artefact. */
const MARCHING = { moments: 6, share: 0.1, fit: 0.7 };
const MIN_BEATS = 3;
/** A wave with no edge has no width to measure. It is as broad as a ventricular beat usually is. */
const FOUND = {
  label: "V",
  pacing: "intrinsic",
  template: 0,
  onsetMs: 80,
  widthMs: 160,
  shape: NO_SHAPE,
} as const;

interface Crest {
  readonly seconds: number;
  readonly height: number;
}

/** The moments at which a track shows a run, outside `fibrillation`, in pieces. */
function* piecesOf(track: Track, fibrillation: SpanSet): Generator<[number, number]> {
  const odds = track.ventricular;
  const lasts = (at: number): boolean =>
    odds[at] > NATS.lasting && !fibrillation.touches(momentSeconds(track, at));
  for (let from = 0, to = 0; from < odds.length; from = ++to) {
    while (lasts(to)) to++;
    if (!odds.subarray(from, to).some((nats) => nats > NATS.sure)) continue;
    const fits = track.usualFit.subarray(from, to);
    if (to - from >= MARCHING.moments && quantileOf(fits, MARCHING.share) > MARCHING.fit) continue;
    const pieces = Math.ceil((to - from) / PIECE_MOMENTS);
    const edge = (piece: number): number => from + Math.round((piece * (to - from)) / pieces);
    for (let piece = 0; piece < pieces; piece++) yield [edge(piece), edge(piece + 1)];
  }
}

/** The samples that stand highest for most of a cycle around, with their rise over the troughs beside. */
function crestsOf(excerpt: Excerpt, smooth: Float32Array, sign: number, cycle: number): Crest[] {
  const reach = samplesIn(INTERVAL.least * cycle);
  const crests: Crest[] = [];
  for (let at = reach; at < smooth.length - reach; at++) {
    const top = sign * smooth[at];
    let before = top;
    let after = top;
    let step = 1;
    for (; step <= reach; step++) {
      if (sign * smooth[at - step] >= top || sign * smooth[at + step] > top) break;
      before = Math.min(before, sign * smooth[at - step]);
      after = Math.min(after, sign * smooth[at + step]);
    }
    if (step > reach)
      crests.push({ seconds: timeOf(excerpt, at), height: top - (before + after) / 2 });
  }
  return crests;
}

/** Of each lead's crests and troughs, the row that is tallest and most in step with `beats`. */
function bestCrests(excerpt: Excerpt, core: Span, cycle: number, beats: readonly Beat[]): Crest[] {
  const isNear = (seconds: number): boolean =>
    beats.some((beat) => Math.abs(beat.seconds - seconds) < cycle / 5);
  const merit = (crests: readonly Crest[]): number =>
    crests
      .filter(({ seconds }) => isWithin(core, seconds, cycle))
      .reduce((sum, { seconds, height }) => sum + Math.sqrt(height) * (isNear(seconds) ? 2 : 1), 0);
  const rows = excerpt.leads.flatMap(({ smooth }) =>
    [1, -1].map((sign) => crestsOf(excerpt, smooth, sign, cycle)),
  );
  return greatest(rows, merit) ?? [];
}

function isWithin({ startSeconds, endSeconds }: Span, seconds: number, slack: number): boolean {
  return seconds >= startSeconds - slack && seconds <= endSeconds + slack;
}

/** The beats of the run that `core` lies in, in order. `known` are the beats around it so far. */
function runAround(
  excerpt: Excerpt,
  core: Span,
  cycle: number,
  known: readonly Beat[],
  usual?: Usual,
): Beat[] {
  const isConducted = (seconds: number): boolean =>
    usual !== undefined && likenessAt(excerpt, seconds, usual) > CONDUCTED_FIT;
  const crests = bestCrests(excerpt, core, cycle, known);
  const height = median(
    crests.flatMap((it) => (isWithin(core, it.seconds, cycle) ? it.height : [])),
  );
  if (!(height >= MIN_CREST_MV)) return [];
  const lost = crests.filter(
    (crest) =>
      crest.height >=
        height * CREST_SHARE[isWithin(core, crest.seconds, cycle) ? "inside" : "outside"] &&
      known.every((beat) => Math.abs(beat.seconds - crest.seconds) >= INTERVAL.least * cycle) &&
      !isConducted(crest.seconds),
  );
  const onGrid = (seconds: number): number => Math.round(seconds * SLOW_RATE_HZ) / SLOW_RATE_HZ;
  const all = [...known, ...lost.map(({ seconds }) => ({ ...FOUND, seconds: onGrid(seconds) }))]
    .filter((beat) => isWithin(core, beat.seconds, OVERHANG_SECONDS))
    .sort((a, b) => a.seconds - b.seconds);
  const rows: Beat[][] = [[]];
  for (const beat of all) {
    const isOwn = beat.pacing === "intrinsic" && (beat.label === "V" || !isConducted(beat.seconds));
    const last = rows[rows.length - 1].at(-1);
    if (!isOwn || (last && beat.seconds - last.seconds > INTERVAL.most * cycle)) rows.push([]);
    if (isOwn) rows[rows.length - 1].push({ ...beat, label: "V" });
  }
  return rows
    .filter(
      (row) => row.length >= MIN_BEATS && row.some((it) => isWithin(core, it.seconds, cycle / 2)),
    )
    .flat();
}

/** The `V` beats of a track's runs, in order. One at the time of a beat of the card replaces that. */
export function tachycardiaIn(source: Source, track: Track, fibrillation: SpanSet): Beat[] {
  const found: Beat[] = [];
  for (const [from, to] of piecesOf(track, fibrillation)) {
    const core = {
      startSeconds: momentSeconds(track, from),
      endSeconds: momentSeconds(track, to - 1),
    };
    const [first, last] = [core.startSeconds - MARGIN_SECONDS, core.endSeconds + MARGIN_SECONDS];
    const cycle = Math.max(
      median(track.cycle, from, to) || CYCLE_SECONDS.assumed,
      CYCLE_SECONDS.least,
    );
    const earlier = found.splice(indexFrom(found, first));
    const noted = source.beats
      .slice(indexFrom(source.beats, first), indexFrom(source.beats, last))
      .filter((beat) => earlier.every(({ seconds }) => seconds !== beat.seconds));
    const excerpt = readExcerpt(source, first, samplesIn(last - first));
    const run = runAround(excerpt, core, cycle, [...earlier, ...noted], track.usual);
    const joined = new Map([...earlier, ...run].map((beat) => [beat.seconds, beat]));
    found.push(...[...joined.values()].sort((a, b) => a.seconds - b.seconds));
  }
  return found.filter(({ seconds }) => isWithin(track, seconds, 0));
}
