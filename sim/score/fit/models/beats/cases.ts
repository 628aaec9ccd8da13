// The labelled recordings that the desk's models learn from, as cards.

import { join } from "node:path";
import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { spread } from "../../../../../host/base/lists.js";
import type { Card } from "../../../../../host/card/card.js";
import type { Mark } from "../../../../../host/formats/labels/mark.js";
import { listRecords, readLabels } from "../../../../../host/formats/labels/records.js";
import { openInput } from "../../../../player/input.js";
import { record } from "../../../../player/record.js";
import { referenceOf } from "../../../references.js";

export interface Case {
  readonly record: string;
  readonly database: string;
  /** With all its leads, with one of them, as a short piece that was made harder, or in a made-up rhythm. */
  readonly form: "whole" | "one lead" | "excerpt" | "retimed";
  readonly card: Card;
  /** Beats and rhythms, where the database has them. */
  readonly marks?: readonly Mark[];
  /** Or else the whole record is known to be normal. */
  readonly isNormal?: boolean;
}

/** Whose labels of beats give their kinds too. */
const KINDS_LABELLED = ["mitdb", "svdb", "edb", "cpsc2021", "nstdb"];
export const DATABASES = [...KINDS_LABELLED, "cinc2017-more"];
/** So many short, normal records show what a beat looks like between the hands. */
const NORMAL_RECORDS = 400;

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
  for (const database of KINDS_LABELLED) {
    for (const path of listRecords([join(data, database)])) {
      const marks = readLabels(path, "atr", (await openInput(path, {})).rateHz);
      const card = await cardOf(path);
      yield { record: path, database, form: "whole", card, marks };
      for (const lead of card.leads.length > 1 ? ["1", "2"] : [])
        yield { record: path, database, form: "one lead", card: await cardOf(path, [lead]), marks };
    }
  }
  const [database, form] = ["cinc2017-more", "whole"] as const;
  const normal = listRecords([join(data, database)], "hea").filter(
    (path) => referenceOf(path)?.labels[0] === "N",
  );
  for (const path of spread(normal, NORMAL_RECORDS))
    yield { record: path, database, form, card: await cardOf(path), isNormal: true };
}
