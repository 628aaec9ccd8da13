// The slow part of the desk's account of the pacemaker: all that must be found in the samples.

import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { CardEvent, Span } from "../../../card/events.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Share } from "../sharing.js";
import { SpanSet } from "../spans.js";
import { type Chambers, reviewChambers } from "./chambers.js";
import { withChamber } from "./close-pairs.js";
import { readPaceChannel } from "./pace-channel.js";
import { relabelBeats, relabelByLatency } from "./paced-beats.js";
import { type PacedCycle, pacedCyclesOf } from "./paced-cycles.js";
import type { Programming } from "./programming.js";
import { recoverPulses } from "./recovery.js";
import { findBursts } from "./shapes/bursts.js";
import { shapeFaults } from "./shapes/faults.js";
import { narrowCycles } from "./shapes/narrow.js";
import { Trace } from "./shapes/trace.js";
import { upstrokesOf } from "./shapes/upstrokes.js";
import { inOrder, PAIR_SECONDS } from "./timing.js";

/** Enough for a steady stretch to be among them. */
const NARROW_EXAMPLES = 200;

/** What the samples say of the pulses. */
export interface PulseReading {
  readonly pulses: readonly Pulse[];
  /** The pulses that show the programming: all but bursts and backups. */
  readonly chambers: Chambers;
  readonly bursts: readonly Span[];
  /** The first cycles whose paced QRS is narrow, if that is the rule. */
  readonly narrow: readonly PacedCycle[];
  /** The failures that show in the shapes of waves. They are yet to be set against the timing. */
  readonly faults: readonly CardEvent[];
  /** By a beat's time, how long before it its QRS turned steep, where that matters. */
  readonly upstrokesMs: ReadonlyMap<number, number>;
  readonly noiseMvAt: (seconds: number) => number;
  readonly recoveredPulses: number;
  readonly rejectedPulses: number;
  /** Where beats were found paced without their pulses: their interval, or `NaN` if they keep none. */
  readonly smearedClockSeconds?: number;
}

/** Confirms the pulses, and labels the beats by them. A beat that a pulse fell on is added. */
export function readPulses(
  card: Card,
  noted: readonly Beat[],
  { pacemaker: given, share }: { readonly pacemaker?: Programming; readonly share?: Share },
): PulseReading & Pick<Card, "beats"> {
  const channel = readPaceChannel(card, card.pulses, share);
  const recovery = recoverPulses(card, channel);
  const bursts = findBursts(recovery.pulses, noted);
  const bursting = new SpanSet(bursts);
  const inBurst = ({ seconds }: Pulse): boolean => bursting.touches(seconds);
  const { backups, ...chambers } = reviewChambers(
    recovery.pulses.filter((pulse) => !inBurst(pulse)),
    noted,
    given?.mode,
  );
  const burstPulses = recovery.pulses
    .filter(inBurst)
    .map((pulse, at, all) =>
      withChamber(pulse, "ventricular", pulse.seconds - all[at - 1]?.seconds <= PAIR_SECONDS),
    );
  const pulses = inOrder(chambers.pulses, [...backups, ...burstPulses]);
  const changed = [
    ...recovery.rejected,
    ...pulses.filter((pulse, at) => pulse !== recovery.pulses[at]),
  ];
  // The recorder has not set its pulses against the beats that it missed.
  const missed = pulses.length > 0 ? noted.filter(({ template }) => template === 0) : [];
  const relabelled = relabelBeats(
    noted,
    pulses,
    [...changed, ...missed].map(({ seconds }) => seconds),
  );
  const cycles = pacedCyclesOf(pulses, relabelled);
  const narrow = narrowCycles(new Trace(card), cycles);
  const beats = relabelByLatency(relabelled, cycles, narrow);
  const { faults, unsensed } = shapeFaults(
    card,
    beats === relabelled ? cycles : pacedCyclesOf(pulses, beats),
    beats,
  );
  return {
    beats: inOrder(beats, unsensed),
    pulses,
    chambers,
    bursts,
    narrow: narrow.slice(0, NARROW_EXAMPLES),
    faults,
    upstrokesMs: upstrokesOf(new Trace(card), cycles),
    noiseMvAt: channel.noiseMvAt,
    recoveredPulses: recovery.recoveredCount,
    rejectedPulses: recovery.rejected.length,
  };
}
