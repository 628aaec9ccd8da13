// A pulse that falls on a QRS can hide it from the recorder, and would then seem not to capture.
// The beat's T wave is still there. So the record after each unanswered pulse is compared with what
// follows the beats around it, the heart's own and the paced ones.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import { opensAvPair } from "./chambers.js";
import type { BeatElement } from "./elements.js";
import { backgroundBasis, energyOf, periodsOf, RINGING_SECONDS, readStretch } from "./stretches.js";
import {
  EVOKED_SECONDS,
  isClear,
  opensVentricle,
  PAIR_SECONDS,
  SENSING_SECONDS,
} from "./timing.js";

/** A pulse needs no second look if there is an R peak this near it. */
const ANSWER_SECONDS = { before: 0.4, after: 0.2 };
/** A T wave is over this long after its R peak or its pulse, and takes this long to recognise. */
const WINDOW_SECONDS = { end: 0.5, least: 0.2 };
/** The next beat disturbs the record from this long before its peak. */
const ONSET_SECONDS = 0.12;
/** Models are the nearest few beats of each kind to either side, among this many. */
const MODELS = { each: 2, reach: 150 };
/** A kind is a label and a latency, since a beat that was already under way may be labelled paced. */
const LATENCY_STEP_SECONDS = 0.05;
/** A beat is there if taking its model away leaves no more than this share of the energy. */
const MAX_RESIDUE = 0.4;
const LAG_STEP_PERIODS = 2;
/** These bound the work. Where many looks find nothing, capture is really failing. */
const HOURLY = { looks: 300, inVain: 60 };

/** One way to look for a hidden beat. */
interface Look {
  /** How long after the last pulse the comparison begins. */
  readonly skipSeconds: number;
  /** How far from the pulse a model's time may be laid. */
  readonly lagPeriods: { readonly least: number; readonly most: number };
  /** The time of a beat as a model, if it can be one. */
  timeOf(beat: Beat, pulses: readonly Pulse[]): number | undefined;
}

/** The heart's own R peak, at the pulse. */
const OWN: Look = {
  skipSeconds: RINGING_SECONDS,
  lagPeriods: { least: -14, most: 30 },
  timeOf: ({ seconds, pacing }, pulses) =>
    (pacing === "intrinsic" || pacing === "atrial-paced") &&
    isClear(pulses, seconds - RINGING_SECONDS, seconds + WINDOW_SECONDS.end)
      ? seconds
      : undefined,
};

/** Or at the atrial pulse before it. So little of that T wave is left that it is sought only then. */
const OWN_FROM_ATRIAL: Look = { ...OWN, lagPeriods: { ...OWN.lagPeriods, least: -56 } };

/** A paced model's tail would explain a lost pulse's, so this waits until only a decay is left. */
const PACED: Look = {
  skipSeconds: 0.15,
  lagPeriods: { least: -6, most: 6 },
  timeOf: ({ seconds }, pulses) =>
    pulses
      .slice(
        indexFrom(pulses, seconds - EVOKED_SECONDS),
        indexFrom(pulses, seconds + SENSING_SECONDS),
      )
      .find(opensVentricle)?.seconds,
};

function modelsOf(
  { timeOf }: Look,
  beats: readonly Beat[],
  next: number,
  pulses: readonly Pulse[],
): number[] {
  const before = beats.slice(Math.max(next - MODELS.reach, 0), next).reverse();
  return [before, beats.slice(next, next + MODELS.reach)].flatMap((side) => {
    const counts = new Map<string, number>();
    return side.flatMap((beat) => {
      const seconds = timeOf(beat, pulses);
      if (seconds === undefined) return [];
      const kind = beat.label + Math.round((beat.seconds - seconds) / LATENCY_STEP_SECONDS);
      const count = counts.get(kind) ?? 0;
      counts.set(kind, count + 1);
      return count < MODELS.each ? seconds : [];
    });
  });
}

/** The lag of the model that best explains the record from `from` to `to`, if any does. */
function bestLagSeconds(
  card: Card,
  { lagPeriods: { least, most } }: Look,
  pulseSeconds: number,
  from: number,
  to: number,
  models: readonly number[],
): number | undefined {
  if (to - from < WINDOW_SECONDS.least) return undefined;
  const periods = periodsOf(to - from);
  const basis = backgroundBasis(periods);
  const stretch = readStretch(card, periodsOf(from), periods);
  let lowest = MAX_RESIDUE * energyOf(stretch, basis);
  let best: number | undefined;
  for (const seconds of models) {
    const first = periodsOf(seconds + from - pulseSeconds) - most;
    const model = readStretch(card, first, periods + most - least);
    for (let lag = least; lag <= most; lag += LAG_STEP_PERIODS) {
      const energy = energyOf(stretch, basis, model, most - lag);
      if (energy < lowest) [lowest, best] = [energy, lag / SLOW_RATE_HZ];
    }
  }
  return best;
}

/** The beats that pulses hid, in order. They serve the rules alone. */
export function hiddenBeats(
  card: Card,
  beats: readonly Beat[],
  pulses: readonly Pulse[],
): BeatElement[] {
  const hidden: BeatElement[] = [];
  let spent = { hour: 0, looks: 0, inVain: 0 };
  for (const [at, pulse] of pulses.entries()) {
    if (!opensVentricle(pulse)) continue;
    const { seconds } = pulse;
    const next = indexFrom(beats, seconds - ANSWER_SECONDS.before);
    const beatSeconds = beats[next]?.seconds ?? Infinity;
    if (beatSeconds <= seconds + ANSWER_SECONDS.after) continue;
    const hour = Math.floor(seconds / 3600);
    if (hour !== spent.hour) spent = { hour, looks: 0, inVain: 0 };
    if (spent.looks === HOURLY.looks || spent.inVain === HOURLY.inVain) continue;

    const last = pulses[at + 1]?.seconds <= seconds + PAIR_SECONDS ? at + 1 : at;
    const to = Math.min(
      pulses[last].seconds + WINDOW_SECONDS.end,
      (pulses[last + 1]?.seconds ?? card.durationSeconds) - RINGING_SECONDS,
      beatSeconds - ONSET_SECONDS,
    );
    let lag: number | undefined;
    for (const look of [opensAvPair(pulses, at - 1) ? OWN_FROM_ATRIAL : OWN, PACED]) {
      const from = pulses[last].seconds + look.skipSeconds;
      lag ??= bestLagSeconds(card, look, seconds, from, to, modelsOf(look, beats, next, pulses));
    }
    spent.looks++;
    if (lag === undefined) spent.inVain++;
    else hidden.push({ seconds: seconds + lag, label: "f", pacing: "fusion" });
  }
  return hidden;
}
