// What is known of a record's dangerous rhythms: from its labels, from the header of an alarm of
// Challenge 2015, or from the `REFERENCE.csv` of Challenge 2017.

import { existsSync, readFileSync } from "node:fs";
import type { Span } from "../../../../host/card/events.js";
import { SpanSet } from "../../../../host/desk/analysis/spans.js";
import type { Mark } from "../../../../host/formats/labels/mark.js";
import { readLabels } from "../../../../host/formats/labels/records.js";
import { labellingOfMarks } from "../../ec57/labelling.js";
import { referenceOf } from "../../references.js";

export interface Alarm {
  readonly kind: "asystole" | "tachycardia" | "fibrillation" | "other";
  readonly isTrue: boolean;
}

export interface Truth {
  readonly marks: readonly Mark[];
  readonly fibrillation: SpanSet;
  /** Each that is labelled `(VT`. */
  readonly tachycardias: readonly Span[];
  readonly alarm?: Alarm;
  /** Challenge 2017's class: `N`, `A`, `O` or `~`. */
  readonly verdict?: string;
}

/** Those that the recorder's model of fibrillation is fitted on. */
export const DANGER_DATABASES = ["cudb", "vfdb", "alarms", "mitdb", "svdb", "nstdb", "cinc2017"];

/** An alarm's record ends at the alarm, and its cause lies within this time. */
export const ALARM_SECONDS = 14;

const ALARM_KINDS: Readonly<Record<string, Alarm["kind"]>> = {
  Asystole: "asystole",
  Ventricular_Tachycardia: "tachycardia",
  Ventricular_Flutter_Fib: "fibrillation",
};

const textOf = (path: string): string => (existsSync(path) ? readFileSync(path, "utf8") : "");

function alarmOf(record: string): Alarm | undefined {
  const [, kind, verdict] =
    /#\s*(\w+)\s+#\s*(True|False) alarm/.exec(textOf(`${record}.hea`)) ?? [];
  return kind ? { kind: ALARM_KINDS[kind] ?? "other", isTrue: verdict === "True" } : undefined;
}

/** The spans of one rhythm, such as `(VT`. Each ends at the next rhythm or bracket. */
export function rhythmSpans(marks: readonly Mark[], rhythm: string, endSeconds: number): Span[] {
  const changes = marks.filter(({ symbol }) => "+[]".includes(symbol));
  return changes.flatMap(({ seconds, text }, at) =>
    text?.startsWith(rhythm)
      ? { startSeconds: seconds, endSeconds: changes[at + 1]?.seconds ?? endSeconds }
      : [],
  );
}

export function truthOf(record: string, frameRateHz: number, durationSeconds: number): Truth {
  const marks = existsSync(`${record}.atr`) ? readLabels(record, "atr", frameRateHz) : [];
  return {
    marks,
    fibrillation: labellingOfMarks(marks, durationSeconds).ventricularFibrillation,
    tachycardias: rhythmSpans(marks, "(VT", durationSeconds),
    alarm: alarmOf(record),
    verdict: referenceOf(record)?.labels[0],
  };
}

/** Where fibrillation is neither labelled nor ruled out: in tachycardia, and before a true alarm of either. */
export function doubtOf({ alarm, tachycardias }: Truth, durationSeconds: number): SpanSet {
  const isAlarmed = alarm?.isTrue && alarm.kind !== "other";
  return new SpanSet(isAlarmed ? [{ startSeconds: 0, endSeconds: durationSeconds }] : tachycardias);
}
