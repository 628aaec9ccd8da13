// `holter score --suite overlay`: real recordings, with modelled pulses on their paced beats alone.

import { basename } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { diskStore } from "../../../../host/base/node/files.js";
import { listRecords, readLabels } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { overlayPulses, pacedBeatSeconds } from "../../../patient/overlay.js";
import { record } from "../../../player/record.js";
import { total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite, SuiteResult } from "../suite.js";
import { type OverlayFigures, overlayFigures } from "./overlay.js";

const POLARITIES = ["bipolar", "unipolar"] as const;

function pacedTable(paced: Record<string, OverlayFigures>): SuiteResult["tables"][number] {
  const rows = rowsOf(paced, (row) => [
    row.paced,
    percent(row.pacedRight, row.paced),
    row.fused,
    percent(row.fusedRight, row.fused),
    percent(row.fusedOrPaced, row.fused),
    percent(row.ownRight, row.own),
    percent(row.ventricular, row.pulses),
  ]);
  return {
    title: "Paced records with modelled pulses laid over (%)",
    rows: [
      ["Record", "Paced", "as /", "Fusion", "as f", "as f or /", "Own as own", "Chamber"],
      ...rows,
    ],
  };
}

export const suite: Suite = async (paths, options) => {
  if (paths.length === 0) throw new UsageError("name the labelled records, or their folder");
  const { seed, converters } = options;
  const paced: Record<string, OverlayFigures> = {};
  const unpaced = { records: 0, hours: 0, falsePulses: 0 };
  for (const path of listRecords(paths)) {
    const recording = await openRecording(path, diskStore, options);
    const labels = readLabels(path, "atr", recording.frameRateHz);
    const beatSeconds = pacedBeatSeconds(labels);
    if (beatSeconds.length === 0) {
      const card = await record(recording, { seed, converters });
      unpaced.records++;
      unpaced.hours += card.durationSeconds / 3600;
      unpaced.falsePulses += card.pulses.length;
      continue;
    }
    for (const polarity of POLARITIES) {
      const card = await record(overlayPulses(recording, beatSeconds, { polarity }, { seed }), {
        seed,
        converters,
      });
      paced[`${basename(path)}, ${polarity}`] = overlayFigures(labels, card);
    }
  }

  const tables = [];
  if (Object.keys(paced).length > 0) {
    paced.All = total(Object.values(paced));
    tables.push(pacedTable(paced));
  }
  if (unpaced.records > 0) {
    const cells = [unpaced.records, unpaced.hours.toFixed(1), unpaced.falsePulses].map(String);
    tables.push({ title: "Unpaced records", rows: [["Records", "Hours", "False pulses"], cells] });
  }
  return { figures: { paced, unpaced }, tables };
};
