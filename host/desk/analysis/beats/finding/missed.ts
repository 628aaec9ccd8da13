// Searches the long intervals again for beats that the recorder missed.

import { clamp } from "../../../../base/numbers.js";
import { periodsOf } from "../../../../card/notes.js";
import { columnsOf } from "../columns.js";
import type { Asking } from "../questions.js";
import { centreOf, heightAt } from "../shapes/outline.js";
import { Template } from "../shapes/template.js";
import type { Setting } from "./signs.js";

interface Candidate {
  readonly place: number;
  readonly height: number;
  /** The beat before it, or −1. */
  readonly before: number;
  /** The height of the highest other wave in its interval. */
  readonly rival: number;
}

/** A steady slow rhythm is searched too: every other beat of it may have been missed. */
const LONG = { overShort: 1.4, samples: periodsOf(1050) };
const REFRACTORY = periodsOf(220);
/** Two peaks of the band this near are of one wave. */
const ONE_WAVE = periodsOf(140);
const LEAST = { mv: 0.015, overNoise: 2 };
/** A wave that is no more than its neighbours' P or T waves, and small, is one of those. */
const EXPLAINED = { overExpected: 1.4, overBeats: 0.5 };
/** No more candidates than this many samples each have room for. */
const SAMPLES_EACH = periodsOf(300);
/** A wave that repeats is no noise, so each is matched with this many before it. */
const TWINS = 4;
/**
 * Noise offers many false beats, so more is asked for each halving of the true ones' height over it,
 * from `clean` down. A false beat in a pause hides it, so there more is asked again.
 */
const LEAST_ODDS = { clean: 14, perHalving: 2, most: 3.5, inPause: 1.5, pauseSeconds: 2.5 };
/**
 * A small, smooth wave is a P wave, whatever its odds. Taking it for a beat would
 * hide a standstill or a complete block.
 */
const P_WAVE = { overBeats: 0.5, slowness: 9, bluntMs: 30 };

/** The peaks of the band from `from` to `to`, one for each wave. */
function peaksIn(
  { stretch }: Setting,
  from: number,
  to: number,
): Omit<Candidate, "before" | "rival">[] {
  const peaks: { place: number; height: number }[] = [];
  for (let place = from, last = Infinity, rises = false; place <= to; place += 2) {
    const height = heightAt(stretch.leads, place, stretch.weightsAt(place), 0);
    if (rises && height <= last && last > LEAST.mv) {
      const peak = { place: place - 2, height: last };
      const previous = peaks.at(-1);
      if (!previous || peak.place - previous.place >= ONE_WAVE) peaks.push(peak);
      else if (peak.height > previous.height) peaks[peaks.length - 1] = peak;
    }
    rises = height > last;
    last = height;
  }
  return peaks;
}

function candidatesIn(setting: Setting, before: number, from: number, to: number): Candidate[] {
  const { stretch, usualHeights } = setting;
  const isExplained = (place: number, height: number): boolean =>
    height < EXPLAINED.overBeats * usualHeights[Math.max(before, 0)] &&
    height <
      EXPLAINED.overExpected *
        Math.max(setting.expectedAt(place, before), setting.expectedAt(place, before + 1));
  const peaks = peaksIn(setting, from, to)
    .filter(({ place, height }) => !isExplained(place, height))
    .sort((a, b) => b.height - a.height);
  return peaks
    .slice(0, Math.ceil((to - from) / SAMPLES_EACH) + 1)
    .filter(({ place, height }) => height ** 2 > LEAST.overNoise ** 2 * stretch.noiseAt(place))
    .map(({ place, height }, rank) => ({
      place: centreOf(stretch.leads, place, stretch.weightsAt(place)),
      height,
      before,
      rival: peaks[rank === 0 ? 1 : 0]?.height ?? LEAST.mv,
    }))
    .sort((a, b) => a.place - b.place);
}

/** For each candidate, its distance from the likest of those about it. */
function twinDistances({ stretch }: Setting, candidates: readonly Candidate[]): Float32Array {
  const distances = new Float32Array(candidates.length).fill(1);
  for (const [at, { place }] of candidates.entries()) {
    const template = new Template(stretch.leads, place);
    for (let other = Math.max(at - TWINS, 0); other < at; other++) {
      const near = candidates[other].place;
      if (place - near < REFRACTORY) continue;
      const { distance } = template.match(stretch.leads, near, stretch.weightsAt(near));
      for (const one of [at, other]) distances[one] = Math.min(distances[one], distance);
    }
  }
  return distances;
}

/** The beats found, in the intervals for which `maySearch` holds. */
export function* findMissed(
  setting: Setting,
  maySearch: (from: number, to: number) => boolean,
): Asking<{ place: number; odds: number }[]> {
  const { stretch, short } = setting;
  const { places } = setting.clustering;
  const candidates: Candidate[] = [];
  for (let before = -1; before < places.length; before++) {
    // Past either end, a beat may have been just out of sight.
    const from = places[before] ?? stretch.start - REFRACTORY;
    const to = places[before + 1] ?? stretch.end + REFRACTORY;
    const isLong =
      to - from > LONG.samples || to - from > LONG.overShort * short[Math.max(before, 0)];
    if (!isLong || !maySearch(from, to)) continue;
    for (const one of candidatesIn(setting, before, from + REFRACTORY, to - REFRACTORY))
      candidates.push(one);
  }
  if (candidates.length === 0) return [];
  const twins = twinDistances(setting, candidates);
  const rows = candidates.map(({ place, height, before, rival }, at) =>
    Object.assign(setting.signsAt(place, before, before + 1), {
      overRival: height / rival,
      twinDistance: twins[at],
    }),
  );
  const seconds = candidates.map(({ place }) => stretch.secondsOf(place));
  const odds = yield { model: "missed", columns: columnsOf(rows), seconds };
  const isLikely = (at: number): boolean => {
    const { gapSeconds, beatsOverNoise, overBeats, slowness, bluntMs } = rows[at];
    const isSmooth = slowness > P_WAVE.slowness || bluntMs > P_WAVE.bluntMs;
    if (isSmooth && overBeats < P_WAVE.overBeats) return false;
    const { clean, perHalving, most, inPause, pauseSeconds } = LEAST_ODDS;
    const least = gapSeconds > pauseSeconds ? inPause : 0;
    return odds[at] > clamp(perHalving * Math.log2(clean / beatsOverNoise), least, most);
  };
  const isBeaten = (at: number): boolean =>
    [at - 1, at + 1].some(
      (other) =>
        Math.abs(candidates[other]?.place - candidates[at].place) < REFRACTORY + ONE_WAVE / 2 &&
        (odds[other] > odds[at] || (odds[other] === odds[at] && other < at)),
    );
  return candidates.flatMap(({ place }, at) =>
    isLikely(at) && !isBeaten(at) ? { place, odds: odds[at] } : [],
  );
}
