// Atrial pulses that do not capture, behind a paced ventricle. One P wave is too small to be missed with
// any certainty, so it takes a row of cycles.

import { clamp } from "../../../../base/numbers.js";
import { median, quantileOf } from "../../../../base/statistics.js";
import type { CardEvent } from "../../../../card/events.js";
import { avOf, latencyOf, type PacedCycle } from "../paced-cycles.js";
import type { AtrialCycle } from "./cycles.js";

const ROW = { cycles: 4, gapSeconds: 4, refractorySeconds: 0.25 };
/** A cycle is set against so many to either side. Their shares differ by at least this much. */
const CONTROLS = { cycles: 40, leastSpread: Number(process.env.LS ?? 0.15), mostSpread: Number(process.env.MS ?? 0.5) };
/**
 * In log odds. A cycle speaks for a loss by its share of the wave, up to the first, and by how far the
 * network's odds have fallen beyond the second, up to the third. A row needs the last.
 */
const EVIDENCE = { ofShare: Number(process.env.CS ?? 2), fall: Number(process.env.CE ?? 1), ofFall: Number(process.env.CF ?? 1.5), least: Number(process.env.CL ?? 10) };
/** An atrial pulse has captured the ventricle if an R peak follows it this soon, and this steadily. */
const DISPLACED = { from: 0.04, to: 0.18, safetySeconds: 0.13, soonerSeconds: 0.06, spread: 0.016, afterPulse: 0.03 };

function failureOf(first: PacedCycle, last: PacedCycle): CardEvent {
  const span = { startSeconds: first.atrial, endSeconds: last.atrial + 0.3 };
  return { type: "failure-to-capture", chamber: "atrial", ...span };
}

/** In blocks, since the controls change slowly. `NaN` where they vary too much to judge by. */
function evidenceOf(cycles: readonly AtrialCycle[]): number[] {
  const step = CONTROLS.cycles / 4;
  const controls = Array.from({ length: Math.ceil(cycles.length / step) }, (_, block) => {
    const middle = (block + 0.5) * step;
    const near = cycles.slice(Math.max(middle - CONTROLS.cycles, 0), middle + CONTROLS.cycles);
    // A loss only lowers the network's odds, so the controls are read from above their middle.
    const odds = quantileOf(near.map(({ own }) => Number(own?.odds)), 0.6);
    return { odds, noise: median(near.map(({ spread }) => spread)) };
  });
  return cycles.map(({ share, own, ...cycle }, at) => {
    const { odds, noise } = controls[Math.floor(at / step)];
    if (!(noise <= CONTROLS.mostSpread)) return Number.NaN;
    const spread = Math.max(cycle.spread, CONTROLS.leastSpread);
    return (
      clamp((0.5 - share) / spread ** 2, -EVIDENCE.ofShare, EVIDENCE.ofShare) +
      clamp(odds - Number(own?.odds) - EVIDENCE.fall, -EVIDENCE.ofFall, EVIDENCE.ofFall)
    );
  });
}

/** The rows with the most evidence, by Kadane's rule, and the cycles that were too noisy to weigh. */
export function lostPWaves(all: readonly AtrialCycle[]): { failures: CardEvent[]; unweighed: PacedCycle[] } {
  // A pulse just after the atria's own wave finds them refractory.
  const cycles = all.filter(
    ({ cycle, own, earlier, share }) =>
      own && Number.isFinite(share) && !(earlier && earlier.odds > 0 && cycle.atrial - earlier.seconds < ROW.refractorySeconds),
  );
  const evidence = evidenceOf(cycles);
  const failures: CardEvent[] = [];
  for (let first = 0; first < cycles.length; first++) {
    let [sum, most, last] = [0, 0, first];
    for (let at = first; sum >= Math.max(most - EVIDENCE.least / 2, 0); at++) {
      if (at > first && !(cycles[at]?.cycle.atrial - cycles[at - 1].cycle.atrial <= ROW.gapSeconds)) break;
      sum += evidence[at];
      if (sum > most) [most, last] = [sum, at];
    }
    if (most >= EVIDENCE.least && last - first + 1 >= ROW.cycles)
      failures.push(failureOf(cycles[first].cycle, cycles[last].cycle));
    first = last;
  }
  const unweighed = cycles.flatMap(({ cycle }, at) => (Number.isNaN(evidence[at]) ? cycle : []));
  return { failures, unweighed };
}

/** An atrial lead that has fallen into the ventricle evokes a QRS, before any ventricular pulse could. */
export function displacedLead(cycles: readonly PacedCycle[]): CardEvent[] {
  const evoked = median(cycles.filter((cycle) => avOf(cycle) > DISPLACED.safetySeconds).map(latencyOf));
  const soonest = Math.max(evoked - DISPLACED.soonerSeconds || 0, DISPLACED.afterPulse);
  const delayAt = (at: number): number => {
    const cycle: PacedCycle | undefined = cycles[at];
    const delay = Number(cycle?.beat?.seconds) - Number(cycle?.atrial);
    const isEvoked = delay >= DISPLACED.from && delay <= DISPLACED.to && !(latencyOf(cycle) > soonest);
    return isEvoked ? delay : Number.NaN;
  };
  const failures: CardEvent[] = [];
  for (let first = 0, end = 0; first < cycles.length; first = ++end) {
    const delays: number[] = [];
    while (delayAt(end) > 0) delays.push(delayAt(end++));
    // The heart's own rhythm may pass through the pulses, but it drifts.
    const usual = median(delays);
    const steady = delays.filter((delay) => Math.abs(delay - usual) <= DISPLACED.spread / 2);
    if (steady.length >= Math.max(ROW.cycles, delays.length / 2))
      failures.push(failureOf(cycles[first], cycles[end - 1]));
  }
  return failures;
}
