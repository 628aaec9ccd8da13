// The survey's long passes are cut into pieces that do not depend on one another, so that a second
// thread can take some. Where the cuts fall never depends on whether there is one.

import { indexFrom, type Timed } from "../../base/search.js";
import type { Span } from "../../card/events.js";

/** Work on one piece. Piece and result are plain data, and it changes neither piece nor samples. */
export type Task<Samples, Piece, Result> = (samples: Samples, piece: Piece) => Result;

/** Has `task` done on each piece, and gives the results in order. */
export type Share = <Samples, Piece, Result>(
  task: Task<Samples, Piece, Result>,
  samples: Samples,
  pieces: Iterable<Piece>,
) => Iterable<Result>;

export const alone: Share = function* (task, samples, pieces) {
  for (const piece of pieces) yield task(samples, piece);
};

/** The items within `seconds` of a span, and one more on each side. */
export function itemsNear<T extends Timed>(items: readonly T[], span: Span, seconds: number): T[] {
  return items.slice(
    Math.max(indexFrom(items, span.startSeconds - seconds) - 1, 0),
    indexFrom(items, span.endSeconds + seconds) + 1,
  );
}

/** The items in batches, each of which ends once its sizes add up to `enough`. */
export function* batchesOf<T>(
  items: Iterable<T>,
  sizeOf: (item: T) => number,
  enough: number,
): Generator<T[]> {
  let batch: T[] = [];
  let size = 0;
  for (const item of items) {
    batch.push(item);
    size += sizeOf(item);
    if (size < enough) continue;
    yield batch;
    [batch, size] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
