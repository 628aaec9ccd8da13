import type { CardRecording } from "../card/as-recording.js";
import { numberCell, textCell } from "../results/csv.js";

/** `time_s`, then a column a lead in mV. Three decimals hold every count; a gap is an empty cell. */
export async function* signalCsv(recording: CardRecording): AsyncGenerator<string> {
  const timeDecimals = recording.offsetSeconds === 0 ? 3 : 7;
  yield `${["time_s", ...recording.leads.map(textCell)].join(",")}\n`;
  let frame = 0;
  for await (const { leads } of recording.chunks()) {
    let text = "";
    for (let at = 0; at < leads[0].length; at++, frame++) {
      text += numberCell(recording.offsetSeconds + frame / recording.rateHz, timeDecimals);
      for (const lead of leads) text += `,${numberCell(lead[at], 3)}`;
      text += "\n";
    }
    yield text;
  }
}
