// Labels the paced beats of a recording that was sampled too slowly to hold their pulses.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Beat, Pacing } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import { instant, widened } from "../../spans.js";
import { labelled } from "../paced-beats.js";
import type { Programming } from "../programming.js";
import { arePulsesTrusted } from "../trust.js";
import {
  CLOCK_TOLERANCE,
  type Clustered,
  Cutter,
  type PacedFamily,
  pacedFamilies,
  SLACK_PERIODS,
} from "./families.js";
import { kinkAt, meanOf, openingAt, type Spike, STAMP } from "./spike.js";

export interface SmearedPacing {
  /** With those that were found labelled `/` or `f`. No pulse is added: none could be measured. */
  readonly beats: readonly Beat[];
  /** The interval that they keep, or `NaN`. */
  readonly clockSeconds: number;
}

/** Rare shapes are put in their nearest family, however far that is. Such a beat is judged alone. */
const MAX_DISTANCE = 0.3;
const READ_AHEAD_PERIODS = 8192;
/** Sampling catches more or less of each spike, so one of this share of the usual size will do. */
const MIN_KINK_SHARE = 0.45;
/** A spike that fuses with a beat lies from 140 ms before its stamp to 20 ms after. */
const FUSING = [STAMP - 35, STAMP + 5];
/** It is the first thing to happen, and comes on the clock of the spike before. */
const FUSION = { opening: 3, tolerance: 0.04 };
/** It is not sought further than this from any beat that is wholly paced. */
const FUSION_REACH_SECONDS = 60;

function labelBeats(
  { beats, families: { distances } }: Clustered,
  families: readonly PacedFamily[],
  cutter: Cutter,
): readonly Beat[] {
  const familyOf = new Array<PacedFamily | undefined>(beats.length);
  for (const family of families) {
    for (const beat of family.members) if (distances[beat] <= MAX_DISTANCE) familyOf[beat] = family;
  }
  const [{ spike: usual, clockSeconds }] = families;
  const paced = beats.filter((_, at) => familyOf[at]).map(({ seconds }) => instant(seconds));
  const nearPacing = widened(paced, FUSION_REACH_SECONDS);
  let lastSeconds = Number.NaN;
  const lateness = (seconds: number): number =>
    Math.abs((seconds - lastSeconds) / clockSeconds - 1);

  const ofMember = (at: number, spike?: Spike): Pacing => {
    const cut = cutter.cut(at, READ_AHEAD_PERIODS);
    const middle = spike?.at ?? STAMP;
    const own = cutter.sharpest(at, cut, middle - SLACK_PERIODS, middle + SLACK_PERIODS);
    const isEarly = own.seconds - lastSeconds < (1 - CLOCK_TOLERANCE) * clockSeconds;
    lastSeconds = own.seconds;
    // An ectopic beat may pass for one of the family, but has no spike and does not wait its turn.
    if (isEarly && !(kinkAt(cut, own.at) >= MIN_KINK_SHARE * Number(spike?.kinkMv)))
      return "intrinsic";
    return "ventricular-paced";
  };
  const ofStranger = (at: number): Pacing => {
    const { seconds } = beats[at];
    if (!usual || !(lateness(seconds) < 0.2) || !nearPacing.touches(seconds)) return "intrinsic";
    const cut = cutter.cut(at, READ_AHEAD_PERIODS);
    const start = cutter.sharpest(at, cut, 0, 0).seconds;
    const due = (share: number): number =>
      Math.round((lastSeconds + share * clockSeconds - start) * SLOW_RATE_HZ);
    const [from, to] = [
      Math.max(due(1 - FUSION.tolerance), FUSING[0]),
      Math.min(due(1 + FUSION.tolerance), FUSING[1]),
    ];
    if (from > to) return "intrinsic";
    const own = cutter.sharpest(at, cut, from, to);
    if (
      kinkAt(cut, own.at) < MIN_KINK_SHARE * usual.kinkMv ||
      openingAt(meanOf([cut]), own.at) < FUSION.opening
    )
      return "intrinsic";
    lastSeconds = own.seconds;
    return "fusion";
  };
  return beats.map((beat, at) => {
    const family = familyOf[at];
    const pacing = family ? ofMember(at, family.spike) : ofStranger(at);
    // A pacemaker senses a beat as it begins.
    if (pacing === "intrinsic" && !family) lastSeconds = beat.seconds - beat.onsetMs / 1000;
    return pacing === "intrinsic" || beat.label === "/" || beat.label === "f"
      ? beat
      : labelled(beat, pacing);
  });
}

/** `undefined` if it finds none that the pulses have not shown. */
export function findSmearedPacing(
  card: Card,
  clustered: Clustered,
  given?: Programming,
): SmearedPacing | undefined {
  if (arePulsesTrusted(card)) return undefined;
  const cutter = new Cutter(card, clustered);
  const families = pacedFamilies(clustered, cutter, given);
  if (families.length === 0) return undefined;
  const beats = labelBeats(clustered, families, cutter);
  const isNew = beats.some((beat, at) => beat !== clustered.beats[at]);
  return isNew ? { beats, clockSeconds: families[0].clockSeconds } : undefined;
}
