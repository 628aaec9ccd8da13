// Writes a recording as CSV.

import { numberCell, textCell } from "../../base/csv.js";
import type { Recording } from "../../base/recording.js";
import { oneLine } from "../writing.js";

export interface CsvOptions {
  /** The samples' step, which sets how many decimals they get. */
  readonly countsPerMv: number;
  /** The time of the first sample. */
  readonly offsetSeconds?: number;
}

const MAX_DECIMALS = 7;

/** As few as write the value exactly, but at least three. */
function decimalsFor(value: number): number {
  let decimals = 3;
  while (decimals < MAX_DECIMALS && Math.abs(Number(value.toFixed(decimals)) - value) > 1e-9)
    decimals++;
  return decimals;
}

/** `time_s`, then a column a lead in mV. A missing sample is an empty cell. */
export async function* signalCsv(
  recording: Recording,
  options: CsvOptions,
): AsyncGenerator<string> {
  const { countsPerMv, offsetSeconds = 0 } = options;
  const timeDecimals = Math.max(decimalsFor(offsetSeconds), decimalsFor(1 / recording.rateHz));
  const decimals = decimalsFor(1 / countsPerMv);
  yield `${["time_s", ...recording.leads.map((name) => textCell(oneLine(name)))].join(",")}\n`;
  let frame = 0;
  for await (const { leads } of recording.chunks()) {
    let text = "";
    for (let at = 0; at < leads[0].length; at++, frame++) {
      text += numberCell(offsetSeconds + frame / recording.rateHz, timeDecimals);
      for (const lead of leads)
        text += `,${numberCell(Math.round(lead[at] * countsPerMv) / countsPerMv, decimals)}`;
      text += "\n";
    }
    yield text;
  }
}
