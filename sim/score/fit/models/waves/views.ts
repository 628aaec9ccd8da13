// The records with labelled waves, each seen through several sets of leads.

import { join } from "node:path";
import { diskStore } from "../../../../../host/base/node/files.js";
import { beatlessSpans, spansOfType } from "../../../../../host/desk/analysis/spans.js";
import { type Survey, surveyOf } from "../../../../../host/desk/analysis/survey.js";
import { delineate } from "../../../../../host/desk/analysis/waves/delineate.js";
import type { Judges } from "../../../../../host/desk/analysis/waves/judges.js";
import type { WaveSource } from "../../../../../host/desk/analysis/waves/strip.js";
import { dropPWaves } from "../../../../../host/desk/analysis/waves/waves.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { listRecords, readLabels } from "../../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../../host/formats/open.js";
import { record } from "../../../../player/record.js";
import type { FitOptions } from "../../model.js";
import { foldOf } from "../../patients.js";

export interface View {
  /** The database and the leads. */
  readonly name: string;
  readonly record: string;
  readonly fold: number;
  readonly survey: Survey;
  readonly labels: readonly Mark[];
}

/** The database, the annotator and the leads. LUDB labels each lead on its own. */
const VIEWS = [
  ["qtdb", "q1c", "1,2"],
  ["qtdb", "q1c", "1"],
  ["qtdb", "q1c", "2"],
  ["ludb", "ii", "ii"],
  ["ludb", "ii", "i,ii,iii"],
  ["ludb", "i", "i"],
  ["ludb", "v1", "v1"],
  ["ludb", "v2", "v2"],
  ["ludb", "v5", "v5"],
  ["ludb", "v5", "v5,v1"],
];

export async function labelledViews(options: FitOptions): Promise<View[]> {
  const views: View[] = [];
  for (const [database, annotator, leads] of VIEWS) {
    for (const path of listRecords([join(options.data, database)], annotator)) {
      const recording = await openRecording(path, diskStore, { leads: leads.split(",") });
      views.push({
        name: `${database} ${leads}`,
        record: path,
        fold: foldOf(path, options),
        survey: surveyOf(await record(recording)),
        labels: readLabels(path, annotator, recording.frameRateHz),
      });
    }
  }
  return views;
}

/** The survey's waves, as they are with other judges. */
export function judged(survey: Survey, judges: Judges): Pick<Survey, "beats" | "waves"> {
  const { card, beats, events } = survey;
  const unread = beatlessSpans({ events, leads: card.leads });
  const { waves } = delineate(sourceOf(survey), unread, judges);
  dropPWaves(waves, beats, spansOfType(events, "atrial-fibrillation"));
  return { beats, waves: { ...survey.waves, ...waves } };
}

export function sourceOf({ card, beats, events }: Survey): WaveSource {
  const { pulses, leads, durationSeconds } = card;
  return { beats, events, pulses, leads, durationSeconds, readRecord: card.readRecord.bind(card) };
}
