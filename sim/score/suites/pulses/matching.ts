// Pairs what the recorder found with what was there.

import type { Recording } from "../../../../host/base/recording.js";
import type { Timed } from "../../../../host/base/search.js";
import type { Card } from "../../../../host/card/card.js";
import type { Stimulus } from "../../../patient/stimulus.js";

export type Recorder = (recording: Recording<Stimulus>) => Promise<Card>;

/** Half of the shortest interval between the two pulses of a pair. */
export const PULSE_WINDOW_SECONDS = 0.002;

export interface Matching<T, F> {
  /** Each true item, with its match if it has one. */
  readonly pairs: readonly (readonly [T, F | undefined])[];
  readonly extra: readonly F[];
}

/** Both lists are in time order. */
export function match<T extends Timed, F extends Timed>(
  truth: readonly T[],
  found: readonly F[],
  windowSeconds: number,
): Matching<T, F> {
  const extra: F[] = [];
  let next = 0;
  const pairs = truth.map((item): [T, F | undefined] => {
    while (next < found.length && found[next].seconds < item.seconds - windowSeconds)
      extra.push(found[next++]);
    const isNear = next < found.length && found[next].seconds <= item.seconds + windowSeconds;
    return [item, isNear ? found[next++] : undefined];
  });
  return { pairs, extra: [...extra, ...found.slice(next)] };
}
