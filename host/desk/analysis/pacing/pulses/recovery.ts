// Confirms the recorder's pulses in the pace channel, and recovers those that were too weak for it.

import { PACE_COUNTS_PER_MV } from "../../../../../assembly/contract/signal.js";
import type { Timed } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Pulse } from "../../../../card/pulses.js";
import { spansOfType } from "../../spans.js";
import { firstWithin, inOrder, ON_PEAK_SECONDS } from "../timing.js";
import { arePulsesTrusted } from "../trust.js";
import type { PaceChannelReading, Spike } from "./pace-channel.js";
import { Remains } from "./remains.js";
import { keepsTime, leadsBeats } from "./trains.js";

/** A QRS with corners makes spikes at its onset, at its peak and at its end. A pulse makes one. */
const CORNER = { reachSeconds: 0.07, share: 0.6 };
/** Noise makes short trains by chance. Spikes alone show a pacemaker only in these shares. */
const EVIDENCE = { pulses: 3, ofBeats: 0.05, ofSpikes: 0.25 };

/** Beside many plain pulses, so few spikes under 0.5 mV are noise that fell in step by chance. */
const CHANCE = { share: 0.01, level: 0.5 * PACE_COUNTS_PER_MV };

/** In a slow recording, a child's steep QRS makes spikes too, so there only the network's count. */
const IN_QRS_SECONDS = 0.035;
/** A spike rings for this long to either side, and the network places its middle to the second of these. */
const SAME_PULSE_SECONDS = 0.04;
const FINER_SECONDS = 0.008;

const TRAIN_OPENING_SECONDS = 0.7;

export interface Recovery {
  /** In order. A recovered pulse has no chamber yet. */
  readonly pulses: readonly Pulse[];
  readonly recoveredCount: number;
  readonly rejected: readonly Pulse[];
}

function isCorner(spike: Spike, spikes: readonly Spike[], beats: readonly Beat[]): boolean {
  const beat = firstWithin(beats, spike.seconds, CORNER.reachSeconds);
  const atPeak = beat && firstWithin(spikes, beat.seconds, ON_PEAK_SECONDS);
  return atPeak !== undefined && atPeak !== spike && atPeak.level >= CORNER.share * spike.level;
}

/** `seen` are the spikes that the network found in a slowly sampled record. `evokes` says whether a paced shape follows. */
export function recoverPulses(
  card: Card,
  beats: readonly Beat[],
  { spikes, isDoubted }: PaceChannelReading,
  seen: readonly Timed[],
  evokes: (pulse: Timed) => boolean,
): Recovery {
  // The recorder lists the first pulses of a slow stimulator's train, before it knows it for one.
  const trains = spansOfType(card.events, "stimulator");
  const opensTrain = ({ seconds }: Pulse): boolean =>
    trains.touches(seconds) && !trains.touches(seconds - TRAIN_OPENING_SECONDS);
  const isInStep = ({ seconds }: Pulse): boolean =>
    keepsTime(seconds, card.pulses) || leadsBeats(seconds, card.pulses, beats);
  // A slow recording keeps too little of a pulse to tell it from an artefact by its shape.
  const areSuspect = !arePulsesTrusted(card) && seen.length === 0 && !card.pulses.some(isInStep);
  const isKept = (pulse: Pulse, at: number): boolean =>
    !opensTrain(pulse) && (areSuspect ? evokes(pulse) : !isDoubted[at] || isInStep(pulse));
  const confirmed: Pulse[] = [];
  const rejected: Pulse[] = [];
  for (const [at, pulse] of card.pulses.entries())
    (isKept(pulse, at) ? confirmed : rejected).push(pulse);

  const remains = new Remains(card);
  const isSeen = ({ seconds }: Timed): boolean => !!firstWithin(seen, seconds, SAME_PULSE_SECONDS);
  const isOwnWave = (spike: Spike): boolean =>
    arePulsesTrusted(card)
      ? isCorner(spike, spikes, beats)
      : !!firstWithin(beats, spike.seconds, IN_QRS_SECONDS);
  const candidates = spikes.filter(
    (spike) => !isSeen(spike) && !isOwnWave(spike) && !trains.touches(spike.seconds),
  );
  // The pace channel gives a finer time than the network.
  const sighted = seen
    .filter(({ seconds }) => !firstWithin(confirmed, seconds, SAME_PULSE_SECONDS))
    .map(({ seconds }) => firstWithin(spikes, seconds, FINER_SECONDS) ?? { seconds, level: 0 });
  const all = inOrder<Timed>(confirmed, [...candidates, ...sighted]);
  const leading = new Set(candidates.filter(({ seconds }) => leadsBeats(seconds, all, beats)));
  const isPaced =
    confirmed.length + sighted.length >= EVIDENCE.pulses ||
    leading.size >=
      Math.max(
        EVIDENCE.pulses,
        EVIDENCE.ofBeats * beats.length,
        EVIDENCE.ofSpikes * candidates.length,
      );
  // A pulse that failed has no beat after it, but it came on time. So does a paced beat's sharp peak.
  const isPacedPeak = ({ seconds }: Spike): boolean =>
    firstWithin(beats, seconds, ON_PEAK_SECONDS)?.label === "/";
  const inStep = candidates.filter(
    (spike) =>
      isPaced && (leading.has(spike) || (!isPacedPeak(spike) && keepsTime(spike.seconds, all))),
  );
  const areRare = inStep.length < CHANCE.share * (confirmed.length + sighted.length);
  const weak = inStep.filter((spike) => !areRare || spike.level >= CHANCE.level);
  const recovered = inOrder<Pick<Spike, "seconds" | "level">>(weak, sighted).map((spike) =>
    remains.pulseOf(spike),
  );
  return { pulses: inOrder(confirmed, recovered), recoveredCount: recovered.length, rejected };
}
