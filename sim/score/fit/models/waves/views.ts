// The records with labelled waves, each seen through several sets of leads.

import { join } from "node:path";
import { diskStore } from "../../../../../host/base/node/files.js";
import { perceive } from "../../../../../host/desk/analysis/network/pass.js";
import { beatlessSpans, spansOfType } from "../../../../../host/desk/analysis/spans.js";
import { type Survey, surveyOf } from "../../../../../host/desk/analysis/survey.js";
import { delineate } from "../../../../../host/desk/analysis/waves/delineate.js";
import type { WaveMarks } from "../../../../../host/desk/analysis/waves/evidence.js";
import type { Judges } from "../../../../../host/desk/analysis/waves/judges.js";
import type { WaveSource } from "../../../../../host/desk/analysis/waves/strip.js";
import { dropPWaves } from "../../../../../host/desk/analysis/waves/waves.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { listRecords, readLabels } from "../../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../../host/formats/open.js";
import { record } from "../../../../player/record.js";
import { isHeldOut } from "../../../patients.js";
import { foldOf } from "../../folds.js";
import type { FitOptions } from "../../model.js";

export interface View {
  /** The database and the leads. */
  readonly name: string;
  readonly record: string;
  readonly fold: number;
  readonly survey: Survey;
  readonly marks: WaveMarks;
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
      const card = await record(recording);
      views.push({
        name: `${database} ${leads}`,
        record: path,
        fold: foldOf(path, options),
        survey: surveyOf(card),
        marks: perceive(card),
        labels: readLabels(path, annotator, recording.frameRateHz),
      });
    }
  }
  return views;
}

/** Those that figures come from: the network has not learnt from their patients either. */
export function scoredViews(views: readonly View[], name: string): View[] {
  return views.filter((view) => view.name === name && isHeldOut(view.record));
}

/** The survey's waves, as they are with other judges. */
export function judged({ survey, marks }: View, judges: Judges): Pick<Survey, "beats" | "waves"> {
  const { card, beats, events } = survey;
  const unread = beatlessSpans({ events, leads: card.leads });
  const { waves } = delineate({ ...sourceOf(survey), marks }, unread, judges);
  dropPWaves(waves, beats, spansOfType(events, "atrial-fibrillation"));
  return { beats, waves: { ...survey.waves, ...waves } };
}

export function sourceOf({ card, beats, events }: Survey): WaveSource {
  const { pulses, leads, durationSeconds } = card;
  return { beats, events, pulses, leads, durationSeconds, readRecord: card.readRecord.bind(card) };
}
