// Features that move the rate in steps all record long. One example stands for each.

import { CLOCK_SECONDS, type Feature, type Plateau, type Timing } from "./feature.js";

/** Atrial overdrive slows by one small step after each few paced cycles. A staircase has so many. */
const OVERDRIVE = { leastSeconds: 0.008, mostSeconds: 0.05, cycles: 40, steps: 2, staircases: 3 };
/** Rate smoothing lengthens each cycle by one factor, which no sensor keeps up. */
const SMOOTHING = { least: 1.025, most: 1.27, spread: 0.004, times: 3 };

export function atrialOverdrive({ plateaus }: Timing): Feature[] {
  const stepOf = (from?: Plateau, to?: Plateau): number =>
    from?.isAtrial && to?.first === from.last && to.last - to.first <= OVERDRIVE.cycles
      ? to.interval - from.interval
      : Number.NaN;
  const starts = [...plateaus.keys()].filter((at) => {
    const [first, second] = [0, 1].map((step) =>
      stepOf(plateaus[at + step], plateaus[at + step + 1]),
    );
    return (
      first >= OVERDRIVE.leastSeconds &&
      first <= OVERDRIVE.mostSeconds &&
      Math.abs(second - first) <= CLOCK_SECONDS.exact / 3 &&
      plateaus[at + 1].isExact
    );
  });
  if (starts.length < OVERDRIVE.staircases) return [];
  const [{ startSeconds }, { endSeconds }] = [
    plateaus[starts[0]],
    plateaus[starts[0] + OVERDRIVE.steps],
  ];
  return [{ type: "atrial-overdrive", startSeconds, endSeconds, explains: [], keepsTiming: true }];
}

export function rateSmoothing({ cycles }: Timing): Feature[] {
  const factorAt = (at: number): number =>
    cycles[at]?.ownBeats === 0 ? cycles[at].interval / cycles[at - 1]?.interval : Number.NaN;
  const places = [...cycles.keys()].filter(
    (at) =>
      factorAt(at) >= SMOOTHING.least &&
      factorAt(at) <= SMOOTHING.most &&
      Math.abs(factorAt(at + 1) - factorAt(at)) <= SMOOTHING.spread / 4,
  );
  const alike = places.filter(
    (at) => Math.abs(factorAt(at) - factorAt(places[places.length >> 1])) <= SMOOTHING.spread / 4,
  );
  const times = alike.filter((at, place) => alike[place - 1] !== at - 1).length;
  if (times < SMOOTHING.times || alike.length < places.length / 2) return [];
  const span = {
    startSeconds: cycles[alike[0] - 2].seconds,
    endSeconds: cycles[alike[0] + 1].seconds,
  };
  return [{ type: "rate-smoothing", ...span, explains: [], keepsTiming: true }];
}
