// ST episodes, as the European ST-T Database defines them (Taddei and others).

import { absent, figure, median, quantileOf } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent } from "../../../card/events.js";
import type { Waves } from "../waves/waves.js";

/** An episode holds `mv` for `seconds`. It reaches from and to where half of that is crossed. */
const EPISODE = { mv: 0.1, seconds: 30 };
/** The ST segment of a broad QRS lies far off the line, and moves by this share with the QRS. */
const SHARE_OF_OWN = 0.35;
/** A level that never rests must stray by three of its deviations, as its calmest fifth gives them. */
const UNREST = { quantile: 0.2, times: 11 };
/** A reading is the median of this long, and is then the median of itself and two on each side. */
const STEP_SECONDS = 5;
const SMOOTHING = 2;
/** The patient's own level is that of the half hour on each side, found anew each five minutes. */
const OWN = { reach: 1800 / STEP_SECONDS, every: 300 / STEP_SECONDS };
/** A level that is there at the start and for this share of the time is the patient's own. */
const HOME_SHARE = 0.25;
/** Posture and bundle branch block change the QRS at once, and by more than they move the ST segment. */
const SHIFT = { readings: 3, share: 0.12, timesUsual: 5, mv: 0.07, widthSeconds: 0.035 };
/** Ischaemia changes the height of the QRS too, but for less than half of these ten minutes. */
const LASTING = 600 / STEP_SECONDS;
/** No episode is carried over a longer time without readings. */
const LONGEST_GAP_SECONDS = 60;

/** The steps in which a lead has beats that took the normal way, and their medians. */
interface Readings {
  readonly seconds: number[];
  readonly stMv: number[];
  readonly qrsMv: number[];
  readonly widthSeconds: number[];
}

function readingsOf(beats: readonly Beat[], waves: Waves, lead: number): Readings {
  const readings: Readings = { seconds: [], stMv: [], qrsMv: [], widthSeconds: [] };
  const { qrsOnset, qrsEnd } = waves.marks;
  for (let at = 0; at < beats.length; ) {
    const seconds = STEP_SECONDS * Math.floor(beats[at].seconds / STEP_SECONDS);
    const own: number[] = [];
    for (; beats[at]?.seconds < seconds + STEP_SECONDS; at++) {
      const { label } = beats[at];
      if ((label === "N" || label === "S") && !Number.isNaN(waves.stMv[lead][at])) own.push(at);
    }
    if (own.length < 2) continue;
    readings.seconds.push(seconds);
    readings.stMv.push(median(own.map((beat) => waves.stMv[lead][beat])));
    readings.qrsMv.push(median(own.map((beat) => waves.qrsMv[lead][beat])));
    readings.widthSeconds.push(median(own.map((beat) => qrsEnd[beat] - qrsOnset[beat])));
  }
  return readings;
}

/** At each reading, how far the values after it lie from those before. */
function jumpsOf(values: readonly number[]): number[] {
  const reach = SHIFT.readings;
  return values.map((_, at) =>
    at < reach || at + reach > values.length
      ? 0
      : Math.abs(median(values, at, at + reach) - median(values, at - reach, at)),
  );
}

/** The times at which the QRS and the ST segment change at once. The latter then has a new level of its own. */
function shiftsIn({ seconds, stMv, qrsMv, widthSeconds }: Readings): number[] {
  const [st, qrs, width] = [stMv, qrsMv, widthSeconds].map(jumpsOf);
  const wander = SHIFT.timesUsual * median(qrs);
  return seconds.filter((_, at) => {
    const least = Math.max(SHIFT.share * qrsMv[at], SHIFT.mv + st[at], wander);
    if (st[at] <= SHIFT.mv) return false;
    if (width[at] > SHIFT.widthSeconds) return true;
    if (qrs[at] <= least) return false;
    const [before, after] = [Math.max(at - LASTING, 0), at].map((from, side) =>
      median(qrsMv.slice(from, at + side * LASTING)),
    );
    return Math.abs(after - before) > qrs[at] / 2;
  });
}

/** Writes the deviations of the readings from `from` up to `to`. */
function deviate(stMv: readonly number[], from: number, to: number, out: Deviations): void {
  const first = median(stMv, from, Math.min(from + EPISODE.seconds / STEP_SECONDS, to));
  let own = 0;
  let unrest = 0;
  for (let at = from; at < to; at++) {
    if ((at - from) % OWN.every === 0) {
      const near = stMv.slice(Math.max(at - OWN.reach, from), Math.min(at + OWN.reach, to));
      const home = near.filter((mv) => Math.abs(mv - first) < EPISODE.mv / 2);
      const usual = median(near);
      const isAway = Math.abs(usual - first) >= EPISODE.mv / 2;
      own = isAway && home.length >= HOME_SHARE * near.length ? median(home) : usual;
      unrest = quantileOf(
        near.map((mv) => Math.abs(mv - own)),
        UNREST.quantile,
      );
    }
    const level = median(stMv, Math.max(at - SMOOTHING, from), Math.min(at + SMOOTHING + 1, to));
    out.mv[at] = level - own;
    out.leastMv[at] = Math.max(EPISODE.mv, SHARE_OF_OWN * Math.abs(own), UNREST.times * unrest);
  }
}

interface Deviations {
  readonly mv: Float32Array;
  readonly leastMv: Float32Array;
}

function* episodesIn(
  { seconds, stMv }: Readings,
  shifts: readonly number[],
  lead: number,
): Generator<CardEvent> {
  const deviations = { mv: absent(stMv.length), leastMv: absent(stMv.length) };
  for (let from = 0, to = 0, next = 0; from < seconds.length; from = to) {
    while (shifts[next] <= seconds[from]) next++;
    while (seconds[to] < (shifts[next] ?? Infinity)) to++;
    deviate(stMv, from, to, deviations);
  }
  const { mv, leastMv } = deviations;
  for (let first = 0; first < seconds.length; first++) {
    if (Math.abs(mv[first]) < leastMv[first] / 2) continue;
    const sign = Math.sign(mv[first]);
    let [last, peak, held, longest] = [first, first, 0, 0];
    for (let at = first; at < seconds.length; at++) {
      // It has ended only when it stays away.
      if (
        (at - last) * STEP_SECONDS > EPISODE.seconds ||
        seconds[at] - seconds[last] > LONGEST_GAP_SECONDS
      )
        break;
      if (sign * mv[at] >= leastMv[at] / 2) last = at;
      if (sign * mv[at] > sign * mv[peak]) peak = at;
      held = sign * mv[at] >= leastMv[at] ? held + STEP_SECONDS : 0;
      longest = Math.max(longest, held);
    }
    if (longest >= EPISODE.seconds)
      yield {
        type: "st-episode",
        startSeconds: seconds[first],
        endSeconds: seconds[last] + STEP_SECONDS,
        lead,
        kind: sign > 0 ? "elevation" : "depression",
        peak: { mv: figure(mv[peak], 3) ?? 0, seconds: seconds[peak] + STEP_SECONDS / 2 },
      };
    first = last;
  }
}

/** Each lead has its own. */
export function stEpisodes(
  beats: readonly Beat[],
  waves: Waves,
  durationSeconds: number,
): CardEvent[] {
  const leads = waves.stMv.map((_, lead) => readingsOf(beats, waves, lead));
  const shifts = leads.flatMap(shiftsIn).sort((a, b) => a - b);
  return leads
    .flatMap((readings, lead) => [...episodesIn(readings, shifts, lead)])
    .map((event) => ({ ...event, endSeconds: Math.min(event.endSeconds, durationSeconds) }));
}
