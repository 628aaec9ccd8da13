// Beats, pulses and events as the annotations of an exported file.

import { commonest } from "../base/lists.js";
import { indexFrom } from "../base/search.js";
import type { Beat } from "../card/beats.js";
import type { CardEvent, Span } from "../card/events.js";
import type { Pulse } from "../card/pulses.js";
import type { Note } from "./edf/write-notes.js";
import { PacemakerCode } from "./ishne/layout.js";
import type { NewAnnotation } from "./wfdb/write-annotations.js";

export interface Findings {
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly CardEvent[];
  /** Absent or with no mode, the reading shows no pacemaker's timing. */
  readonly pacing?: { readonly mode: string | null; readonly pulsesTrusted: boolean };
  /** The time of the last sample, past which WFDB's tools take no annotation. */
  readonly lastSeconds: number;
}

/** WFDB's names for the events that are rhythms. Of two at once, the earlier here is shown. */
const RHYTHMS: ReadonlyMap<string, string> = new Map([
  ["ventricular-run", "(VT"],
  ["atrial-fibrillation", "(AFIB"],
  ["atrial-flutter", "(AFL"],
  ["supraventricular-run", "(SVTA"],
  ["bradycardia", "(SBR"],
]);
const NORMAL_RHYTHM = "(N";
const PACED_RHYTHM = "(P";
/** So many beats together, all paced or none, change the underlying rhythm. */
const RHYTHM_BEATS = 3;
/** An event's start may be rounded to the recorder's 4 ms. */
const SAME_MOMENT_SECONDS = 0.004;

/** What lies within `span`, timed from its start. An event that crosses an end is cut there. */
export function findingsWithin(
  { beats, pulses, events, pacing }: Omit<Findings, "lastSeconds">,
  { startSeconds, endSeconds }: Span,
  rateHz: number,
): Findings {
  const shifted = <T extends Beat | Pulse>(items: readonly T[]): T[] =>
    items
      .filter(({ seconds }) => seconds >= startSeconds - 0.5 / rateHz && seconds < endSeconds)
      .map((item) => ({ ...item, seconds: Math.max(0, item.seconds - startSeconds) }));
  return {
    pacing,
    beats: shifted(beats),
    pulses: shifted(pulses),
    events: events
      .filter((event) => event.startSeconds <= endSeconds && event.endSeconds >= startSeconds)
      .map((event) => ({
        ...event,
        startSeconds: Math.max(event.startSeconds, startSeconds) - startSeconds,
        endSeconds: Math.min(event.endSeconds, endSeconds) - startSeconds,
      })),
    lastSeconds: endSeconds - startSeconds - 1 / rateHz,
  };
}

/** The texts are few and fixed, as viewers list them by kind and some take no more than 255 kinds. */
export function edfNotes({ beats, pulses, events }: Findings): Note[] {
  return [
    ...beats.map(({ seconds, label }) => ({ seconds, text: label })),
    ...pulses.map(({ seconds, chamber }) => ({ seconds, text: `pacing pulse, ${chamber}` })),
    ...events.map(({ startSeconds, endSeconds, type }) => ({
      seconds: startSeconds,
      durationSeconds: endSeconds - startSeconds,
      text: type,
    })),
  ];
}

/** A WFDB rhythm lasts until the next is named, so overlapping events become one sequence. */
function rhythmChanges({ beats, events, lastSeconds }: Findings): NewAnnotation[] {
  const edges = events.flatMap(({ type, startSeconds, endSeconds }) => {
    const name = RHYTHMS.get(type);
    if (!name) return [];
    return [
      { seconds: startSeconds, name, change: 1 },
      { seconds: endSeconds, name, change: -1 },
    ];
  });
  let isPaced = false;
  for (const [at, { seconds }] of beats.entries()) {
    const run = beats.slice(at, at + RHYTHM_BEATS);
    if (run.length < RHYTHM_BEATS || run.some(({ label }) => (label === "/") === isPaced)) continue;
    isPaced = !isPaced;
    edges.push({ seconds, name: PACED_RHYTHM, change: isPaced ? 1 : -1 });
  }
  if (beats.length > 0) edges.push({ seconds: beats[0].seconds, name: NORMAL_RHYTHM, change: 1 });
  edges.sort((a, b) => a.seconds - b.seconds);

  const depths = new Map(
    [...RHYTHMS.values(), PACED_RHYTHM, NORMAL_RHYTHM].map((name) => [name, 0]),
  );
  const changes: NewAnnotation[] = [];
  for (const [at, { seconds, name, change }] of edges.entries()) {
    depths.set(name, (depths.get(name) ?? 0) + change);
    if (edges[at + 1]?.seconds === seconds || seconds > lastSeconds) continue;
    const text = [...depths].find(([, depth]) => depth > 0)?.[0];
    if (text && text !== changes.at(-1)?.text) changes.push({ seconds, symbol: "+", text });
  }
  return changes;
}

/** The electrodes are told by the pulses' height, which a slowly sampled input does not keep. */
export function ishnePacemaker({ beats, pulses, pacing }: Findings): PacemakerCode {
  if (!pacing?.mode) {
    const paced = beats.filter(({ label }) => label === "/");
    return paced.length >= RHYTHM_BEATS ? PacemakerCode.UnknownType : PacemakerCode.None;
  }
  const electrodes = commonest(pulses.flatMap((pulse) => pulse.electrodes ?? []));
  if (!electrodes || !pacing.pulsesTrusted) return PacemakerCode.UnknownType;
  const isUnipolar = electrodes === "unipolar";
  if (pacing.mode.slice(0, 2).includes("D"))
    return isUnipolar ? PacemakerCode.DualUnipolar : PacemakerCode.DualBipolar;
  return isUnipolar ? PacemakerCode.SingleUnipolar : PacemakerCode.SingleBipolar;
}

/** A failure to capture begins at its pulse. */
function uncaptured({ pulses, events }: Findings): Set<Pulse> {
  return new Set(
    events
      .filter(({ type }) => type === "failure-to-capture")
      .flatMap(({ startSeconds }) =>
        pulses.slice(
          indexFrom(pulses, startSeconds - SAME_MOMENT_SECONDS),
          indexFrom(pulses, startSeconds + SAME_MOMENT_SECONDS),
        ),
      ),
  );
}

/** WFDB's `^` is a pulse that did not capture, so any other is a note. */
function pulseAnnotation(pulse: Pulse, isLost: boolean): NewAnnotation {
  const { seconds, chamber, amplitudeMv, widthMs } = pulse;
  // The text keeps the exact time, as the annotation's own is a whole sample.
  const text = `${chamber} ${amplitudeMv.toFixed(3)} mV ${widthMs.toFixed(3)} ms at ${seconds.toFixed(6)} s`;
  return { seconds, symbol: isLost ? "^" : '"', text };
}

export function wfdbAnnotations(findings: Findings): NewAnnotation[] {
  const { beats, pulses, events, lastSeconds } = findings;
  const lost = uncaptured(findings);
  const annotations: NewAnnotation[] = [
    ...rhythmChanges(findings),
    ...beats.map(({ seconds, label }) => ({ seconds, symbol: label })),
    ...pulses.map((pulse) => pulseAnnotation(pulse, lost.has(pulse))),
    ...events.map(({ startSeconds, endSeconds, type }) => ({
      seconds: startSeconds,
      symbol: '"',
      text: `${type} for ${(endSeconds - startSeconds).toFixed(3)} s`,
    })),
  ];
  return annotations.map((item) =>
    item.seconds > lastSeconds ? { ...item, seconds: lastSeconds } : item,
  );
}
