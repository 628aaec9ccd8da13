// Fedotov's fiducial point of the pulse wave: the steepest part of each upstroke of a PPG.
// After a zero-phase band-pass of 0.5 to 8 Hz, it is a peak of the derivative's cube. His text
// prints the derivative with its sign reversed; the upstroke is the positive slope.

import { BandPass, ZeroPhase } from "../../base/dsp/filters.js";
import { vertex } from "../../base/numbers.js";
import type { Recording } from "../../base/recording.js";
import { absent, figure, median } from "../../base/statistics.js";

export interface PulseWave {
  readonly seconds: number;
  /** From the pulse before, if that was the beat before. */
  readonly intervalMs?: number;
  /** The R peak that caused it, and the time from there. */
  readonly beatSeconds?: number;
  readonly arrivalMs?: number;
}

/** A peak of the cubed, positive slope. */
interface Upstroke {
  readonly seconds: number;
  readonly height: number;
}

const LOW_HZ = 0.5;
const HIGH_HZ = 8;
const SETTLE_SECONDS = 3;
/** Fedotov's search span after an R peak. */
const EARLIEST_SECONDS = 0.1;
const LATEST_SECONDS = 0.45;
/** An upstroke must reach this share of the usual largest one: a fifth of the cube, 58% of the slope. */
const THRESHOLD_SHARE = 0.2;
/** A weaker one counts where an R peak vouches for it: a fifth of the slope. */
const VOUCHED_SHARE = 0.008;
const WINDOW_SECONDS = 2;
const USUAL_WINDOWS = 2;
const REFRACTORY_SECONDS = 0.25;
/** Longer than this between two pulses, some were missed or the signal was. */
const MAX_INTERVAL_SECONDS = 2.5;

async function findUpstrokes(ppg: Recording): Promise<Upstroke[]> {
  const { rateHz } = ppg;
  const highHz = Math.min(HIGH_HZ, 0.4 * rateHz);
  const filter = new ZeroPhase(
    () => new BandPass(LOW_HZ, highHz, rateHz),
    Math.round(SETTLE_SECONDS * rateHz),
  );
  const upstrokes: Upstroke[] = [];
  let frame = -filter.delay;
  let [sample, level, lastLevel, before, slope] = [Number.NaN, 0, 0, 0, 0];
  const push = (next: number): void => {
    // Only changes are passed on, so neither the first sample nor the end of a gap is a step.
    level += next - sample || 0;
    sample = next;
    const filtered = filter.push(level);
    const after = filtered - lastLevel;
    if (slope > 0 && slope > before && slope >= after && frame > 2) {
      const place = frame - 1.5 + vertex(before, slope, after);
      upstrokes.push({ seconds: place / rateHz, height: slope ** 3 });
    }
    [lastLevel, before, slope] = [filtered, slope, after];
    frame++;
  };
  for await (const { leads } of ppg.chunks()) for (const next of leads[0]) push(next);
  for (let left = filter.delay; left > 0; left--) push(sample);
  return upstrokes;
}

/** The upstrokes that reach `share` of the usual largest nearby, the tallest in each refractory span. */
function prominent(upstrokes: readonly Upstroke[], share: number): Upstroke[] {
  const windowOf = ({ seconds }: Upstroke): number => Math.floor(seconds / WINDOW_SECONDS);
  const largest = absent(upstrokes.length > 0 ? windowOf(upstrokes[upstrokes.length - 1]) + 1 : 0);
  for (const each of upstrokes)
    largest[windowOf(each)] = Math.max(largest[windowOf(each)] || 0, each.height);
  // The median of the windows around, so that one artefact hides nothing; and a floor from the
  // whole recording, so that the ripple of a probe that has come off is no pulse.
  const floor = VOUCHED_SHARE * median(largest);
  const usual = largest.map((_, at) =>
    Math.max(
      median(largest.subarray(Math.max(at - USUAL_WINDOWS, 0), at + USUAL_WINDOWS + 1)),
      floor,
    ),
  );
  const kept: Upstroke[] = [];
  for (const each of upstrokes) {
    const last = kept.at(-1);
    if (each.height < share * usual[windowOf(each)]) continue;
    if (!last || each.seconds - last.seconds >= REFRACTORY_SECONDS) kept.push(each);
    else if (each.height > last.height) kept[kept.length - 1] = each;
  }
  return kept;
}

function intervalMs(from: number | undefined, to: number): number | undefined {
  return from !== undefined && to - from <= MAX_INTERVAL_SECONDS ? 1000 * (to - from) : undefined;
}

function afterBeats(
  upstrokes: readonly Upstroke[],
  beats: readonly number[],
  delaySeconds: number,
): PulseWave[] {
  const waves: PulseWave[] = [];
  let next = 0;
  let previous: number | undefined;
  for (const beatSeconds of beats) {
    let best: Upstroke | undefined;
    for (; upstrokes[next]?.seconds <= beatSeconds + delaySeconds + LATEST_SECONDS; next++) {
      const isInSpan = upstrokes[next].seconds >= beatSeconds + delaySeconds + EARLIEST_SECONDS;
      if (isInSpan && upstrokes[next].height > (best?.height ?? 0)) best = upstrokes[next];
    }
    if (best) {
      const { seconds } = best;
      waves.push({
        seconds,
        intervalMs: intervalMs(previous, seconds),
        beatSeconds,
        arrivalMs: 1000 * (seconds - beatSeconds),
      });
    }
    previous = best?.seconds;
  }
  return waves;
}

/** A monitor that delays its PPG by more than this is not looked for. */
const MAX_DELAY_SECONDS = 0.4;
const DELAY_STEP_SECONDS = 0.1;
/** A later search span is taken only if it explains this many times as many clear pulses. */
const DELAY_ADVANTAGE = 1.1;

export interface PulseWaves {
  readonly channel: string;
  readonly waves: readonly PulseWave[];
  /** How much later than Fedotov's the search span had to lie. Bedside monitors delay the PPG. */
  readonly delaySeconds: number;
}

/** With no R peaks in `beats`, pulses are found by threshold alone. */
export async function findPulseWaves(
  ppg: Recording,
  beats: readonly number[],
): Promise<PulseWaves> {
  const [channel] = ppg.leads;
  const upstrokes = await findUpstrokes(ppg);
  const clear = prominent(upstrokes, THRESHOLD_SHARE);
  if (beats.length === 0) {
    const waves = clear.map(({ seconds }, at) => ({
      seconds,
      intervalMs: intervalMs(clear[at - 1]?.seconds, seconds),
    }));
    return { channel, waves, delaySeconds: 0 };
  }
  let delaySeconds = 0;
  let explained = afterBeats(clear, beats, 0).length;
  for (let step = 1; step * DELAY_STEP_SECONDS <= MAX_DELAY_SECONDS; step++) {
    const count = afterBeats(clear, beats, step * DELAY_STEP_SECONDS).length;
    if (count > DELAY_ADVANTAGE * explained)
      [delaySeconds, explained] = [step * DELAY_STEP_SECONDS, count];
  }
  const waves = afterBeats(prominent(upstrokes, VOUCHED_SHARE), beats, delaySeconds);
  return { channel, waves, delaySeconds };
}

export interface PulseWaveSummary {
  readonly channel: string;
  readonly count: number;
  readonly medianIntervalMs: number | null;
  readonly medianArrivalMs: number | null;
  /** How much later than 100 to 450 ms after the R peak the pulses had to be looked for. */
  readonly searchDelayMs: number;
}

export function summarisePulseWaves({
  channel,
  waves,
  delaySeconds,
}: PulseWaves): PulseWaveSummary {
  const medianOf = (key: "intervalMs" | "arrivalMs"): number | null =>
    figure(median(waves.map((wave) => wave[key] ?? Number.NaN)));
  return {
    channel,
    count: waves.length,
    medianIntervalMs: medianOf("intervalMs"),
    medianArrivalMs: medianOf("arrivalMs"),
    searchDelayMs: Math.round(1000 * delaySeconds),
  };
}
