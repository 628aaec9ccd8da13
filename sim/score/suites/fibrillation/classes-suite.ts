import { UsageError } from "../../../../host/base/errors.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import type { Suite } from "../suite.js";
import { classFigures, classTable, readClasses, type Verdict } from "./classes.js";

export const suite: Suite = async (folders, { leads, seed, onProgress }) => {
  if (folders.length === 0)
    throw new UsageError("name a folder with a REFERENCE.csv, such as cinc2017");
  const records = folders.flatMap((folder) => [...readClasses(folder)]);
  const verdicts: Verdict[] = [];
  for (const [path, recordClass] of records) {
    const { rhythm } = analyse(await record(await openInput(path, { leads }), { seed }));
    verdicts.push({ recordClass, isFound: rhythm.fibrillation.seconds > 0 });
    onProgress?.(verdicts.length / records.length);
  }
  const figures = classFigures(verdicts);
  return { figures, tables: [classTable(figures)] };
};
