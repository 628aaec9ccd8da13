// The public recordings that the network learns from, each played through the recorder.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { memorySource } from "../../../../../../host/base/bytes.js";
import { diskStore } from "../../../../../../host/base/node/files.js";
import { Card } from "../../../../../../host/card/card.js";
import { listRecords, readLabels } from "../../../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../../../host/formats/open.js";
import { VirtualFlash } from "../../../../../frontend/flash.js";
import { recordTo } from "../../../../../player/record.js";
import { databaseOf, isHeldOut } from "../../../../patients.js";
import { atrialRhythmOf, referenceOf } from "../../../../references.js";
import { truthOf } from "../../../../suites/danger/truth.js";
import { readRhythmComment } from "../../../../suites/fibrillation/classes.js";
import { ALWAYS } from "../labels.js";
import type { Group, Source } from "../source.js";
import {
  type Labelled,
  labelArrest,
  labelArrhythmia,
  labelPeaks,
  labelRhythms,
  labelWaves,
} from "./annotated.js";
import { labelAlarm, labelClass } from "./classified.js";

export const DATABASES = [
  ...["mitdb", "svdb", "cpsc2021", "cpsc2019", "cpsc2019-more", "cudb", "vfdb", "alarms"],
  ...["cinc2017-more", "ptbxl", "chapman", "afpdb", "aftdb", "ludb", "qtdb"],
];
/** LUDB has twelve leads, and its waves are taken from the labels of lead II. */
const LUDB_LEADS = [
  ["ii", "v1", "v5"],
  ["ii", "i", "v2"],
  ["ii", "avf", "v3"],
];

export function trainingRecords(data: string): string[] {
  const folders = DATABASES.map((name) => join(data, name));
  return listRecords(folders, "hea").filter((record) => !isHeldOut(record));
}

export interface Played {
  readonly record: string;
  readonly frameRateHz: number;
  readonly image: Uint8Array;
}

/** Each recording makes V8 collect all its garbage, so it is quickest before anything is labelled. */
export async function play(record: string): Promise<Played[]> {
  const played: Played[] = [];
  for (const leads of databaseOf(record) === "ludb" ? LUDB_LEADS : [undefined]) {
    const recording = await openRecording(record, diskStore, { leads });
    const flash = new VirtualFlash();
    await recordTo(flash, recording, { fastPath: false });
    played.push({ record, frameRateHz: recording.frameRateHz, image: flash.bytes.slice() });
  }
  return played;
}

export function sourceOf({ record, frameRateHz, image }: Played): Source {
  const card = new Card(memorySource(record, image));
  const leads = card.readRecord(0, card.periods);
  const marksOf = (annotator = "atr") => readLabels(record, annotator, frameRateHz);
  const of = (group: Group, labelled: Labelled): Source => ({
    group,
    leads,
    pulses: [],
    ...labelled,
  });
  const database = databaseOf(record);
  switch (database) {
    case "mitdb":
      return of("arrhythmia", labelArrhythmia(card, marksOf(), true));
    case "svdb":
      return of("supraventricular", labelArrhythmia(card, marksOf(), false));
    case "cpsc2021":
      return of("holterFibrillation", labelArrhythmia(card, marksOf(), true));
    case "cpsc2019":
    case "cpsc2019-more":
      return of("hardBeats", labelPeaks(marksOf()));
    case "cudb":
      return of("arrest", labelArrest(card, marksOf()));
    case "vfdb":
      return of("arrest", labelRhythms(card, leads, marksOf()));
    case "qtdb":
      return of("waves", labelWaves(marksOf("q1c"), "", false));
    case "ludb": {
      const isPaced = /pacing|synchrony/i.test(readFileSync(`${record}.hea`, "utf8"));
      const labelled = labelWaves(marksOf("ii"), readRhythmComment(record), isPaced);
      if (!isPaced) labelled.labels.deny(ALWAYS, "spike");
      return of("waves", labelled);
    }
  }
  const { alarm } = truthOf(record, frameRateHz, card.durationSeconds);
  if (alarm) {
    const isDangerous = alarm.isTrue && alarm.kind !== "other";
    return of(isDangerous ? "trueAlarm" : "alarm", labelAlarm(card, leads, alarm));
  }
  // Every record of `aftdb` is fibrillation.
  const reference = referenceOf(record) ?? { labels: ["A"] };
  const labelled = labelClass(card, leads, reference, database);
  const rhythm = atrialRhythmOf(reference);
  if (database.startsWith("af")) return of("holterFibrillation", labelled);
  if (database.startsWith("cinc")) {
    if (reference.labels.includes("~")) return of("handheldNoise", labelled);
    return of(rhythm ? "handheldFibrillation" : "handheld", labelled);
  }
  if (!rhythm) return of("resting", labelled);
  return of(rhythm === "flutter" ? "restingFlutter" : "restingFibrillation", labelled);
}
