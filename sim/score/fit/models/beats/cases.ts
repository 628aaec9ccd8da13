// The labelled recordings that the desk's models learn from, as cards.

import { join } from "node:path";
import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Card } from "../../../../../host/card/card.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { listRecords, readLabels } from "../../../../../host/formats/labels/records.js";
import { openInput } from "../../../../player/input.js";
import { record } from "../../../../player/record.js";
import { readClasses, readRhythmComment } from "../../../suites/fibrillation/classes.js";

export interface Case {
  readonly record: string;
  readonly database: string;
  /** With all its leads, with one of them, as a short piece that was made harder, or in a made-up rhythm. */
  readonly form: "whole" | "one lead" | "excerpt" | "retimed";
  readonly card: Card;
  /** Beats and rhythms, where the database has them. */
  readonly marks?: readonly Mark[];
  /** Or else the class of the whole record: `N` normal, `A` fibrillation, `O` other, `~` noise. */
  readonly recordClass?: string;
}

/** Whose labels of beats give their kinds too, and those that only say where they are. */
export const KINDS_LABELLED = ["mitdb", "svdb", "edb", "cpsc2021", "nstdb"];
const PLACES_LABELLED = ["cpsc2019", "cudb"];
export const DATABASES = [...KINDS_LABELLED, ...PLACES_LABELLED, "cinc2017", "ludb", "afdb-beats"];
const LUDB_LEADS = [["ii"], ["i", "ii", "v1"]];
const LUDB_CLASSES: readonly [RegExp, string][] = [
  [/fibrillation/i, "A"],
  [/sinus/i, "O"],
];

/** `leads` are in mV, at the recorder's own rate. */
export function cardOfSignal(name: string, leads: readonly Float32Array[]): Promise<Card> {
  const recording = {
    name,
    rateHz: SLOW_RATE_HZ,
    leads: leads.map((_, lead) => `ECG${lead + 1}`),
    warnings: [],
    async *chunks() {
      yield { leads };
    },
  };
  return record(recording, { fastPath: false });
}

export async function* casesOf(data: string): AsyncGenerator<Case> {
  const cardOf = async (path: string, leads?: readonly string[]): Promise<Card> =>
    record(await openInput(path, { leads }), { fastPath: false });
  for (const database of [...KINDS_LABELLED, ...PLACES_LABELLED]) {
    for (const path of listRecords([join(data, database)])) {
      const marks = readLabels(path, "atr", (await openInput(path, {})).rateHz);
      const card = await cardOf(path);
      yield { record: path, database, form: "whole", card, marks };
      for (const lead of card.leads.length > 1 ? ["1", "2"] : [])
        yield { record: path, database, form: "one lead", card: await cardOf(path, [lead]), marks };
    }
  }
  for (const [path, recordClass] of readClasses(join(data, "cinc2017")))
    yield {
      record: path,
      database: "cinc2017",
      form: "whole",
      card: await cardOf(path),
      recordClass,
    };
  for (const path of listRecords([join(data, "ludb")], "ii")) {
    const recordClass = LUDB_CLASSES.find(([words]) => words.test(readRhythmComment(path)))?.[1];
    for (const leads of recordClass ? LUDB_LEADS : []) {
      const form = leads.length > 1 ? "whole" : "one lead";
      yield { record: path, database: "ludb", form, card: await cardOf(path, leads), recordClass };
    }
  }
}
