// The slow part of the desk's account of the pacemaker: its pulses, and the beats that they paced.

import type { Timed } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { CardEvent, Span } from "../../../../card/events.js";
import type { Pulse } from "../../../../card/pulses.js";
import { marksWithin } from "../../network/marks.js";
import type { Peaks } from "../../network/peaks.js";
import type { Share } from "../../sharing.js";
import { SpanSet, unusableSpans } from "../../spans.js";
import { oddsOfBeat } from "../confidence.js";
import { type PacedCycle, pacedCyclesOf } from "../paced-cycles.js";
import type { Programming } from "../programming.js";
import { type EvokedWaves, evokedWaves } from "../shapes/evoked-p.js";
import { leftLosses } from "../shapes/left-capture.js";
import { type SinusWaves, sinusWaves } from "../shapes/sinus-p.js";
import { inOrder, PAIR_SECONDS } from "../timing.js";
import { arePulsesTrusted } from "../trust.js";
import { findBursts } from "./bursts.js";
import { type Chambers, reviewChambers } from "./chambers.js";
import { withChamber } from "./close-pairs.js";
import { hiddenBeats, tailsIn } from "./hidden-beats.js";
import { narrowCycles } from "./narrow.js";
import { readPaceChannel } from "./pace-channel.js";
import { relabelBeats, relabelByLatency } from "./paced-beats.js";
import { recoverPulses } from "./recovery.js";
import { evokesPacedShape, pacingSpikes } from "./spikes.js";
import { labelUnspiked } from "./unspiked.js";

/** Enough for a steady stretch to be among them. */
const NARROW_EXAMPLES = 200;
/** The record's ends are steps, which look like spikes. */
const EDGE_SECONDS = 0.03;

export interface PulseReading {
  readonly pulses: readonly Pulse[];
  /** The pulses that show the programming: all but bursts and backups. */
  readonly chambers: Chambers;
  readonly bursts: readonly Span[];
  /** The first cycles whose paced QRS is narrow, if that is the rule. */
  readonly narrow: readonly PacedCycle[];
  /** Where the left ventricle was not captured, which only the beats' shapes show. */
  readonly leftLosses: readonly CardEvent[];
  readonly evokedWaves: EvokedWaves;
  readonly sinusWaves: SinusWaves;
  /** The times at which a beat may have passed unseen. */
  readonly hiddenBeats: readonly number[];
  /** The network's peaks, each with its confidence. An unpaced record keeps none. */
  readonly peaks: Omit<Peaks, "spikes">;
  readonly noiseMvAt: (seconds: number) => number;
  readonly recoveredPulses: number;
  readonly rejectedPulses: number;
}

export function readPulses(
  card: Card,
  peaks: Peaks,
  { beats: noted, events }: Pick<Card, "beats" | "events">,
  { pacemaker: given, share }: { readonly pacemaker?: Programming; readonly share?: Share },
): PulseReading & Pick<Card, "beats"> {
  const isSlow = !arePulsesTrusted(card);
  const channel = readPaceChannel(card, card.pulses, share);
  const isInside = ({ seconds }: Timed): boolean =>
    Math.min(seconds, card.durationSeconds - seconds) > EDGE_SECONDS;
  const spikes = isSlow
    ? pacingSpikes(
        peaks,
        channel.spikes,
        noted,
        unusableSpans({ events, leads: card.leads }),
      ).filter(isInside)
    : [];
  const recovery = recoverPulses(card, noted, channel, spikes, (pulse) =>
    evokesPacedShape(pulse, noted, peaks.beats),
  );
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
  // The recorder has not set its pulses against the beats that it missed, or took for the heart's own.
  const isMistaken = (beat: Beat): boolean =>
    beat.template === 0 || (beat.label !== "/" && oddsOfBeat(peaks.beats, "paced", beat) > 0);
  const missed = pulses.length > 0 ? noted.filter(isMistaken) : [];
  const relabelled = relabelBeats(
    noted,
    pulses,
    [...changed, ...missed].map(({ seconds }) => seconds),
    peaks.beats,
  );
  const cycles = pacedCyclesOf(pulses, relabelled);
  const narrow = narrowCycles(cycles, peaks.beats);
  const tails = tailsIn(card, cycles, { beats: relabelled, pulses });
  const beats = relabelByLatency(
    tails.size > 0 ? relabelled.filter((beat) => !tails.has(beat)) : relabelled,
    cycles,
    narrow,
  );
  const finalCycles = beats === relabelled ? cycles : pacedCyclesOf(pulses, beats);
  const keptSeconds = pulses.length > 0 || given ? Infinity : 0;
  return {
    beats: isSlow ? labelUnspiked(beats, pulses, peaks.beats, given) : beats,
    pulses,
    chambers,
    bursts,
    narrow: narrow.slice(0, NARROW_EXAMPLES),
    leftLosses: leftLosses(card, finalCycles),
    evokedWaves: evokedWaves(card, finalCycles),
    sinusWaves: sinusWaves(card, finalCycles, beats, peaks.pWaves),
    hiddenBeats: hiddenBeats(card, finalCycles, { beats, pulses }, peaks.beats),
    peaks: {
      beats: marksWithin(peaks.beats, 0, keptSeconds),
      pWaves: marksWithin(peaks.pWaves, 0, keptSeconds),
    },
    noiseMvAt: channel.noiseMvAt,
    recoveredPulses: recovery.recoveredCount,
    rejectedPulses: recovery.rejected.length,
  };
}
