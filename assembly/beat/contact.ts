// Finds the leads that carry no signal: missing, stuck at a rail, or flat for too long.
//
// A flat line may be a dead lead or a still heart, and only time tells them apart. While every lead
// is flat the verdict is withheld: a line that ends soon was a pause, and one that lasts is lead-off.

import { Episode } from "../card/events";
import { EventType } from "../contract/events";
import { MAX_LEADS, MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../contract/signal";
import { Shorts, Table } from "../dsp/arrays";
import { LONG_AGO } from "../dsp/math";
import * as pulses from "../pace/pulse";
import { leads } from "../settings";

/** A line's mean follows 32 samples, and has this many fraction bits. */
const MEAN_SHIFT = 5;
const MEAN_BITS = 8;
/** A flat line stays within 1.6 counts of its mean: the converter's own noise. Skin gives more. */
const FLAT_REACH = 410;
/** No wave of an ECG stays flat for 0.25 s at 2 mV from the baseline: that is a rail. */
const RAIL_PERIODS = 64;
const RAIL_COUNTS = 2 * SLOW_COUNTS_PER_MV;
/** A line that is flat for longer than this is a dead lead. */
const DEAD_PERIODS = 10 * SLOW_RATE_HZ;
/** If it lies within 0.4 mV of the baseline, it may be asystole too, until it has lasted 30 s. */
const ASYSTOLE_COUNTS = 80;
const ASYSTOLE_PERIODS = 30 * SLOW_RATE_HZ;
/** One that has never moved is dead before it could pass for a pause. */
const UNMOVED_PERIODS = 2 * SLOW_RATE_HZ;
/** Flat for this long, a line is in doubt; and a dead span this long is worth an event. */
const DOUBT_PERIODS = SLOW_RATE_HZ;
/** The steps into and out of a rail are no beats: 160 ms on either side is distrusted. */
const EDGE_PERIODS = 40;
/** Half a QRS. After a blind span the filter needs as long again. */
const CUT_PERIODS = 12;
/** A swing of 1.25 mV that lasts 0.4 s is no wave, and may have blocked the amplifier. */
const DISPLACED_COUNTS = 250;
const DISPLACED_REVIEWS = 6;
/** The baseline follows the last two seconds, but not a line that rests at a rail. */
const BASELINE_SHIFT = 5;
const MOVING_PERIODS = 4;

@unmanaged
class Contact extends Episode {
  /** The lead has stayed by this level, with `MEAN_BITS` of fraction, since `flatSince`. */
  private mean: i32;
  flatSince: i32;
  /** The mean level of the last two seconds, or `MISSING` while there is none. */
  private baseline: i32;
  private liveSince: i32;
  /** The latest span without signal. */
  private deadFrom: i32;
  private deadTo: i32;
  private margin: i32;
  /** How long this flat line must last to rule out asystole. */
  private doubtPeriods: i32;
  /** For how many reviews in a row it has been far from its baseline. */
  private displacement: i32;
  /** The last period at which that had lasted too long for a wave. */
  displacedAt: i32;

  begin(period: i32, lead: i32): void {
    this.reset(EventType.LeadOff, lead);
    this.mean = MISSING << MEAN_BITS;
    this.flatSince = period;
    this.baseline = MISSING;
    this.deadFrom = LONG_AGO;
    this.deadTo = LONG_AGO;
    this.margin = 0;
    this.doubtPeriods = 0;
    this.displacement = 0;
    this.displacedAt = LONG_AGO;
  }

  /** Takes the samples in the slots from `first` to `last`, which count from the period `origin`. */
  @inline watch(samples: Shorts, origin: i32, first: i32, last: i32): void {
    let mean = this.mean;
    let flatSince = this.flatSince - origin;
    for (let slot = first; slot <= last; slot++) {
      const deviation = (samples.get(slot) << MEAN_BITS) - mean;
      // Without a branch, which noise would make unpredictable.
      const hasMoved = <u32>(deviation + FLAT_REACH) > <u32>(2 * FLAT_REACH);
      mean += select(deviation, deviation >> MEAN_SHIFT, hasMoved);
      flatSince = select(slot, flatSince, hasMoved);
    }
    this.mean = mean;
    this.flatSince = origin + flatSince;
  }

  @inline get level(): i32 {
    return this.mean >> MEAN_BITS;
  }

  /** Brings the verdict up to date. */
  review(now: i32): void {
    const flatPeriods = now - this.flatSince;
    if (this.isOpen && this.flatSince !== this.start) this.close(this.flatSince);
    // The front end's own word that a lead is off is recorded by `lead-off.ts`.
    const isMissing = this.level === MISSING;
    if (isMissing) this.baseline = MISSING;
    else if (this.baseline === MISSING) this.startBaseline();

    const isRail = min(abs(this.level - this.baseline), abs(this.level)) >= RAIL_COUNTS;
    const hasMoved = this.flatSince > this.liveSince;
    const patience = isRail ? RAIL_PERIODS : hasMoved ? DEAD_PERIODS : UNMOVED_PERIODS;
    if (isMissing || !hasMoved) this.doubtPeriods = 0;
    else if (flatPeriods < RAIL_PERIODS)
      this.doubtPeriods = abs(this.level - this.baseline) < ASYSTOLE_COUNTS ? ASYSTOLE_PERIODS : 0;
    if (!isMissing && flatPeriods < patience) {
      const isDisplaced = abs(this.level - this.baseline) >= DISPLACED_COUNTS;
      this.displacement = isDisplaced ? this.displacement + 1 : 0;
      if (this.displacement >= DISPLACED_REVIEWS) this.displacedAt = now;
      if (!isRail || flatPeriods < MOVING_PERIODS)
        this.baseline += (this.level - this.baseline) >> BASELINE_SHIFT;
      return;
    }
    this.margin = isRail && !isMissing ? EDGE_PERIODS : 0;
    this.deadFrom = this.flatSince;
    this.deadTo = now;
    if (!isMissing && !this.isOpen && flatPeriods >= DOUBT_PERIODS) this.open(this.flatSince, 0);
  }

  private startBaseline(): void {
    this.baseline = this.level;
    this.liveSince = this.flatSince;
  }

  /** Whether it was dead beyond doubt at the last review, and has not moved since. */
  @inline get isDead(): bool {
    return this.deadFrom === this.flatSince && this.deadTo - this.deadFrom >= this.doubtPeriods;
  }

  /** Whether the lead has anything to say about a candidate. */
  isSound(period: i32): bool {
    const isDead = period >= this.deadFrom - this.margin && period <= this.deadTo + this.margin;
    return !isDead && period < this.flatSince;
  }
}

export const contacts = changetype<Table<Contact>>(memory.data(MAX_LEADS * offsetof<Contact>(), 4));

/** The latest span in which every lead was dead. */
export let blindFrom = 0;
export let blindTo = 0;
/** Every lead has been flat since this period, and the verdict is open. */
export let doubtFrom = 0;
let pulsesSeen = 0;

export function reset(period: i32): void {
  for (let lead = 0; lead < MAX_LEADS; lead++) contacts.get(lead).begin(period, lead);
  pulsesSeen = 0;
  blindFrom = period - 1;
  blindTo = period - 1;
  doubtFrom = i32.MAX_VALUE;
}

/** Called for each block, and for each period with a missing sample. */
export function review(now: i32, isBlockStart: bool): void {
  // A lead that carries pacing pulses is on the patient, however flat the eraser leaves it.
  if (pulses.count > pulsesSeen) contacts.get(pulses.get(pulses.count - 1).lead).flatSince = now;
  pulsesSeen = pulses.count;
  let flatSince = LONG_AGO;
  let isBlind = true;
  for (let lead = 0; lead < leads; lead++) {
    const contact = contacts.get(lead);
    const isDue = isBlockStart || contact.level === MISSING;
    if (isDue) contact.review(now);
    if (!contact.isDead) isBlind = false;
    flatSince = max(flatSince, contact.flatSince);
  }
  doubtFrom = !isBlind && now - flatSince >= DOUBT_PERIODS ? flatSince : i32.MAX_VALUE;
  if (isBlind) {
    blindFrom = flatSince;
    blindTo = now;
  }
}

/** Whether a QRS at `period` runs into the latest blind span, or the recording's start or end. */
export function isCutShort(period: i32): bool {
  return period > blindFrom - CUT_PERIODS && period < blindTo + 2 * CUT_PERIODS;
}

export function finish(end: i32): void {
  for (let lead = 0; lead < leads; lead++) {
    const contact = contacts.get(lead);
    if (contact.isOpen) contact.close(end);
  }
}
