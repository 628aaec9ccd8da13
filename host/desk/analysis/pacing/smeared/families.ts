// Which families of beats are paced, where no pulse could be measured. The limits were set by trial.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { spread } from "../../../../base/lists.js";
import { median, quantileOf } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Families } from "../../families/shapes/families.js";
import type { Programming } from "../programming.js";
import { CUT_PERIODS, type Cut, kinkAt, type Spike, STAMP, spikeOf } from "./spike.js";

/** The desk's beats, each with its family and the shift that lines it up with the others. */
export interface Clustered {
  readonly beats: readonly Beat[];
  readonly families: Families;
}

export interface PacedFamily {
  readonly members: readonly number[];
  /** Absent where only the programming tells. */
  readonly spike?: Spike;
  /** The pacemaker's interval, if the family keeps one. */
  readonly clockSeconds: number;
}

const EXAMPLES = 24;
const CLOCK_EXAMPLES = 60;
const MIN_MEMBERS = 3;
/** A spike that speaks for itself, and one that needs a clock beside it. */
const PLAIN = { kinkMv: 0.1, overNoise: 10, overQrs: 3, opening: 5, latencyPeriods: 14 };
const FAINT = { kinkMv: 0.1, overNoise: 6, overQrs: 1.4, opening: 4, latencyPeriods: 14 };
/** A tape's flutter moves a pacemaker's interval this much. In ten seconds a heart may be as steady. */
export const CLOCK_TOLERANCE = 0.05;
const SHORT_CLOCK = { intervals: 20, tolerance: 0.01 };
const CLOCK_SHARE = 0.7;
/** Ectopic beats come early and are followed by a pause. Paced ones do not, nor come faster than this. */
const MIN_TIMELINESS = 0.85;
const SHORTEST_CYCLE_SECONDS = 0.4;
const BROAD_MS = 120;
/** A spike lies within this many periods of where its family has it. */
export const SLACK_PERIODS = 3;

export class Cutter {
  constructor(
    private readonly card: Pick<Card, "readRecord">,
    private readonly clustered: Clustered,
  ) {}

  private first = 0;
  private samples: Int16Array[] = [];

  /** `ahead` periods more are decoded, for the beats that follow. */
  cut(beat: number, ahead = 0): Cut {
    const from = this.startOf(beat);
    if (!(from >= this.first && from + CUT_PERIODS <= this.first + this.samples[0]?.length))
      [this.first, this.samples] = [from, this.card.readRecord(from, CUT_PERIODS + ahead)];
    return this.samples.map((lead) =>
      lead.subarray(from - this.first, from - this.first + CUT_PERIODS),
    );
  }

  /** The sharpest point of a beat's cut between two places, and its time. */
  sharpest(beat: number, cut: Cut, from: number, to: number): { at: number; seconds: number } {
    let at = from;
    for (let next = from + 1; next <= to; next++)
      if (kinkAt(cut, next) > kinkAt(cut, at)) at = next;
    return { at, seconds: (this.startOf(beat) + at) / SLOW_RATE_HZ };
  }

  private startOf(beat: number): number {
    const { beats, families } = this.clustered;
    return Math.round((beats[beat].seconds + families.shiftSeconds[beat]) * SLOW_RATE_HZ) - STAMP;
  }
}

function reaches(spike: Spike, limits: typeof PLAIN): boolean {
  return Object.entries(limits).every(([name, least]) => spike[name as keyof Spike] >= least);
}

/** The interval that most of them keep, or `NaN`. */
function clockOf(intervals: readonly number[]): number {
  const usual = median(intervals);
  const isShort = intervals.length < SHORT_CLOCK.intervals;
  const tolerance = isShort ? SHORT_CLOCK.tolerance : CLOCK_TOLERANCE;
  const stray = quantileOf(
    intervals.map((interval) => Math.abs(interval / usual - 1)),
    CLOCK_SHARE,
  );
  return intervals.length >= MIN_MEMBERS && stray <= tolerance ? usual : Number.NaN;
}

function judge(
  members: readonly number[],
  { beats }: Clustered,
  cutter: Cutter,
  given?: Programming,
): PacedFamily | undefined {
  const examples = spread(members, EXAMPLES);
  const intervalAt = (beat: number): number => beats[beat]?.seconds - beats[beat - 1]?.seconds;
  const timeliness = median(examples.map((beat) => intervalAt(beat) / intervalAt(beat + 1)));
  if (!(timeliness >= MIN_TIMELINESS && median(examples.map(intervalAt)) >= SHORTEST_CYCLE_SECONDS))
    return undefined;

  const found = spikeOf(examples.map((beat) => cutter.cut(beat)));
  const spike = found && reaches(found, FAINT) ? found : undefined;
  if (!spike && !given) return undefined;
  const timeOf = (beat: number): number => {
    const [at, slack] = spike ? [spike.at, SLACK_PERIODS] : [STAMP, 0];
    return cutter.sharpest(beat, cutter.cut(beat), at - slack, at + slack).seconds;
  };
  const followers = members.filter((beat, at) => members[at - 1] === beat - 1);
  const clockSeconds = clockOf(
    spread(followers, CLOCK_EXAMPLES).map((beat) => timeOf(beat) - timeOf(beat - 1)),
  );
  const isProgrammed =
    given?.mode[0] !== "A" &&
    Math.abs((clockSeconds * Number(given?.lowerRateBpm)) / 60 - 1) <= CLOCK_TOLERANCE &&
    median(examples.map((beat) => beats[beat].widthMs)) >= BROAD_MS;
  const isPaced = spike ? reaches(spike, PLAIN) || clockSeconds > 0 : isProgrammed;
  return isPaced ? { members, spike, clockSeconds } : undefined;
}

/** A rare family in a long record is too likely a coincidence to be the only sign of a pacemaker. */
const MIN_SHARE = 0.01;

export function pacedFamilies(
  clustered: Clustered,
  cutter: Cutter,
  given?: Programming,
): PacedFamily[] {
  const { numbers } = clustered.families;
  const members: number[][] = [];
  for (let beat = 0; beat < numbers.length; beat++) {
    members[numbers[beat]] ??= [];
    members[numbers[beat]].push(beat);
  }
  const paced = members
    .slice(1)
    .filter(({ length }) => length >= MIN_MEMBERS)
    .flatMap((own) => judge(own, clustered, cutter, given) ?? []);
  return paced.some((family) => family.members.length >= MIN_SHARE * numbers.length) ? paced : [];
}
