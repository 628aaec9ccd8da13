// The account's one list of events. The recorder's rhythm events give way to the desk's, which come
// from the same beats as the figures. Those of a user's own rules stand as they were recorded.

import { firstIndex } from "../../base/search.js";
import type { Capture, Card } from "../../card/card.js";
import { byStart, type CardEvent, type Span } from "../../card/events.js";
import { describeProgram } from "../../program/decompile.js";
import { parseProgram } from "../../program/parse.js";
import type { Rule } from "../../program/program.js";
import { blockEpisodes } from "./episodes/block.js";
import { withPWaves } from "./episodes/cycles.js";
import { stEpisodes } from "./episodes/st.js";
import { isFailure } from "./pacing/failures.js";
import { canReplay, Replay } from "./rhythm/replay.js";
import type { BeatSeries, Rhythm } from "./rhythm/rhythm.js";
import { eventsOf, SpanSet, spansOfType } from "./spans.js";
import type { Survey } from "./survey.js";

/** What the figures count. A rule of such a name that says anything else is a user's own. */
const COUNTED = `event pause when pause > 2 s
event ventricular-run when V for 3 beats
event couplet when pattern ([not V], V, V, [not V])`;
/** The default program's other rules. They are run again, with the limits that the card gives. */
const REPLAYED = ["bradycardia", "tachycardia", "bigeminy", "trigeminy", "irregular-rhythm"];
/** A slower supraventricular run is as likely the sinus node waking up, and is no event. */
const TACHYCARDIA_BPM = 100;

const meaningOf = (rule?: Rule): string => JSON.stringify([rule?.when, rule?.while]);

/** The episodes of each type that the desk's beats decide. */
function episodesByType(
  card: Card,
  series: BeatSeries,
  rhythm: Rhythm,
): Map<string, readonly Span[]> {
  const text = describeProgram(card.program);
  const rules = new Map((text ? parseProgram(text, "") : []).map((rule) => [rule.name, rule]));
  const episodes = new Map<string, readonly Span[]>([
    ["pause", rhythm.pauses.episodes],
    ["ventricular-run", rhythm.ventricular.runs],
  ]);
  if (rules.has("couplet")) episodes.set("couplet", rhythm.ventricular.coupletSpans);
  for (const counted of parseProgram(COUNTED, "")) {
    const rule = rules.get(counted.name);
    if (rule && meaningOf(rule) !== meaningOf(counted)) episodes.delete(rule.name);
  }
  const replay = new Replay(series.beats, series.tachogram);
  for (const [name, rule] of rules)
    if (REPLAYED.includes(name) && canReplay(rule)) episodes.set(name, replay.episodesOf(rule));
  return episodes;
}

/** The first of `spans`, which are in order and apart, that holds any of `event`. */
function firstOver<Kind extends Span>(spans: readonly Kind[], event: Span): Kind | undefined {
  const span = spans[firstIndex(spans.length, (at) => spans[at].endSeconds > event.startSeconds)];
  return span && span.startSeconds <= event.endSeconds ? span : undefined;
}

/** The capture that the recorder made for the same episode, or else the first that holds any of it. */
function linked(
  events: readonly CardEvent[],
  noted: readonly CardEvent[],
  captures: readonly Capture[],
): CardEvent[] {
  const captured = noted.filter((event) => event.capture !== undefined).sort(byStart);
  return events.map((event) => ({
    ...event,
    capture: firstOver(captured, event)?.capture ?? firstOver(captures, event)?.number,
  }));
}

/** `found` are the survey's events, and `judged` the account's own, such as the pacemaker's. */
export function eventsOfAccount(
  { card, waves, events: found }: Survey,
  series: BeatSeries,
  rhythm: Rhythm,
  judged: readonly CardEvent[],
): CardEvent[] {
  const captures = card.captures.toSorted(byStart);
  const episodes = episodesByType(card, series, rhythm);
  // The recorder notes a failure only as a suspicion, to ask for a capture.
  const standing = found.filter(({ type }) => !isFailure(type) && !episodes.has(type));
  const derived = [...episodes].flatMap(([type, spans]) => {
    const noted = found.filter((event) => event.type === type);
    const events = linked(eventsOf(type, spans), noted, captures);
    return type === "pause"
      ? events.map((pause) => withPWaves(pause, series.beats, waves))
      : events;
  });
  // No rule of a user's that takes a run's name may hide a run.
  const runs = Object.entries({
    "ventricular-run": episodes.has("ventricular-run") ? [] : rhythm.ventricular.runs,
    "supraventricular-run": rhythm.supraventricular.runs.filter(
      (run) => (run.rateBpm ?? 0) >= TACHYCARDIA_BPM,
    ),
  }).flatMap(([type, spans]) => {
    const own = spansOfType(standing, type);
    const others = spans.filter((span) => !own.touches(span.startSeconds, span.endSeconds));
    return eventsOf(type, others);
  });
  const unjudged = new SpanSet([
    ...(series.beatless ?? series.unusable).spans,
    ...found.filter(({ type }) => /^atrial-(fibrillation|flutter)$/.test(type)),
  ]);
  const ofWaves = [
    ...blockEpisodes(series.beats, waves, unjudged),
    ...stEpisodes(series.beats, waves, card.durationSeconds),
  ];
  return [...standing, ...derived, ...linked([...runs, ...ofWaves, ...judged], [], captures)].sort(
    byStart,
  );
}
