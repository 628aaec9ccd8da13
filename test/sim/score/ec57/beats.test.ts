import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openFile } from "../../../../host/base/node/files";
import { readAnnotations } from "../../../../host/formats/wfdb/annotations";
import {
  confusionOf,
  pairBeats,
  predictivity,
  sensitivity,
  talliesOf,
} from "../../../../sim/score/ec57/beats";
import { dataPath, has } from "../../../support/needs";

describe.skipIf(!has.data)("the beat-by-beat comparison", () => {
  it.each(["gqrs", "osea"])("gives bxb's counts for %s on all 48 records", (annotator) => {
    const rows = readFileSync(dataPath("expected/bxb", `${annotator}.txt`), "utf8")
      .split("\n")
      .map((line) => line.trim().split(/\s+/))
      .filter(([name]) => /^\d{3}$/.test(name));
    expect(rows).toHaveLength(48);
    for (const [name, ...cells] of rows) {
      const read = (...parts) => readAnnotations(openFile(dataPath(...parts)), 360);
      const pairs = pairBeats(
        read("mitdb", `${name}.atr`),
        read("expected/bxb", `${name}.${annotator}`),
        360,
      );
      const confusion = confusionOf(pairs);
      // bxb's line joins F and Q in its rows, and N, F and Q in its columns.
      const counts = ["NFQ", "S", "V", "O"]
        .flatMap((tests) =>
          ["N", "S", "V", "FQ", "O"].map((references) =>
            [...references]
              .flatMap((r) => [...tests].map((t) => confusion[r][t]))
              .reduce((a, b) => a + b),
          ),
        )
        .slice(0, 19);
      const figures = Object.values(talliesOf(confusion))
        .flatMap((tally) => [sensitivity(tally), predictivity(tally)])
        .map((percent) => percent?.toFixed(2) ?? "-");
      expect([name, ...counts.map(String), ...figures]).toEqual([name, ...cells.slice(0, 25)]);
    }
  });
});
