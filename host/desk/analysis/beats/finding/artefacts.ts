// Finds the recorder's beats that were artefacts, T waves or P waves.

import { periodsOf, secondsOf } from "../../../../card/notes.js";
import { columnsOf } from "../columns.js";
import type { Asking } from "../questions.js";
import type { Setting } from "./signs.js";

/** A beat of a common shape that stands this far above the noise, and has room, is not in doubt. */
const PLAIN = { share: 0.15, beats: 4, overNoise: 5, room: 1.4, since: periodsOf(420) };
/** Losing a true beat is the worse mistake, and noise makes true beats look false. */
const LEAST_ODDS = { clean: -0.2, noisy: -1.2, beatsOverNoise: 14 };
/** To drop a beat must not make a pause: whether there is one is not settled by a shape. */
const LONGEST_LEFT = periodsOf(2000);

/** Their indexes. Those for which `isFixed` holds are not judged; the others' odds go to `note`. */
export function* findArtefacts(
  setting: Setting,
  isFixed: (place: number) => boolean,
  note: (beat: number, odds: number) => void,
): Asking<Set<number>> {
  const { stretch, heights, usual } = setting;
  const { places, clusters, clusterOf } = setting.clustering;
  const kinOf = (at: number): number => clusters[clusterOf[at]]?.members.length;
  const isPlain = (at: number): boolean =>
    kinOf(at) >= Math.max(PLAIN.share * places.length, PLAIN.beats) &&
    heights[at] ** 2 > PLAIN.overNoise ** 2 * stretch.noiseAt(places[at]) &&
    (clusterOf[at] === 0 || places[at] - places[at - 1] > PLAIN.since) &&
    places[at + 1] - places[at - 1] > PLAIN.room * usual[at];
  const doubted = [...places.keys()].filter((at) => !isPlain(at) && !isFixed(places[at]));
  const dropped = new Set<number>();
  if (doubted.length === 0) return dropped;
  const rows = doubted.map((at) =>
    Object.assign(setting.signsAt(places[at], at - 1, at + 1), {
      kin: kinOf(at),
      kinShare: kinOf(at) / places.length,
      kinBefore: kinOf(at - 1) / places.length,
      kinAfter: kinOf(at + 1) / places.length,
      overBefore: heights[at] / heights[at - 1],
      overAfter: heights[at] / heights[at + 1],
    }),
  );
  const seconds = doubted.map((at) => stretch.secondsOf(places[at]));
  const odds = yield { model: "stamped", columns: columnsOf(rows), seconds };
  for (const [row, beat] of doubted.entries()) note(beat, odds[row]);
  const { clean, noisy, beatsOverNoise } = LEAST_ODDS;
  const unlikely = [...odds.keys()].filter(
    (row) => odds[row] < (rows[row].beatsOverNoise > beatsOverNoise ? clean : noisy),
  );
  for (const row of unlikely.sort((a, b) => odds[a] - odds[b])) {
    let before = doubted[row] - 1;
    let after = doubted[row] + 1;
    while (dropped.has(before)) before--;
    while (dropped.has(after)) after++;
    const left = (places[after] ?? stretch.end) - (places[before] ?? stretch.start);
    const isPauseAlready =
      Math.max(rows[row].sinceSeconds, rows[row].untilSeconds) >= secondsOf(LONGEST_LEFT);
    if (left < LONGEST_LEFT || isPauseAlready) dropped.add(doubted[row]);
  }
  return dropped;
}
