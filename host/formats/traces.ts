// Signals that a file holds whole, each with its own place in time, as the channels of one recording.

import { combine, type Piece } from "./combine.js";
import { checkChannelCount } from "./limits.js";
import { BLOCK_SAMPLES, type Channel, type SignalFile, type Warn } from "./signal-file.js";

export interface Trace extends Channel {
  /** From the recording's start. */
  readonly startSeconds: number;
  readonly length: number;
  /** A new array of the samples from `first` on, in the channel's unit. */
  read(first: number, count: number): Float32Array;
}

/** A reader for samples that come one at a time. */
export function readerOf(sampleAt: (index: number) => number): Trace["read"] {
  return (first, count) => {
    const samples = new Float32Array(count);
    for (let at = 0; at < count; at++) samples[at] = sampleAt(first + at);
    return samples;
  };
}

export function secondsOfTrace({ length, rateHz = 1 }: Trace): number {
  return length / rateHz;
}

/** A trace and the sample of its channel at which it begins. */
interface Placed {
  readonly trace: Trace;
  readonly first: number;
}

/** Of two that overlap, the longer is kept: a rhythm strip, rather than its piece in a 3 × 4 page. */
function place(traces: readonly Trace[], warn: Warn): Placed[] {
  const [longest, ...others] = traces.toSorted((a, b) => secondsOfTrace(b) - secondsOfTrace(a));
  const { rateHz = 1, name, unit } = longest;
  const placed = [{ trace: longest, first: Math.round(longest.startSeconds * rateHz) }];
  for (const trace of others) {
    const first = Math.round(trace.startSeconds * rateHz);
    const rival = placed.find(
      (other) => first < other.first + other.trace.length && other.first < first + trace.length,
    );
    const isAlike = trace.rateHz === longest.rateHz && trace.unit === unit;
    if (!rival && isAlike) placed.push({ trace, first });
    else if (!rival || rival.trace.length === trace.length)
      warn(`${name}: left out a strip that overlaps another, or differs from it in rate or unit`);
  }
  return placed.sort((a, b) => a.first - b.first);
}

function endOf(placed: readonly Placed[]): number {
  const { first, trace } = placed[placed.length - 1];
  return first + trace.length;
}

function* samplesOf(placed: readonly Placed[], length: number): Generator<Piece> {
  let given = 0;
  for (const { first, trace } of placed) {
    yield first - given;
    for (let at = 0; at < trace.length; at += BLOCK_SAMPLES)
      yield trace.read(at, Math.min(BLOCK_SAMPLES, trace.length - at));
    given = first + trace.length;
  }
  yield Math.max(0, length - given);
}

/** Traces of one name are one channel, with gaps between them. */
export function fileOfTraces(
  facts: Pick<SignalFile, "name" | "anonymousName" | "startTime">,
  traces: readonly Trace[],
  warn: Warn,
): SignalFile {
  const names = [...new Set(traces.map(({ name }) => name))];
  checkChannelCount(facts.name, names.length);
  const channels = names.map((name) =>
    place(
      traces.filter((trace) => trace.name === name),
      warn,
    ),
  );
  return {
    ...facts,
    channels: channels.map(([{ trace }]) => trace),
    select(indexes) {
      const chosen = indexes.map((index) => channels[index]);
      const rates = chosen.map(([{ trace }]) => trace.rateHz ?? 1);
      const seconds = Math.max(...chosen.map((placed, at) => endOf(placed) / rates[at]));
      return {
        frameCount: Math.round(seconds * Math.max(...rates)),
        blocks: () =>
          combine(
            rates.map((rate, at) => ({
              rate,
              samples: samplesOf(chosen[at], Math.round(seconds * rate)),
            })),
          ),
      };
    },
  };
}
