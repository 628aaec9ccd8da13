// Beats, pulses and events as the annotations of an exported file.

import type { Beat } from "../card/beats.js";
import type { CardEvent, Span } from "../card/events.js";
import type { Pulse } from "../card/pulses.js";
import type { Note } from "./edf/write-notes.js";
import type { NewAnnotation } from "./wfdb/write-annotations.js";

export interface Findings {
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly CardEvent[];
  /** The time of the last sample, past which WFDB's tools take no annotation. */
  readonly lastSeconds: number;
}

/** WFDB's names for the events that are rhythms. Of two at once, the earlier here is shown. */
const RHYTHMS: ReadonlyMap<string, string> = new Map([
  ["ventricular-run", "(VT"],
  ["atrial-fibrillation", "(AFIB"],
  ["supraventricular-run", "(SVTA"],
  ["bradycardia", "(SBR"],
]);
const NORMAL_RHYTHM = "(N";
const PACED_RHYTHM = "(P";
/** So many beats together, all paced or none, change the underlying rhythm. */
const RHYTHM_BEATS = 3;

/** What lies within `span`, timed from its start. An event that crosses an end is cut there. */
export function findingsWithin(
  { beats, pulses, events }: Omit<Findings, "lastSeconds">,
  { startSeconds, endSeconds }: Span,
  rateHz: number,
): Findings {
  const shifted = <T extends Beat | Pulse>(items: readonly T[]): T[] =>
    items
      .filter(({ seconds }) => seconds >= startSeconds - 0.5 / rateHz && seconds < endSeconds)
      .map((item) => ({ ...item, seconds: Math.max(0, item.seconds - startSeconds) }));
  return {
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

/** A pulse's text keeps its exact time, as the annotation's own is a whole sample. */
export function wfdbAnnotations(findings: Findings): NewAnnotation[] {
  const { beats, pulses, events, lastSeconds } = findings;
  const annotations: NewAnnotation[] = [
    ...rhythmChanges(findings),
    ...beats.map(({ seconds, label }) => ({ seconds, symbol: label })),
    ...pulses.map(({ seconds, chamber, amplitudeMv, widthMs }) => ({
      seconds,
      symbol: "^",
      text: `${chamber} ${amplitudeMv.toFixed(3)} mV ${widthMs.toFixed(3)} ms at ${seconds.toFixed(6)} s`,
    })),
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
