// The recorder's beats of a stretch, less the artefacts and with those that it missed.

import { NO_SHAPE } from "../../../../../assembly/contract/beats.js";
import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import { periodsOf } from "../../../../card/notes.js";
import type { SpanSet } from "../../spans.js";
import { type Column, columnOf } from "../columns.js";
import { type Asking, PLAINLY_NOT } from "../questions.js";
import { type Clustering, Sorter } from "../shapes/clusters.js";
import { outlineOf } from "../shapes/outline.js";
import { type BeatSource, bandAt, type Stretch } from "../shapes/stretch.js";
import { findArtefacts } from "./artefacts.js";
import { findMissed } from "./missed.js";
import { Setting } from "./signs.js";

/** Beside a pacing pulse, what is a beat is for the reading of the pacemaker to say. */
const PULSE_REACH_SECONDS = 0.4;
/** Unreadable time that long without a beat holds no ECG, or one that has no QRS. */
const LONGEST_UNREADABLE_SECONDS = 8;
/** Beats that are found make the rhythm plainer, and so may give away more near them. */
const SEARCHES = 3;
const AGAIN_SECONDS = 3;
const PEAK_REACH = periodsOf(40);

/** A beat is stamped at its largest swing in the lead that counts most. */
function beatAt(stretch: Stretch, place: number): Beat {
  const weights = stretch.weightsAt(place);
  const x = stretch.leads[weights.indexOf(Math.max(...weights))];
  let peak = place;
  for (let at = place - PEAK_REACH; at <= place + PEAK_REACH; at++)
    if (Math.abs(bandAt(x, at)) > Math.abs(bandAt(x, peak))) peak = at;
  peak = Math.max(stretch.start, Math.min(peak, stretch.end - 1));
  const { onsetMs, widthMs } = outlineOf(stretch.leads, peak, weights);
  return {
    seconds: stretch.secondsOf(peak),
    label: "N",
    pacing: "intrinsic",
    template: 0,
    onsetMs: Math.max(Math.round(-onsetMs), 0),
    widthMs: Math.round(widthMs),
    shape: NO_SHAPE,
  };
}

export function* mendBeats(
  stretch: Stretch,
  { pulses, events }: BeatSource,
  unusable: SpanSet,
): Asking<{ beats: readonly Beat[]; clustering: Clustering; realness: Column }> {
  const sorter = new Sorter(stretch);
  const settingOf = (beats: readonly Beat[]): Setting =>
    new Setting(stretch, sorter.cluster(beats.map(({ seconds }) => stretch.placeOf(seconds))));
  const isNearPulse = (place: number): boolean => {
    const seconds = stretch.secondsOf(place);
    const pulse = pulses[indexFrom(pulses, seconds - PULSE_REACH_SECONDS)];
    return pulse?.seconds < seconds + PULSE_REACH_SECONDS;
  };
  const barred = events.filter(({ type }) => type === "ventricular-fibrillation" || type === "gap");
  const maySearch = (from: number, to: number): boolean => {
    const [start, end] = [stretch.secondsOf(from), stretch.secondsOf(to)];
    if (!unusable.touches(start, end)) return true;
    if (end - start > LONGEST_UNREADABLE_SECONDS) return false;
    return !barred.some(({ startSeconds, endSeconds }) => startSeconds < end && endSeconds > start);
  };

  let { beats } = stretch;
  let setting = settingOf(beats);
  const odds = new Map<Beat, number>();
  const outcome = () => ({
    beats,
    clustering: setting.clustering,
    realness: columnOf(beats.length, (at) => odds.get(beats[at]) ?? -PLAINLY_NOT),
  });
  if (beats.length < 2) return outcome();
  const artefacts = yield* findArtefacts(setting, isNearPulse, (at, own) =>
    odds.set(beats[at], own),
  );
  if (artefacts.size > 0 && artefacts.size < beats.length) {
    beats = beats.filter((_, at) => !artefacts.has(at));
    setting = settingOf(beats);
  }
  for (let search = 0, isFresh = maySearch; search < SEARCHES; search++) {
    const found = (yield* findMissed(setting, isFresh)).filter(({ place }) => !isNearPulse(place));
    if (found.length === 0) break;
    const added = found.map(({ place }) => beatAt(stretch, place));
    for (const [at, beat] of added.entries()) odds.set(beat, found[at].odds);
    beats = [...beats, ...added].sort((a, b) => a.seconds - b.seconds);
    setting = settingOf(beats);
    isFresh = (from, to) =>
      added[indexFrom(added, stretch.secondsOf(from) - AGAIN_SECONDS)]?.seconds <
        stretch.secondsOf(to) + AGAIN_SECONDS && maySearch(from, to);
  }
  return outcome();
}
