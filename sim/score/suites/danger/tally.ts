// Counts what a reading of one record has found of its dangerous rhythms, and what it has made up.

import type { Beat } from "../../../../host/card/beats.js";
import type { CardEvent, Span } from "../../../../host/card/events.js";
import { lengthOf, SpanSet, spansOfType } from "../../../../host/desk/analysis/spans.js";
import { count } from "../../counting.js";
import { ALARM_SECONDS, type Alarm, doubtOf, type Truth } from "./truth.js";

/** The recorder's or the desk's. */
export interface Reading {
  readonly beats: readonly Beat[];
  readonly events: readonly CardEvent[];
  readonly durationSeconds: number;
}

export interface DangerTally {
  readonly records: number;
  /** Of ventricular fibrillation, in seconds. Time that is labelled tachycardia counts for nothing. */
  readonly labelledSeconds: number;
  readonly foundSeconds: number;
  readonly falseSeconds: number;
  /** The labelled time that is called `noise` or `pause`. */
  readonly hiddenSeconds: number;
  /** Its labelled episodes of 8 s or more, and its events that touch no label. */
  readonly episodes: number;
  readonly episodesFound: number;
  readonly falseEpisodes: number;
  readonly tachycardias: number;
  readonly tachycardiasFound: number;
  readonly trueAlarms: number;
  readonly trueAlarmsFound: number;
  readonly falseAlarms: number;
  readonly falseAlarmsRaised: number;
  readonly normals: number;
  readonly normalsWithPause: number;
  readonly normalsWithRun: number;
}

const EPISODE_SECONDS = 8;
/** The monitors' limits are 4 s and five beats above 100 a minute. These leave room for an edge. */
const ASYSTOLE_SECONDS = 3.5;
const RUN = { beats: 4, seconds: 1.9 };

const touches = (set: SpanSet, span: Span): boolean =>
  set.touches(span.startSeconds, span.endSeconds);

function isRaised({ kind }: Alarm, { beats, events, durationSeconds }: Reading): boolean {
  const from = durationSeconds - ALARM_SECONDS;
  const late = events.filter((event) => event.endSeconds > from);
  if (kind === "asystole")
    return late.some((event) => event.type === "pause" && lengthOf(event) >= ASYSTOLE_SECONDS);
  if (late.some((event) => event.type === "ventricular-fibrillation")) return true;
  const own = beats.filter((beat) => beat.label === "V" && beat.seconds > from);
  return (
    kind === "tachycardia" &&
    own.some((beat, at) => own[at + RUN.beats - 1]?.seconds - beat.seconds <= RUN.seconds)
  );
}

export function tallyOf(reading: Reading, truth: Truth): DangerTally {
  const { events, durationSeconds } = reading;
  const { fibrillation: labelled, tachycardias, alarm, verdict } = truth;
  const [found, runs, pauses, noise] = [
    "ventricular-fibrillation",
    "ventricular-run",
    "pause",
    "noise",
  ].map((type) => spansOfType(events, type));
  const allowed = new SpanSet([...labelled.spans, ...doubtOf(truth, durationSeconds).spans]);
  const episodes = labelled.spans.filter((span) => lengthOf(span) >= EPISODE_SECONDS);
  const isAlarm = alarm !== undefined && alarm.kind !== "other";
  const raised = isAlarm && isRaised(alarm, reading);
  const isNormal = verdict === "N";
  return {
    records: 1,
    labelledSeconds: labelled.seconds,
    foundSeconds: found.intersect(labelled).seconds,
    falseSeconds: found.seconds - found.intersect(allowed).seconds,
    hiddenSeconds: new SpanSet([...pauses.spans, ...noise.spans]).intersect(labelled).seconds,
    episodes: episodes.length,
    episodesFound: count(episodes, (span) => touches(found, span)),
    falseEpisodes: count(found.spans, (span) => !touches(allowed, span)),
    tachycardias: tachycardias.length,
    tachycardiasFound: count(tachycardias, (span) => touches(runs, span) || touches(found, span)),
    trueAlarms: Number(isAlarm && alarm.isTrue),
    trueAlarmsFound: Number(raised && alarm.isTrue),
    falseAlarms: Number(isAlarm && !alarm.isTrue),
    falseAlarmsRaised: Number(raised && !alarm.isTrue),
    normals: Number(isNormal),
    normalsWithPause: Number(isNormal && pauses.spans.length > 0),
    normalsWithRun: Number(isNormal && runs.spans.length > 0),
  };
}
