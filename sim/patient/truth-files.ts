// The ground truth as WFDB annotations and as CSV tables.

import { csvTable, numberCell } from "../../host/base/csv.js";
import { byStart } from "../../host/card/events.js";
import type { NewAnnotation } from "../../host/formats/wfdb/write-annotations.js";
import type { TrueEpisode, Truth } from "./truth.js";

/** WFDB's names for rhythms, by an episode's kind. */
const RHYTHM_NAMES: Readonly<Record<string, string>> = {
  fibrillation: "(VF",
  flutter: "(VFL",
  sustained: "(VT",
  "second-degree": "(BII",
  "two-to-one": "(BII",
  complete: "(B3",
};

/** As PhysioNet's databases mark them: rhythms as `+`, fibrillation in `[ ]` too, ST changes as `s`. */
function episodeAnnotations(episodes: readonly TrueEpisode[]): NewAnnotation[] {
  const rhythms = episodes.filter(({ kind }) => kind in RHYTHM_NAMES);
  const starts = new Set(rhythms.map(({ startSeconds }) => startSeconds));
  return episodes.flatMap(({ type, kind, startSeconds, endSeconds }) => {
    const pair = (symbols: string, texts: readonly string[] = []): NewAnnotation[] =>
      [startSeconds, endSeconds].map((seconds, at) => ({
        seconds,
        symbol: symbols[at],
        text: texts[at],
      }));
    const change = kind === "elevation" ? "ST0+" : "ST0-";
    if (type === "st-episode") return pair("ss", [`(${change}`, `${change})`]);
    if (!(kind in RHYTHM_NAMES)) return [];
    return [
      ...pair("++", [RHYTHM_NAMES[kind], "(N"]).slice(0, starts.has(endSeconds) ? 1 : 2),
      ...(type === "ventricular-fibrillation" ? pair("[]") : []),
    ];
  });
}

/** Beats by their codes, P waves as `p`, pulses as `^` with their chamber, failures as comments. */
export function truthAnnotations(truth: Truth): NewAnnotation[] {
  const { beats, pWaves, pulses, failures, episodes } = truth;
  return [
    ...episodeAnnotations(episodes),
    ...beats.map(({ seconds, label }) => ({ seconds, symbol: label })),
    ...pWaves.map(({ seconds }) => ({ seconds, symbol: "p" })),
    ...pulses.map(({ seconds, chamber }) => ({ seconds, symbol: "^", text: chamber })),
    ...failures.map(({ startSeconds, type, chamber }) => ({
      seconds: startSeconds,
      symbol: '"',
      text: `${type} ${chamber}`,
    })),
  ];
}

/** By the ending of each file's name. The first columns are those of the results that they check. */
export function truthTables(truth: Truth): Record<string, Iterable<string>> {
  const { beats, pulses, failures, episodes } = truth;
  return {
    "beats.csv": csvTable(
      {
        time_s: (beat) => numberCell(beat.seconds, 3),
        label: (beat) => beat.label,
        pacing: (beat) => beat.pacing,
      },
      beats,
    ),
    "pulses.csv": csvTable(
      {
        time_s: (pulse) => numberCell(pulse.seconds, 6),
        amplitude_mv: (pulse) => numberCell(pulse.millivolts, 3),
        width_ms: (pulse) => numberCell(pulse.widthMs, 3),
        chamber: (pulse) => pulse.chamber,
        electrodes: (pulse) => pulse.polarity,
        outcome: (pulse) => pulse.outcome,
      },
      pulses,
    ),
    "events.csv": csvTable(
      {
        start_s: (failure) => numberCell(failure.startSeconds, 3),
        end_s: (failure) => numberCell(failure.endSeconds, 3),
        type: (failure) => failure.type,
        chamber: (failure) => failure.chamber,
        cause: (failure) => failure.cause,
        episode: (failure) => String(failure.episode),
      },
      failures.toSorted(byStart),
    ),
    "episodes.csv": csvTable(
      {
        start_s: (episode) => numberCell(episode.startSeconds, 3),
        end_s: (episode) => numberCell(episode.endSeconds, 3),
        type: (episode) => episode.type,
        kind: (episode) => episode.kind,
      },
      episodes,
    ),
  };
}
