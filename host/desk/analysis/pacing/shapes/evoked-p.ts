// How much of the patient's paced P wave follows each atrial pulse. The network expects one there, and
// so is slow to say that it is gone.

import { spread } from "../../../../base/lists.js";
import { indexFrom, type Timed } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Card } from "../../../../card/card.js";
import { type Marks, marksOf } from "../../network/marks.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { type Measured, measure } from "./matched.js";
import { FINE, Trace } from "./trace.js";
import { Background, dot, medianWindow, offsetsOf, tailSecondsOf } from "./windows.js";

const STEP_SECONDS = 0.008;
/** The baseline is read from this long before the pulse, and a paced P wave is over after this. */
const WINDOW_SECONDS = { before: 0.056, after: 0.168, leastAfter: 0.08 };
/** The last beat's T wave must be out of the way, and the next one's QRS not yet begun. */
const CLEAR_SECONDS = { afterBeat: 0.38, beforeBeat: 0.05 };
/** Long enough for an average, and short enough for the posture to stay the same. */
const BLOCK_SECONDS = 240;
const MODEL_CYCLES = { most: 60, first: 12, least: 8 };
/** Where the average has under this share of the last one's energy, most cycles have lost their P wave. */
const LOST_ENERGY = 0.3;

/** At each atrial pulse that could be measured. */
export type EvokedWaves = Marks<keyof Measured>;

function offsetsFor(block: readonly PacedCycle[]): number[] {
  const room = median(
    block.map((cycle) =>
      hasVentricular(cycle)
        ? avOf(cycle) - FINE.clearSeconds - STEP_SECONDS / 2
        : Number(cycle.beat?.seconds) - cycle.atrial - CLEAR_SECONDS.beforeBeat - 2 * STEP_SECONDS,
    ),
  );
  if (!(room >= WINDOW_SECONDS.leastAfter)) return [];
  return [
    ...offsetsOf(-WINDOW_SECONDS.before, -FINE.clearSeconds, STEP_SECONDS),
    ...offsetsOf(FINE.clearSeconds, Math.min(room, WINDOW_SECONDS.after), STEP_SECONDS),
  ];
}

export function evokedWaves(card: Card, cycles: readonly PacedCycle[]): EvokedWaves {
  const rows: (Measured & Timed)[] = [];
  const atrial = cycles.filter(hasAtrial);
  const trace = new Trace(card);
  let usual: Float64Array | undefined;
  for (let first = 0, end = 0; first < atrial.length; first = end) {
    end = indexFrom(atrial, atrial[first].seconds + BLOCK_SECONDS);
    const offsets = offsetsFor(atrial.slice(first, end));
    const last = offsets[offsets.length - 1];
    const block = atrial
      .slice(first, end)
      .filter(
        (cycle) =>
          last > 0 &&
          !(avOf(cycle) < last + FINE.clearSeconds) &&
          !(cycle.atrial - cycle.lastBeat < CLEAR_SECONDS.afterBeat) &&
          !(Number(cycle.beat?.seconds) - cycle.atrial < last + CLEAR_SECONDS.beforeBeat),
      );
    if (block.length < MODEL_CYCLES.least) continue;
    trace.load(block[0].atrial - 1, block[block.length - 1].atrial + 1);
    const raw = block.map((cycle) => trace.window(cycle.atrial, offsets));
    const baseline = new Background(offsets);
    const examples = spread(raw, MODEL_CYCLES.most).map((it) => baseline.removeFrom(it));
    // The P wave pulls the tail's fit a little aside, so a neighbouring decay is taken out too.
    const tail = tailSecondsOf(medianWindow(examples), offsets);
    const background = new Background(offsets, [tail, 1.1 * tail]);
    const windows = raw.map((window) => background.removeFrom(window));
    const own = medianWindow(spread(windows, MODEL_CYCLES.most));
    const known =
      usual?.length === own.length ? usual : medianWindow(windows.slice(0, MODEL_CYCLES.first));
    usual = dot(own, own) < LOST_ENERGY * dot(known, known) ? known : own;
    for (const [at, measured] of measure(usual, windows).entries())
      rows.push({ seconds: block[at].seconds, ...measured });
  }
  return marksOf(["share", "spread"], rows);
}
