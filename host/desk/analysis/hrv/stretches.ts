// The stretches of a record that are unbroken and clean enough for a spectrum.

import { momentsOf } from "../../../base/statistics.js";

/** The intervals round an ectopic beat or a couplet are bridged; a longer hole ends a stretch. */
const MAX_BRIDGED_INTERVALS = 4;
/** Bridges carry no HF power, so a part that needs many would read too low. */
const MIN_NORMAL_SHARE = 0.8;
const PART_SECONDS = 300;

/** Beats from `first` to `last`, each end with a normal interval. */
export interface Stretch {
  readonly first: number;
  readonly last: number;
}

function unbroken(nnMs: Float32Array, rrSeconds: Float32Array): Stretch[] {
  const stretches: { first: number; last: number }[] = [];
  let open: (typeof stretches)[number] | undefined;
  for (let at = 0; at < nnMs.length; at++) {
    if (Number.isNaN(rrSeconds[at])) open = undefined;
    if (Number.isNaN(nnMs[at])) continue;
    if (open && at - open.last <= MAX_BRIDGED_INTERVALS + 1) open.last = at;
    else {
      open = { first: at, last: at };
      stretches.push(open);
    }
  }
  return stretches;
}

/** What is left of a stretch without those of its parts that hold much ectopy. */
function cleanParts(
  { first, last }: Stretch,
  seconds: Float64Array,
  nnMs: Float32Array,
): Stretch[] {
  const count = Math.max(1, Math.round((seconds[last] - seconds[first]) / PART_SECONDS));
  const parts: Stretch[] = [];
  for (let part = 1, from = first; part <= count; part++) {
    let to = Math.max(from, first + Math.round(((last - first) * part) / count));
    while (Number.isNaN(nnMs[to])) to++;
    if (momentsOf(nnMs.subarray(from, to + 1)).count >= MIN_NORMAL_SHARE * (to + 1 - from)) {
      const before = parts.at(-1)?.last === from ? parts.pop() : undefined;
      parts.push({ first: before?.first ?? from, last: to });
    }
    from = to;
  }
  return parts;
}

/** None crosses unusable time. */
export function stretchesOf(
  seconds: Float64Array,
  rrSeconds: Float32Array,
  nnMs: Float32Array,
): Stretch[] {
  return unbroken(nnMs, rrSeconds).flatMap((stretch) => cleanParts(stretch, seconds, nnMs));
}
