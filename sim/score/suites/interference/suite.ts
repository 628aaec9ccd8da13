import { UsageError } from "../../../../host/base/errors.js";
import { momentsOf } from "../../../../host/base/statistics.js";
import { openInput } from "../../../player/input.js";
import type { Suite } from "../suite.js";
import { errorPercent, FILTERS, INTERFERENCES, pulseDamage, testSignal } from "./trials.js";

export const suite: Suite = async (records, options) => {
  if (records.length === 0) throw new UsageError("this suite needs records of real ECG");
  const ecgs: Float32Array[] = [];
  for (const record of records) ecgs.push(await testSignal(await openInput(record, options)));
  const filters = Object.entries(FILTERS);
  const errors = Object.entries(INTERFERENCES).map(([interference, added]) => ({
    interference,
    filters: filters.map(([filter, run]) => {
      const percents = ecgs.map((ecg) => errorPercent(ecg, run, added));
      return { filter, meanPercent: momentsOf(percents).mean, worstPercent: Math.max(...percents) };
    }),
  }));
  const pulses = filters.map(([filter, run]) => {
    const damage = ecgs.map((ecg) => pulseDamage(ecg, run));
    return {
      filter,
      heightErrorUv: momentsOf(damage.map((each) => each.heightErrorUv)).mean,
      ringingUv: momentsOf(damage.map((each) => each.ringingUv)).mean,
    };
  });
  const names = Object.keys(FILTERS);
  return {
    figures: { errors, pulses },
    tables: [
      {
        title:
          "RMS error in percent of the ECG's range, mean (worst record); the interference is modelled",
        rows: [
          ["Interference", ...names],
          ...errors.map((row) => [
            row.interference,
            ...row.filters.map(
              (cell) => `${cell.meanPercent.toFixed(2)} (${cell.worstPercent.toFixed(2)})`,
            ),
          ]),
        ],
      },
      {
        title: "Round modelled pulses of 50 mV on 0.2 mV of mains, in µV",
        rows: [
          ["", ...names],
          ["Error in height", ...pulses.map((cell) => cell.heightErrorUv.toFixed(0))],
          ["Largest change beside it", ...pulses.map((cell) => cell.ringingUv.toFixed(0))],
        ],
      },
    ],
  };
};
