// Tells a still heart from a detector that lost the beats. In a pause the line is quiet.

import { indexFrom } from "../../../base/search.js";
import type { Span } from "../../../card/events.js";
import { pausesOf } from "../rhythm/pauses.js";
import { beatlessSpans, lengthOf, unusableSpans } from "../spans.js";
import { type Bands, readExcerpt, type Source, samplesIn, swingOf, timeOf } from "./excerpt.js";
import type { UsualBeats, UsualLead } from "./usual.js";

type Size = Pick<UsualLead, "swingMv" | "steepestMv">;
type Silence = Span & { readonly followsNoise: boolean };
type Witness = Bands & Size;

/** The size of QRS to go by where the patient's own is not known: a small one. */
const SMALL_QRS: Size = { swingMv: 0.5, steepestMv: 0.15 };
/** The beat before has its QRS and its T wave in the silence, and the beat after its onset. */
const OWN_SECONDS = { qrs: 0.45, t: 0.95, onset: 0.35 };
/** The pulse that ends a silence is no disturbance in it: it opens a beat that peaks so much later. */
const PULSE_TO_PEAK_SECONDS = 0.1;
/** A step this steep against the usual QRS's may be a QRS. P waves stay under a third. */
const QRS_SHARE = 0.42;
/** A swing of half a QRS, and larger than any P wave, is a broad beat or movement that hides one. */
const SWING = { beats: 0.5, mv: 0.45 };
/** After a jolt of so many usual QRSs, amplifier and detector are both deaf for a while. */
const JOLT = { beats: 3, mv: 1.5, deafSeconds: 1.5 };
/** Skin is never as still as two counts of the converter. */
const FLAT_MV = 0.011;
const STEP = samplesIn(0.1);
const REACH_SECONDS = 0.3;
const PIECE_SECONDS = 60;
const MARGIN_SECONDS = 1;

/** The leads that are alive and show the beats well. One of them that is quiet proves a pause. */
function witnessesOf(leads: readonly Bands[], sizes: readonly Size[] | undefined): Witness[] {
  const live = leads
    .map((bands, lead) => ({ ...(sizes?.[lead] ?? SMALL_QRS), ...bands }))
    .filter(({ raw }) => swingOf(raw) > FLAT_MV);
  const steepest = Math.max(...live.map((lead) => lead.steepestMv));
  return live.filter((lead) => lead.steepestMv >= steepest / 3);
}

function swings(band: Float32Array, at: number, size: Size, limit: typeof SWING): boolean {
  return swingOf(band, at - STEP, at + 2 * STEP) > Math.max(limit.beats * size.swingMv, limit.mv);
}

function isSteep({ steps, steepestMv }: Witness, at: number): boolean {
  return steps
    .subarray(at - STEP, at + STEP)
    .some((step) => Math.abs(step) > QRS_SHARE * steepestMv);
}

function disturbancesIn(
  source: Source,
  piece: Span,
  silence: Silence,
  sizes?: readonly Size[],
): Span[] {
  const length = samplesIn(lengthOf(piece) + 2 * MARGIN_SECONDS);
  const excerpt = readExcerpt(source, piece.startSeconds - MARGIN_SECONDS, length);
  const witnesses = witnessesOf(excerpt.leads, sizes);
  const first = samplesIn(MARGIN_SECONDS);
  const isFlat = excerpt.leads.every(
    ({ sharp }) => swingOf(sharp, length - 2 * first, length - first - 4 * STEP) < FLAT_MV,
  );
  const found: Span[] = [];
  for (let at = first; at < length - first && witnesses.length > 0; at += STEP) {
    const seconds = timeOf(excerpt, at);
    const age = seconds - silence.startSeconds;
    if (seconds > silence.endSeconds - OWN_SECONDS.onset) break;
    const mayHideBeat = (lead: Witness): boolean =>
      (age > OWN_SECONDS.qrs && isSteep(lead, at)) ||
      (age > OWN_SECONDS.t && swings(lead.wave, at, lead, SWING));
    const startSeconds = seconds - REACH_SECONDS;
    // A line that is dead flat after a jolt, or after noise, has lost its electrode.
    if (witnesses.every((lead) => swings(lead.raw, at, lead, JOLT)))
      found.push({ startSeconds, endSeconds: isFlat ? Infinity : seconds + JOLT.deafSeconds });
    else if (witnesses.every(mayHideBeat))
      found.push({ startSeconds, endSeconds: seconds + REACH_SECONDS });
  }
  return isFlat && silence.followsNoise ? [piece] : found;
}

/** The parts of the silences in `reading` in which a beat could have passed unseen. */
export function unreadableSilences(
  source: Source,
  reading: Pick<Source, "beats" | "events" | "leads">,
  usual: UsualBeats,
): Span[] {
  const { pulses, durationSeconds } = source;
  const unusable = unusableSpans(reading);
  return pausesOf(reading.beats, beatlessSpans(reading), durationSeconds).flatMap((silence) => {
    const { startSeconds, endSeconds } = silence;
    // A pulse that captures nothing leaves marks of its own, and is the pacemaker's to explain.
    const pulseSeconds = pulses[indexFrom(pulses, startSeconds)]?.seconds ?? Infinity;
    if (pulseSeconds < endSeconds - OWN_SECONDS.onset) return [];
    const followsNoise = unusable.touches(startSeconds - REACH_SECONDS);
    const unpaced = {
      startSeconds,
      endSeconds: Math.min(endSeconds, pulseSeconds + PULSE_TO_PEAK_SECONDS),
      followsNoise,
    };
    const found: Span[] = [];
    for (let from = startSeconds; from < endSeconds; from += PIECE_SECONDS) {
      const piece = { startSeconds: from, endSeconds: Math.min(from + PIECE_SECONDS, endSeconds) };
      found.push(...disturbancesIn(source, piece, unpaced, usual.near(startSeconds)));
    }
    return found.map((span) => ({
      startSeconds: Math.max(span.startSeconds, startSeconds),
      endSeconds: Math.min(span.endSeconds, endSeconds),
    }));
  });
}
