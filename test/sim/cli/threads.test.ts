// Results do not depend on the number of threads.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { openFile } from "../../../dist/host/base/node/files.js";
import { Card } from "../../../dist/host/card/card.js";
import { analyse } from "../../../dist/host/desk/analysis/analyse.js";
import { withHelper } from "../../../dist/host/desk/helper.js";
import { resultsOf } from "../../../dist/host/desk/results/files.js";
import { holter, scratchFolder } from "../../support/cli";

const path = scratchFolder();
/** Long enough for both second threads, and for more than one piece in every pass. */
const SCENARIO = {
  seconds: 4300,
  heart: { rateBpm: 62, ventricularEctopicsPerMinute: 2 },
  pacemaker: { mode: "VVI", lowerRateBpm: 60 },
  noise: { muscleMv: 0.02 },
  changes: [
    { atSeconds: 1000, button: true },
    { atSeconds: 2000, heart: { rhythm: "ventricular-tachycardia" } },
    { atSeconds: 2020, heart: { rhythm: "sinus" } },
  ],
};

function run(jobs) {
  const { status, stderr } = holter("run", path("long.json"), "--out", path(jobs), "--jobs", jobs);
  expect(status, stderr).toBe(0);
}

beforeAll(() => {
  writeFileSync(path("long.json"), JSON.stringify(SCENARIO));
  run("1");
});

it("two threads write the same card and the same results as one", () => {
  run("2");
  const names = readdirSync(path("1"));
  expect(names).toContain("card.img");
  const differs = (name) => !readFileSync(path("1", name)).equals(readFileSync(path("2", name)));
  expect(names.filter(differs)).toEqual([]);
});

/** Gives the pieces, and then the other thread a moment to take them. */
function* lingering(...pieces) {
  yield* pieces;
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
}

it("the second thread can do every piece, and one that fails there is done on the first", async () => {
  const card = new Card(openFile(path("1", "card.img")));
  const counts = {};
  await withHelper(card.name, true, (share) => {
    // This thread is given no samples, so it fails at any piece that it takes, and offers it again.
    const byHelper = (task, piece) => {
      counts[task.name] = (counts[task.name] ?? 0) + 1;
      for (let tries = 0; ; tries++) {
        try {
          return [...share(task, undefined, lingering(piece))][0];
        } catch (error) {
          if (tries > 2000) throw error;
        }
      }
    };
    const onlyHelper = (task, _, pieces) => Array.from(pieces, (piece) => byHelper(task, piece));
    const { files } = resultsOf(analyse(card, { share: onlyHelper }));
    for (const name of ["beats.csv", "pulses.csv", "events.csv", "waves.csv"])
      expect([...files[name]].join("") === readFileSync(path("1", name), "utf8"), name).toBe(true);

    const unknownThere = (_, piece) => 2 * piece;
    expect([...share(unknownThere, card, lingering(1, 2, 3, 4, 5))]).toEqual([2, 4, 6, 8, 10]);
  });
  expect(counts).toMatchObject({
    perceivePiece: 18,
    readPacePiece: 2,
    readPart: 3,
    delineatePiece: 2,
  });
});
