// Atrial pulses that do not capture, behind a paced ventricle. One P wave is too small to be missed with
// any certainty, so it takes a row of cycles.

import { clamp } from "../../../../base/numbers.js";
import { indexFrom } from "../../../../base/search.js";
import { median, runningQuantile } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { CardEvent } from "../../../../card/events.js";
import type { BeatMarks } from "../../network/peaks.js";
import { oddsOfBeat } from "../confidence.js";
import { avOf, hasAtrial, latencyOf, type PacedCycle } from "../paced-cycles.js";
import type { AtrialCycle } from "./cycles.js";

const ROW = { cycles: 4, gapSeconds: 4 };
/** A cycle is set against so many to either side. Their shares differ by at least this much. */
const CONTROLS = { cycles: 40, margin: 1.3, leastSpread: 0.15, mostSpread: 0.5 };
/**
 * In log odds. A cycle speaks for a loss by its share of the wave, up to the first, and by how far the
 * network's odds have fallen beyond the second, up to the third. A row needs the last.
 */
const EVIDENCE = { ofShare: 4, fall: 1, ofFall: 1.5, least: 12 };
/** The sinus node competes if, within so many cycles, it gave one this share of the paced one's length. */
const COMPETING = { cycles: 30, share: 0.85 };
/** A row must beat by this factor the best that noise has made within this reach. */
const CHANCE = { factor: 1.5, seconds: 900 };
/** An atrial pulse has captured the ventricle if an R peak follows it this soon, and this steadily. */
const DISPLACED = {
  from: 0.04,
  to: 0.18,
  safetySeconds: 0.126,
  soonerSeconds: 0.06,
  spread: 0.016,
  afterPulse: 0.03,
};

function failureOf(first: PacedCycle, last: PacedCycle): CardEvent {
  const span = { startSeconds: first.atrial, endSeconds: last.atrial + 0.3 };
  return { type: "failure-to-capture", chamber: "atrial", ...span };
}

/** What each cycle's share of the wave says for a loss; `NaN` where the cycles round it vary too much. */
function byShare(
  cycles: readonly AtrialCycle[],
  shareOf: (cycle: AtrialCycle) => number,
): number[] {
  const noise = runningQuantile(
    Float32Array.from(cycles, ({ spread }) => spread),
    CONTROLS.cycles,
  );
  return cycles.map((cycle, at) => {
    if (!(noise[at] <= CONTROLS.mostSpread)) return Number.NaN;
    const spread = Math.max(CONTROLS.margin * cycle.spread, CONTROLS.leastSpread);
    // A wave that seems turned over is noise, and no more likely lost than present.
    return clamp(
      (0.5 - Math.abs(shareOf(cycle))) / spread ** 2,
      -EVIDENCE.ofShare,
      EVIDENCE.ofShare,
    );
  });
}

/** A loss only lowers the network's odds, so the usual ones are read from above their middle. */
function byNetwork(cycles: readonly AtrialCycle[]): number[] {
  const usual = runningQuantile(
    Float32Array.from(cycles, ({ odds }) => odds),
    CONTROLS.cycles,
    0.6,
  );
  return cycles.map(({ odds }, at) =>
    clamp(usual[at] - odds - EVIDENCE.fall, -EVIDENCE.ofFall, EVIDENCE.ofFall),
  );
}

interface Row {
  readonly seconds: number;
  readonly first: number;
  readonly last: number;
  readonly evidence: number;
}

/** The rows with the most evidence, by Kadane's rule. */
function rowsOf(cycles: readonly AtrialCycle[], evidence: readonly number[]): Row[] {
  const rows: Row[] = [];
  for (let first = 0; first < cycles.length; first++) {
    let [sum, most, last] = [0, 0, first];
    for (let at = first; sum >= Math.max(most - EVIDENCE.least / 2, 0); at++) {
      if (at > first && !(cycles[at]?.cycle.atrial - cycles[at - 1].cycle.atrial <= ROW.gapSeconds))
        break;
      sum += evidence[at];
      if (sum > most) [most, last] = [sum, at];
    }
    if (most > 0) rows.push({ seconds: cycles[first].cycle.atrial, first, last, evidence: most });
    first = last;
  }
  return rows;
}

/** A sinus node at the paced rate puts its own P waves under the pulses, which then cannot capture. */
function sinusCompetes(all: readonly PacedCycle[], first: PacedCycle, last: PacedCycle): boolean {
  const [from, to] = [first, last].map(({ seconds }) => indexFrom(all, seconds));
  const interval = median(all.slice(from, to + 1).map((cycle) => cycle.interval));
  const near = all.slice(Math.max(from - COMPETING.cycles, 0), to + COMPETING.cycles);
  return near.some((cycle, at) => {
    if (!hasAtrial(cycle))
      return cycle.ownBeats === 0 && cycle.interval > COMPETING.share * interval;
    const cycleSeconds = (cycle.seconds - near[at - 1]?.seconds) / (cycle.ownBeats + 1);
    return cycle.ownBeats > 1 && cycleSeconds > COMPETING.share * interval;
  });
}

/** Also the pulses at which the test could not be trusted. */
export function lostPWaves(
  cycles: readonly AtrialCycle[],
  all: readonly PacedCycle[],
): { failures: CardEvent[]; noisy: number[] } {
  const [shares, falls] = [byShare(cycles, ({ share }) => share), byNetwork(cycles)];
  // Noise doubles a wave as often as it cancels one, and nothing else does.
  const doubled = rowsOf(
    cycles,
    byShare(cycles, ({ share }) => 2 - share),
  );
  const failures: CardEvent[] = [];
  const noisy = cycles.filter((_, at) => Number.isNaN(shares[at]));
  for (const { seconds, first, last, evidence } of rowsOf(
    cycles,
    shares.map((it, at) => it + falls[at]),
  )) {
    if (evidence < EVIDENCE.least || last - first + 1 < ROW.cycles) continue;
    const near = doubled.slice(
      indexFrom(doubled, seconds - CHANCE.seconds),
      indexFrom(doubled, seconds + CHANCE.seconds),
    );
    const own = shares.slice(first, last + 1).reduce((a, b) => a + b);
    const isContested = sinusCompetes(all, cycles[first].cycle, cycles[last].cycle);
    if (isContested || near.some((row) => CHANCE.factor * row.evidence > own))
      noisy.push(...cycles.slice(first, last + 1));
    else failures.push(failureOf(cycles[first].cycle, cycles[last].cycle));
  }
  return { failures, noisy: noisy.map(({ cycle }) => cycle.atrial) };
}

/** An atrial lead that has fallen into the ventricle evokes a QRS, before any ventricular pulse could. */
export function displacedLead(cycles: readonly PacedCycle[], marks: BeatMarks): CardEvent[] {
  const evoked = median(
    cycles.filter((cycle) => avOf(cycle) > DISPLACED.safetySeconds).map(latencyOf),
  );
  const soonest = Math.max(evoked - DISPLACED.soonerSeconds || 0, DISPLACED.afterPulse);
  const delayAt = (at: number): number => {
    const cycle: PacedCycle | undefined = cycles[at];
    const delay = Number(cycle?.beat?.seconds) - Number(cycle?.atrial);
    const isEvoked =
      delay >= DISPLACED.from &&
      delay <= DISPLACED.to &&
      !(latencyOf(cycle) > soonest || avOf(cycle) > DISPLACED.safetySeconds);
    // In exercise a conducted beat may come as soon.
    const looksPaced = (beat: Beat): boolean =>
      beat.label === "/" || oddsOfBeat(marks, "paced", beat) > 0;
    return isEvoked && cycle.beat && looksPaced(cycle.beat) ? delay : Number.NaN;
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
