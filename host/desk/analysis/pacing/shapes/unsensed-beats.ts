// An ectopic beat that both the pacemaker and the recorder missed is a failure to sense that nobody
// would see. It shows as a wave that the cycles on either side lack. Noise makes such waves too, so
// one counts only in quiet signal, and if the record has others like it.

import { greatest, spread } from "../../../../base/lists.js";
import type { Beat } from "../../../../card/beats.js";
import { hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { foundBeat } from "./found-beat.js";
import { FINE, ROUGH_MV, type Trace } from "./trace.js";
import { Background, offsetsOf, unlikeness } from "./windows.js";

const STEP_SECONDS = 0.024;
/** A cycle is followed between these times from its ventricular pulse. */
const OFFSETS = offsetsOf(0.24, 1.5, STEP_SECONDS);
/** A QRS turns within this many steps of its peak. */
const TURN_STEPS = 3;
/** It stands out by more than any P wave, beyond this share of the T wave, and its neighbours agree. */
const LEAST = { mv: 0.55, tShare: 0.4, quietShare: 0.45 };
/** So many waves of one shape, among so many from all over the record, are a family of beats. */
const FAMILY = { members: 3, among: 200, unlike: 0.15 };
/** So is one like a ventricular beat that the recorder found, of which so many a block are kept. */
const KNOWN = { each: 6, unlike: 0.2 };
const PEAK_STEP_SECONDS = 0.004;
const SHAPE_OFFSETS = offsetsOf(-0.088, 0.088, 0.008);
const BASELINE = new Background(SHAPE_OFFSETS);
/** The paced QRS, from its last pulse, and how unlike two of one family may be. */
const QRS = { offsets: offsetsOf(FINE.clearSeconds, 0.2, 0.008), unlike: 0.1 };
const QRS_BASELINE = new Background(QRS.offsets);

interface Profile {
  readonly cycle: PacedCycle;
  /** How far each step stands out, lead after lead. */
  readonly bumps: Float64Array;
  readonly steps: number;
}

export class UnsensedBeats {
  private readonly waves: { readonly seconds: number; readonly shape: Float64Array }[] = [];

  private readonly known: Float64Array[] = [];

  constructor(private readonly trace: Trace) {}

  /** Searches the next few minutes' cycles, whose samples are loaded. */
  search(block: readonly PacedCycle[], beats: readonly Beat[]): void {
    for (const { seconds } of spread(
      beats.filter(({ label }) => label === "V"),
      KNOWN.each,
    )) {
      const near = offsetsOf(
        seconds - 2 * STEP_SECONDS,
        seconds + 2 * STEP_SECONDS,
        PEAK_STEP_SECONDS,
      );
      const peak = Number(
        greatest(near, (at) => this.trace.bumpSize(at, TURN_STEPS * STEP_SECONDS)),
      );
      this.known.push(BASELINE.removeFrom(this.trace.window(peak, SHAPE_OFFSETS)));
    }
    // After a backup pulse every wave is late, and so unlike its neighbours'.
    const profiles = block.flatMap((cycle, at) =>
      hasVentricular(cycle) &&
      !cycle.backup &&
      cycle.beat?.label === "/" &&
      block[at + 1]?.ownBeats === 0
        ? this.profileOf(cycle, block[at + 1].seconds)
        : [],
    );
    for (let at = 1; at + 1 < profiles.length; at++) {
      const [before, own, after] = [profiles[at - 1], profiles[at], profiles[at + 1]];
      const [size, step] = this.extra(own, before, after);
      if (size < LEAST.mv || this.extra(before, after, after)[0] > LEAST.quietShare * size)
        continue;
      if (!this.hasLikeQrs(own.cycle, [before.cycle, after.cycle])) continue;
      const { ventricular } = own.cycle;
      if (
        this.trace.roughness(ventricular + OFFSETS[0], ventricular + OFFSETS[own.steps - 1]) <=
        ROUGH_MV
      )
        this.note(ventricular, before.cycle.ventricular, OFFSETS[step]);
    }
  }

  /** In order. */
  beats(): Beat[] {
    const others = spread(this.waves, FAMILY.among);
    const known = spread(this.known, FAMILY.among);
    return this.waves
      .filter(
        ({ shape }) =>
          known.some((beat) => unlikeness(shape, beat) <= KNOWN.unlike) ||
          others.filter((other) => unlikeness(shape, other.shape) <= FAMILY.unlike).length >=
            FAMILY.members,
      )
      .map(({ seconds }) => foundBeat(seconds));
  }

  /** A fused or an escape beat has a T wave of its own, which the others would lack as well. */
  private hasLikeQrs(own: PacedCycle, others: readonly PacedCycle[]): boolean {
    const qrsOf = ({ ventricular, second }: PacedCycle): Float64Array =>
      QRS_BASELINE.removeFrom(this.trace.window(second || ventricular, QRS.offsets));
    const qrs = qrsOf(own);
    return others.some((other) => unlikeness(qrs, qrsOf(other)) <= QRS.unlike);
  }

  private profileOf(cycle: PacedCycle, endSeconds: number): Profile {
    const room = endSeconds - FINE.clearSeconds - cycle.ventricular - OFFSETS[0];
    const offsets = OFFSETS.slice(0, Math.max(Math.floor(room / STEP_SECONDS) + 1, 0));
    const values = this.trace.window(cycle.ventricular, offsets);
    const steps = offsets.length;
    const bumps = new Float64Array(values.length);
    for (let start = 0; start < values.length; start += steps)
      for (let at = start + TURN_STEPS; at < start + steps - TURN_STEPS; at++)
        bumps[at] = values[at] - (values[at - TURN_STEPS] + values[at + TURN_STEPS]) / 2;
    return { cycle, bumps, steps };
  }

  /** By how much, and at which step, `own` most exceeds both of the others. */
  private extra(own: Profile, first: Profile, second: Profile): [size: number, step: number] {
    const above = (other: Profile, step: number): number => {
      let [rest, under] = [0, 0];
      for (let lead = 0; lead < this.trace.leadCount; lead++) {
        const ordinary = step < other.steps ? other.bumps[lead * other.steps + step] : 0;
        rest += (own.bumps[lead * own.steps + step] - ordinary) ** 2;
        under += ordinary ** 2;
      }
      return Math.sqrt(rest) - LEAST.tShare * Math.sqrt(under);
    };
    let [size, best] = [0, 0];
    for (let step = TURN_STEPS; step < own.steps - TURN_STEPS; step++) {
      if (above(first, step) <= size) continue;
      const both = Math.min(above(first, step), above(second, step));
      if (both > size) [size, best] = [both, step];
    }
    return [size, best];
  }

  /** Keeps the wave near `offset` from the pulse at `seconds`, less the cycle from `modelSeconds`. */
  private note(seconds: number, modelSeconds: number, offset: number): void {
    const { trace } = this;
    const sizeAt = (at: number): number => {
      let squares = 0;
      for (let lead = 0; lead < trace.leadCount; lead++) {
        const reach = TURN_STEPS * STEP_SECONDS;
        squares +=
          (trace.bump(lead, seconds + at, reach) - trace.bump(lead, modelSeconds + at, reach)) ** 2;
      }
      return squares;
    };
    const peak = Number(
      greatest(offsetsOf(offset - STEP_SECONDS, offset + STEP_SECONDS, PEAK_STEP_SECONDS), sizeAt),
    );
    const model = trace.window(modelSeconds + peak, SHAPE_OFFSETS);
    const shape = trace.window(seconds + peak, SHAPE_OFFSETS).map((value, at) => value - model[at]);
    this.waves.push({ seconds: seconds + peak, shape: BASELINE.removeFrom(shape) });
  }
}
