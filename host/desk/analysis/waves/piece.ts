// Measures the waves of a row of strips, with plain data in and out, so that any thread can do it.

import { periodsOf, secondsOf } from "../../../card/notes.js";
import type { Pulse } from "../../../card/pulses.js";
import { type WaveMarks, withMarkedEdges, withNetwork } from "./evidence.js";
import { familiesOf } from "./families.js";
import { FITTED_JUDGES, type Judges } from "./judges.js";
import type { MeanP } from "./mean-p.js";
import { type Atria, findAtria } from "./p-waves.js";
import { type Leads, swingOf } from "./samples.js";
import { type Kinship, type Shape, Shapes } from "./shapes.js";
import { type Cut, type Strip, stripOf, type WaveSource } from "./strip.js";
import { type Complex, delineateVentricles } from "./ventricles.js";
import { emptyWaves, type Mark, type Waves } from "./waves.js";

/** Its beats are counted from its own first. */
export interface Piece {
  readonly leadCount: number;
  readonly seconds: Float64Array;
  readonly families?: Kinship;
  readonly marks?: WaveMarks;
  readonly pulses: readonly Pulse[];
  readonly cuts: readonly Cut[];
  /** The first strip belongs to the piece before, and is read only to know its P wave. */
  readonly hasLeadIn: boolean;
  /** Absent for the fitted ones. Others cannot go to another thread. */
  readonly judges?: Judges;
}

/** A P wave further than this before the QRS is not that beat's. */
const LONGEST_PQ = periodsOf(600);
/** The ST level is given only where the signal goes on for this long after the QRS. */
const ST_ROOM = periodsOf(80);
/** Where a QRS would follow a P wave, and the share of the next one's height that may be one. */
const AFTER_P = { from: periodsOf(72), to: periodsOf(400) };
const UNREST_SHARE = 0.5;

function swingIn(leads: Leads, from: number, to: number): number {
  return Math.hypot(...leads.map((lead) => swingOf(lead, Math.floor(from), to)));
}

function noteBeat(waves: Waves, strip: Strip, beat: number, complex: Complex, atria?: Atria): void {
  const index = strip.firstBeat + beat;
  const mark = (name: Mark, place: number): void => {
    if (place >= strip.start && place < strip.end)
      waves.marks[name][index] = secondsOf(place - strip.peaks[beat]);
  };
  mark("qrsOnset", Math.min(complex.onset, strip.peaks[beat] - 1));
  mark("qrsEnd", Math.max(complex.end, strip.peaks[beat] + 1));
  mark("tPeak", complex.tPeak);
  if (complex.isTEndClear) mark("tEnd", complex.tEnd);
  for (const [lead, number] of strip.leadNumbers.entries()) {
    if (complex.onset <= strip.start) break;
    waves.isoelectricMv[number][index] = complex.isoelectricMv[lead];
    if (complex.end + ST_ROOM < strip.end) waves.stMv[number][index] = complex.stMv[lead];
    waves.qrsMv[number][index] = swingOf(strip.sharp[lead], Math.floor(complex.onset), complex.end);
  }
  if (!atria) return;
  const { mean } = atria;
  const centres = atria.centres[beat];
  waves.pCount[index] = Math.min(centres.length, 255);
  for (const [at, centre] of centres.entries()) {
    if (!atria.conducts[beat] || at < centres.length - 1 || complex.onset - centre > LONGEST_PQ) {
      waves.extraPSeconds.push(secondsOf(strip.firstPeriod + centre + mean.peak));
      const [from, to] = [
        centre + AFTER_P.from,
        Math.min(centre + AFTER_P.to, complex.onset - AFTER_P.from),
      ];
      const unrest = swingIn(atria.signal, from, to);
      if (unrest > UNREST_SHARE * swingIn(strip.smooth, complex.onset, complex.end))
        waves.hasUnrest[index] = 1;
      continue;
    }
    const end = Math.min(centre + mean.end, complex.onset);
    mark("pOnset", centre + mean.onset);
    mark("pPeak", Math.min(centre + mean.peak, end - 1));
    mark("pEnd", end);
  }
}

export function delineatePiece(
  card: Pick<WaveSource, "readRecord">,
  piece: Piece,
): { waves: Waves; shapes: readonly Shape[] } {
  const { judges: own = FITTED_JUDGES, leadCount, marks } = piece;
  const judges = marks ? withNetwork(own, marks) : own;
  const waves = emptyWaves(piece.seconds.length, leadCount);
  const shapes = new Shapes(leadCount, piece.families);
  const lastP = new Map<string, MeanP | undefined>();
  for (const cut of piece.cuts) {
    const strip = stripOf(card, piece, cut);
    if (!strip) continue;
    const families = familiesOf(strip);
    const ventricles = delineateVentricles(strip, families, judges);
    const atria = findAtria(
      strip,
      families,
      ventricles,
      judges,
      lastP.get(strip.leadNumbers.join()),
    );
    lastP.set(strip.leadNumbers.join(), atria?.mean);
    if (piece.hasLeadIn && cut === piece.cuts[0]) continue;
    for (const family of families) {
      for (const [at, beat] of family.members.entries()) {
        if (beat < strip.ownFrom || beat >= strip.ownTo) continue;
        const index = strip.firstBeat + beat;
        waves.shape[index] = shapes.add(beat, ventricles.level, strip);
        waves.shiftSeconds[index] = secondsOf(family.exact[at] - strip.peaks[beat]);
      }
    }
    const centres =
      atria?.centres.flatMap((list) => strip.firstPeriod + Number(list.at(-1)) || []) ?? [];
    const edged =
      atria && marks ? { ...atria, mean: withMarkedEdges(atria.mean, centres, marks) } : atria;
    for (let beat = strip.ownFrom; beat < strip.ownTo; beat++)
      noteBeat(waves, strip, beat, ventricles.complexes[beat], edged);
    for (const centre of atria?.trailing ?? [])
      waves.extraPSeconds.push(secondsOf(strip.firstPeriod + centre + (atria?.mean.peak ?? 0)));
  }
  return { waves, shapes: shapes.shapes };
}
