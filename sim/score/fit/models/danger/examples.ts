// The moments that the desk looks at, each with what the labels say of it.

import type { Card } from "../../../../../host/card/card.js";
import type { Span } from "../../../../../host/card/events.js";
import { FEATURES } from "../../../../../host/desk/analysis/danger/features.js";
import { calmBeats, suspectSpans } from "../../../../../host/desk/analysis/danger/suspects.js";
import { describeSpan, momentSeconds } from "../../../../../host/desk/analysis/danger/tracks.js";
import { UsualBeats } from "../../../../../host/desk/analysis/danger/usual.js";
import { lengthOf, SpanSet, widened } from "../../../../../host/desk/analysis/spans.js";
import { classOf } from "../../../ec57/beats.js";
import { ALARM_SECONDS, doubtOf, rhythmSpans, type Truth } from "../../../suites/danger/truth.js";

/** `undefined` where the labels cannot say. */
export interface Moment {
  readonly features: Float32Array;
  readonly isFibrillation?: boolean;
  readonly isVentricular?: boolean;
  /** It lies in the last seconds before an alarm. */
  readonly isAlarming: boolean;
}

/** A run of three is a tachycardia above 90 a minute. */
const RUN = { beats: 3, intervalSeconds: 0.66 };
/** A moment this near to an edge of a rhythm sees both sides. */
const EDGE_SECONDS = { inside: 0.25, outside: 0.7 };
/** Rhythms that hold runs of ventricular beats, which are not labelled one by one. */
const ECTOPIC_RHYTHMS = ["(HGEA", "(VER", "(ASYS"];
/** Every so many stretches are described as if the patient's usual beat were unknown. */
const STRANGER_EVERY = 5;
/** `vfdb` labels a whole arrest as tachycardia. Where a long one has lost all order, it is fibrillation. */
const SUSTAINED_SECONDS = 100;
const DISORDER = 0.6;
const REPETITION = FEATURES.indexOf("long repetition");
/** A monitor's alarm of fibrillation comes after 4 s of it. */
const ALARMED_SECONDS = 4;
const MIN_BEATS = 10;

function labelledRuns({ marks }: Truth): { fast: Span[]; all: Span[] } {
  const beats = marks.filter(({ symbol }) => classOf(symbol));
  const runs = { fast: [] as Span[], all: [] as Span[] };
  for (let first = 0, end = 0; first < beats.length; first = ++end) {
    while (end < beats.length && "VF".includes(classOf(beats[end].symbol) ?? "N")) end++;
    if (end - first < RUN.beats) continue;
    const run = { startSeconds: beats[first].seconds, endSeconds: beats[end - 1].seconds };
    runs.all.push(run);
    if (run.endSeconds - run.startSeconds <= (end - first - 1) * RUN.intervalSeconds)
      runs.fast.push(run);
  }
  return runs;
}

/** Whether a record may hold runs that nothing marks. */
function hidesRuns(database: string, { alarm, verdict }: Truth): boolean {
  const isVentricular =
    alarm?.kind === "fibrillation" || (alarm?.isTrue && alarm.kind !== "asystole");
  return database === "cudb" || verdict === "O" || isVentricular === true;
}

export function momentsOf(card: Card, truth: Truth, database: string): Moment[] {
  const { durationSeconds } = card;
  const { alarm } = truth;
  // That an alarm of asystole was false does not say what was there instead of beats.
  if (alarm?.kind === "asystole" && card.beats.length < MIN_BEATS) return [];
  const sustained = new SpanSet(
    truth.tachycardias.filter((it) => lengthOf(it) > SUSTAINED_SECONDS),
  );
  const runs = labelledRuns(truth);
  const fast = [...truth.fibrillation.spans, ...truth.tachycardias, ...runs.fast];
  const ectopic = ECTOPIC_RHYTHMS.flatMap((name) =>
    rhythmSpans(truth.marks, name, durationSeconds),
  );
  const ventricular = widened(fast, -EDGE_SECONDS.inside);
  const nearVentricular = widened([...fast, ...runs.all, ...ectopic], EDGE_SECONDS.outside);
  const fibrillation = widened(truth.fibrillation.spans, -EDGE_SECONDS.inside);
  const nearFibrillation = widened(
    [...truth.fibrillation.spans, ...doubtOf(truth, durationSeconds).spans],
    EDGE_SECONDS.outside,
  );
  const isHiding = hidesRuns(database, truth);
  const verdictAt = (seconds: number, yes: SpanSet, near: SpanSet): boolean | undefined =>
    yes.touches(seconds) || (near.touches(seconds) ? undefined : false);

  const suspects = suspectSpans(card);
  const usual = new UsualBeats(card, calmBeats(card.beats, suspects));
  const moments: Moment[] = [];
  for (const [at, span] of suspects.spans.entries()) {
    const isStranger = at % STRANGER_EVERY === STRANGER_EVERY - 1;
    const known = isStranger ? undefined : usual.near(span.startSeconds);
    describeSpan(card, span, known, (moment, features) => {
      const seconds = momentSeconds(span, moment);
      const isVentricular = verdictAt(seconds, ventricular, nearVentricular);
      const isAlarming = alarm !== undefined && seconds > durationSeconds - ALARM_SECONDS;
      const isArrest =
        (isAlarming &&
          alarm.isTrue &&
          alarm.kind === "fibrillation" &&
          seconds > durationSeconds - ALARMED_SECONDS) ||
        (sustained.touches(seconds) && features[REPETITION] < DISORDER);
      moments.push({
        features: features.slice(),
        isFibrillation: isArrest || verdictAt(seconds, fibrillation, nearFibrillation),
        isVentricular: isArrest || (isHiding ? isVentricular || undefined : isVentricular),
        isAlarming,
      });
    });
  }
  return moments;
}
