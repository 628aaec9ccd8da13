import { basename } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { diskStore, openFile } from "../../../../host/base/node/files.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { readAnnotations } from "../../../../host/formats/wfdb/annotations.js";
import { defaultProgram } from "../../../../host/program/files.js";
import { ruleNamesOf } from "../../../../host/program/names.js";
import { record } from "../../../player/record.js";
import { total } from "../../counting.js";
import { percent } from "../cells.js";
import type { Suite, SuiteOptions } from "../suite.js";
import { type EpisodeScore, RHYTHMS_BY_EVENT, scoreEpisodes } from "./episodes.js";

const LABELLED_EVENTS = Object.keys(RHYTHMS_BY_EVENT);

interface RecordEvents {
  readonly record: string;
  /** In the order of the program's rules. */
  readonly counts: Readonly<Record<string, number>>;
  /** In the order of `LABELLED_EVENTS`. */
  readonly scores: readonly EpisodeScore[];
}

async function eventsOf(path: string, { leads, seed }: SuiteOptions): Promise<RecordEvents> {
  const recording = await openRecording(path, diskStore, { leads });
  const labels = readAnnotations(openFile(`${path}.atr`), recording.frameRateHz);
  const options = { seed, fastPath: false, storeSamples: false };
  const { events, durationSeconds } = await record(recording, options);
  const countOf = (type: string): number => events.filter((event) => event.type === type).length;
  return {
    record: basename(path),
    counts: Object.fromEntries(ruleNamesOf(defaultProgram()).map((type) => [type, countOf(type)])),
    scores: LABELLED_EVENTS.map((type) => scoreEpisodes(type, events, labels, durationSeconds)),
  };
}

function cellsOf(score: EpisodeScore): string[] {
  const percentOf = (seconds: number): string => percent(score.sharedSeconds, seconds, 1);
  return [
    `${score.episodesMatched} of ${score.episodes}`,
    `${score.eventsMatched} of ${score.events}`,
    percentOf(score.labelledSeconds),
    percentOf(score.eventSeconds),
  ];
}

export const suite: Suite = async (paths, options) => {
  if (paths.length === 0) throw new UsageError("name records with rhythm labels, such as mitdb");
  const records: RecordEvents[] = [];
  for (const path of listRecords(paths)) records.push(await eventsOf(path, options));
  const gross = LABELLED_EVENTS.map((type, at) => ({
    type,
    ...total(records.map(({ scores }) => scores[at])),
  }));
  const counts = [
    ["Record", ...Object.keys(records[0].counts)],
    ...records.map((row) => [row.record, ...Object.values(row.counts).map(String)]),
  ];
  const matches = [
    ["Event", "Episodes found", "Events right", "Duration Se", "Duration +P"],
    ...gross.map((score) => [score.type, ...cellsOf(score)]),
  ];
  return {
    figures: { records: records.map(({ record, counts }) => ({ record, counts })), gross },
    tables: [
      { title: "Events raised", rows: counts },
      { title: "Against the rhythm labels", rows: matches },
    ],
  };
};
