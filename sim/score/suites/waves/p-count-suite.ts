import { Random } from "../../../../host/base/random.js";
import type { Suite } from "../suite.js";
import { modelledRecord, P_RHYTHMS, scorePCount } from "./p-count.js";

const SIGNAL_TO_NOISE = [2, 1, 0.5];
const PATIENTS = 50;

export const suite: Suite = async (_, { seed = 1, seconds = 120 }) => {
  const figures = Object.entries(P_RHYTHMS).map(([name, rhythm], stream) => ({
    rhythm: name,
    results: SIGNAL_TO_NOISE.map((signalToNoise) => {
      const random = new Random(seed, stream);
      const records = Array.from({ length: PATIENTS }, () =>
        modelledRecord(rhythm, signalToNoise, seconds, random),
      );
      return { signalToNoise, rightPercent: scorePCount(rhythm, records) };
    }),
  }));
  const rows = [
    ["P waves", ...SIGNAL_TO_NOISE.map((ratio) => `S/N ${ratio}`)],
    ...figures.map(({ rhythm, results }) => [
      rhythm,
      ...results.map((result) => result.rightPercent.toFixed(1)),
    ]),
  ];
  const title = `Cycles classed rightly, in percent: ${PATIENTS} modelled records of ${seconds} s for each figure`;
  return { figures, tables: [{ title, rows }] };
};
