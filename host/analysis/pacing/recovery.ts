// Confirms the recorder's pulses in the pace channel, and recovers those that were too weak for it.

import {
  FAST_RATE_HZ,
  MISSING,
  PACE_COUNTS_PER_MV,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../assembly/contract/signal.js";
import type { Card } from "../../card/card.js";
import type { Pulse } from "../../card/pulses.js";
import type { PaceChannelReading, Spike } from "./pace-channel.js";
import { indexFrom, inOrder, type Timed } from "./timing.js";
import { keepsTime, leadsBeats } from "./trains.js";

/** The middle of a period, less the delay of the pace channel's filter. */
const SPIKE_OFFSET_SECONDS = 0.0014;
/** The record is read this much at a time to find each spike's lead and sign. */
const STRETCH_PERIODS = 4096;
/** A QRS with corners makes spikes at its onset, at its peak and at its end. A pulse makes one. */
const CORNER = { beforeSeconds: 0.014, afterSeconds: 0.07, share: 0.6 };

/** Noise makes short trains by chance. Spikes alone show a pacemaker only in these shares. */
const EVIDENCE = { pulses: 3, ofBeats: 0.05, ofSpikes: 0.25 };

type TimedSpike = Spike & Timed;

export interface Recovery {
  /** In order. A recovered pulse has no chamber yet. */
  readonly pulses: readonly Pulse[];
  readonly recoveredCount: number;
  readonly rejected: readonly Pulse[];
}

function isCorner(spike: TimedSpike, spikes: readonly TimedSpike[], card: Card): boolean {
  const beat = card.beats[indexFrom(card.beats, spike.seconds - CORNER.afterSeconds)];
  if (!beat || beat.seconds - spike.seconds > CORNER.afterSeconds) return false;
  const atPeak = spikes[indexFrom(spikes, beat.seconds - CORNER.beforeSeconds)];
  return (
    atPeak !== undefined &&
    atPeak !== spike &&
    atPeak.seconds <= beat.seconds + CORNER.beforeSeconds &&
    atPeak.level >= CORNER.share * spike.level
  );
}

/** What is left of a pulse is one sample of the input wide, and as high as either channel shows. */
function pulsesOf(spikes: readonly TimedSpike[], card: Card): Pulse[] {
  const widthMs = 1000 / (card.label.sourceRateHz ?? FAST_RATE_HZ);
  let first = -Infinity;
  let record: Int16Array[] = [];
  return spikes.map(({ period, level, seconds }) => {
    if (period + 3 >= first + STRETCH_PERIODS) {
      first = period - 2;
      record = card.readRecord(first, STRETCH_PERIODS);
    }
    let [lead, height] = [0, 0];
    for (const [index, samples] of record.entries()) {
      const near = samples.subarray(period - first - 2, period - first + 4);
      if (near.includes(MISSING)) continue;
      for (const at of [2, 3]) {
        const own = near[at] - (near[at - 2] + near[at + 2]) / 2;
        if (Math.abs(own) > Math.abs(height)) [lead, height] = [index, own];
      }
    }
    const millivolts = Math.max(Math.abs(height) / SLOW_COUNTS_PER_MV, level / PACE_COUNTS_PER_MV);
    const amplitudeMv = height < 0 ? -millivolts : millivolts;
    return { seconds, amplitudeMv, widthMs, lead, chamber: "unknown" };
  });
}

export function recoverPulses(card: Card, { spikes, isDoubted }: PaceChannelReading): Recovery {
  const { beats } = card;
  const isKept = (pulse: Pulse, at: number): boolean =>
    !isDoubted[at] ||
    keepsTime(pulse.seconds, card.pulses) ||
    leadsBeats(pulse.seconds, card.pulses, beats);
  const confirmed: Pulse[] = [];
  const rejected: Pulse[] = [];
  for (const [at, pulse] of card.pulses.entries())
    (isKept(pulse, at) ? confirmed : rejected).push(pulse);

  const timed = spikes.map(({ period, level }) => ({
    period,
    level,
    seconds: period / SLOW_RATE_HZ + SPIKE_OFFSET_SECONDS,
  }));
  const candidates = timed.filter((spike) => !isCorner(spike, timed, card));
  const all = inOrder<Timed>(confirmed, candidates);
  const leading = new Set(candidates.filter((spike) => leadsBeats(spike.seconds, all, beats)));
  const isPaced =
    confirmed.length >= EVIDENCE.pulses ||
    leading.size > Math.max(EVIDENCE.ofBeats * beats.length, EVIDENCE.ofSpikes * candidates.length);
  // A pulse that failed has no beat after it, but it came on time.
  const accepted = candidates.filter(
    (spike) => isPaced && (leading.has(spike) || keepsTime(spike.seconds, all)),
  );
  const recovered = pulsesOf(accepted, card);
  return { pulses: inOrder(confirmed, recovered), recoveredCount: recovered.length, rejected };
}
