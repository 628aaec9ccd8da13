// `av-block` and `st-episode` against a record's labels, and their false rate where it has none.

import { figure } from "../../../../host/base/statistics.js";
import type { CardEvent, Span } from "../../../../host/card/events.js";
import { SpanSet } from "../../../../host/desk/analysis/spans.js";
import type { Annotation } from "../../../../host/formats/wfdb/annotations.js";
import { total } from "../../counting.js";
import type { Tally } from "../../ec57/beats.js";
import { readLabelled } from "../../read-labelled.js";
import { labelledRhythm } from "../../rhythm-labels.js";
import { figureCell, percent } from "../cells.js";
import type { Suite } from "../suite.js";

type Episode = Pick<CardEvent, "startSeconds" | "endSeconds" | "lead" | "kind">;

export interface EpisodeTallies {
  /** Any overlap matches, in the same lead and of the same sign where the label has them. */
  readonly episodes: Tally;
  readonly seconds: Tally;
}

/** MIT-BIH marks a lone dropped beat by a comment, and not as a rhythm. */
export function labelledBlock(
  labels: readonly Annotation[],
  durationSeconds: number,
): readonly Span[] {
  const rhythms = ["(BII", "(B3"].flatMap(
    (name) => labelledRhythm(labels, name, durationSeconds).spans,
  );
  const dropped = labels.flatMap(({ text }, at) =>
    text.startsWith("MISSB") && labels[at - 1] && labels[at + 1]
      ? { startSeconds: labels[at - 1].seconds, endSeconds: labels[at + 1].seconds }
      : [],
  );
  return new SpanSet([...rhythms, ...dropped]).spans;
}

/** `(ST1-` opens an episode of depression in the second lead, and `ST1-)` closes it. */
export function labelledSt(labels: readonly Annotation[], durationSeconds: number): Episode[] {
  return labels.flatMap(({ text, seconds }, at) => {
    const [, lead, sign] = /^\(ST(\d)([+-])/.exec(text) ?? [];
    if (!lead) return [];
    const end = labels.slice(at).find((label) => label.text.startsWith(`ST${lead}${sign})`));
    const kind = sign === "+" ? "elevation" : "depression";
    return {
      startSeconds: seconds,
      endSeconds: end?.seconds ?? durationSeconds,
      lead: Number(lead),
      kind,
    };
  });
}

export function scoreEpisodes(
  labelled: readonly Episode[],
  found: readonly Episode[],
): EpisodeTallies {
  const matches = (label: Episode, event: Episode): boolean =>
    label.startSeconds < event.endSeconds &&
    event.startSeconds < label.endSeconds &&
    (label.kind === undefined || (label.kind === event.kind && label.lead === event.lead));
  const hits = labelled.filter((label) => found.some((event) => matches(label, event))).length;
  const extra = found.filter((event) => !labelled.some((label) => matches(label, event))).length;
  const [reference, claimed] = [new SpanSet(labelled), new SpanSet(found)];
  const shared = reference.intersect(claimed).seconds;
  return {
    episodes: { hits, missed: labelled.length - hits, extra },
    seconds: { hits: shared, missed: reference.seconds - shared, extra: claimed.seconds - shared },
  };
}

const READERS = { "av-block": labelledBlock, "st-episode": labelledSt };

export const suite: Suite = async (paths, options) => {
  const records: (EpisodeTallies & { record: string; type: string })[] = [];
  let hours = 0;
  for await (const { name, analysis, labels, share } of readLabelled(paths, "atr", options)) {
    const { durationSeconds } = analysis.card;
    hours += durationSeconds / 3600;
    for (const [type, read] of Object.entries(READERS)) {
      const found = analysis.events.filter((event) => event.type === type);
      records.push({ record: name, type, ...scoreEpisodes(read(labels, durationSeconds), found) });
    }
    options.onProgress?.(share);
  }
  const gross = Object.keys(READERS).map((type) => {
    const own = records.filter((row) => row.type === type);
    const [episodes, seconds] = [
      total(own.map((row) => row.episodes)),
      total(own.map((row) => row.seconds)),
    ];
    return {
      record: "Gross",
      type,
      episodes,
      seconds,
      unlabelledPerDay: figure((24 * episodes.extra) / hours),
    };
  });
  const shown = records.filter(
    ({ episodes }) => episodes.hits + episodes.missed + episodes.extra > 0,
  );
  const rows = [...shown, ...gross].map(({ record, type, episodes, seconds }) => [
    record,
    type,
    ...[episodes.hits, episodes.missed, episodes.extra].map(String),
    percent(seconds.hits, seconds.hits + seconds.missed, 1),
    percent(seconds.hits, seconds.hits + seconds.extra, 1),
  ]);
  const headings = ["Record", "Type", "Found", "Missed", "Unlabelled", "Time Se %", "Time +P %"];
  return {
    figures: { hours: figure(hours), records, gross },
    tables: [{ title: `Episodes in ${figureCell(hours)} hours`, rows: [headings, ...rows] }],
  };
};
