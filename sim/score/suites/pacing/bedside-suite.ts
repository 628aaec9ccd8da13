// `holter score --suite paced-icu FOLDER`: real paced patients of the PhysioNet/CinC Challenge 2015
// (Clifford and others), in the minute round each alarm.
//
// The times in bedside-labels.json are model-labelled. A filter for the monitor's ringing proposed the
// pulses, and the desk proposed the beats. Both were then corrected, and the failures marked, from
// plots beside the pressure wave.

import { basename } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { readPackageFile } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import type { Timed } from "../../../../host/base/search.js";
import type { CardEvent, Span } from "../../../../host/card/events.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { SpanSet, widened } from "../../../../host/desk/analysis/spans.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import { count, total } from "../../counting.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite } from "../suite.js";
import { pacemakerFindings } from "./findings.js";

interface Labels {
  readonly pulses: readonly number[];
  readonly beats: readonly number[];
  /** The spans in which a finding of that type is right. */
  readonly failures: readonly CardEvent[];
  /** Where an artefact hides what happened. */
  readonly unsure: readonly Span[];
}

const LABELS: Readonly<Record<string, Labels>> = JSON.parse(
  new TextDecoder().decode(readPackageFile("sim/score/suites/pacing/bedside-labels.json")),
);
const LABELLED = new SpanSet([{ startSeconds: 270.2, endSeconds: 329.6 }]);
const PULSE_WINDOW_SECONDS = 0.04;
const FAILURE_MARGIN_SECONDS = 0.3;

type Counts = Record<
  `${"pulses" | "beats"}${"" | "Missed" | "False"}` | "kinds" | "kindsFound" | "falseFindings",
  number
>;

/** Each label takes the first free mark that is near enough. */
function matched(
  labels: readonly number[],
  marks: readonly Timed[],
  windowSeconds: number,
  scored: SpanSet,
): [labelled: number, missed: number, extra: number] {
  const free = new Set(marks);
  const missed = labels.filter((seconds) => {
    const mark = marks.find(
      (it) => free.has(it) && Math.abs(it.seconds - seconds) <= windowSeconds,
    );
    return !(mark && free.delete(mark));
  });
  const [own, lost, extra] = [labels, missed, [...free].map(({ seconds }) => seconds)].map(
    (times) => count(times, (seconds) => scored.touches(seconds)),
  );
  return [own, lost, extra];
}

export const work: Work<string, Counts> = async (path) => {
  const labels = LABELS[basename(path)];
  const found = analyse(await record(await openInput(path, {})));
  const scored = LABELLED.without(new SpanSet(labels.unsure));
  const [pulses, pulsesMissed, pulsesFalse] = matched(
    labels.pulses,
    found.pulses,
    PULSE_WINDOW_SECONDS,
    scored,
  );
  const [beats, beatsMissed, beatsFalse] = matched(
    labels.beats,
    found.beats,
    BEAT_WINDOW_SECONDS,
    scored,
  );
  const findings = pacemakerFindings(found.events).filter((it) => scored.touches(it.startSeconds));
  const right = findings.filter(({ type, startSeconds, endSeconds }) =>
    widened(
      labels.failures.filter((failure) => failure.type === type),
      FAILURE_MARGIN_SECONDS,
    ).touches(startSeconds, endSeconds),
  );
  const kindsOf = (events: readonly CardEvent[]): number =>
    new Set(events.map((it) => it.type)).size;
  return {
    ...{ pulses, pulsesMissed, pulsesFalse, beats, beatsMissed, beatsFalse },
    kinds: kindsOf(labels.failures),
    kindsFound: kindsOf(right),
    falseFindings: findings.length - right.length,
  };
};

function cellsOf(labels: number, missed: number, extra: number): (string | number)[] {
  return [
    labels,
    percent(labels - missed, labels, 1),
    percent(labels - missed, labels - missed + extra, 1),
  ];
}

export const suite: Suite = async (paths, { onProgress }) => {
  const records = listRecords(paths, "hea").filter((path) => Object.hasOwn(LABELS, basename(path)));
  if (records.length === 0)
    throw new UsageError(
      `name the folder of these Challenge 2015 records: ${Object.keys(LABELS).join(" ")}`,
    );
  const counts = await runAll<string, Counts>(new URL(import.meta.url), records, { onProgress });
  const figures = {
    ...Object.fromEntries(records.map((path, at) => [basename(path), counts[at]])),
    Gross: total(counts),
  };
  const rows = rowsOf(figures, (row) => [
    ...cellsOf(row.pulses, row.pulsesMissed, row.pulsesFalse),
    ...cellsOf(row.beats, row.beatsMissed, row.beatsFalse),
    `${row.kindsFound} of ${row.kinds}`,
    row.falseFindings,
  ]);
  const headings = [
    "Record",
    "Pulses",
    "Se",
    "+P",
    "Beats",
    "Se",
    "+P",
    "Kinds of failure",
    "False findings",
  ];
  const title = "Real paced patients from 270 to 330 s, against model-labelled times";
  return { figures, tables: [{ title, rows: [headings, ...rows] }] };
};
