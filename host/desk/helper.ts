// A second thread for the survey of a card on disk. The survey stays a plain function: this thread
// works on pieces too, and picks up the other's results between them.

import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { openFile } from "../base/node/files.js";
import { alone, type Share } from "./analysis/sharing.js";

/** A card of about an hour. On a smaller one the thread would not earn its start. */
const LEAST_BYTES = 1_500_000;
/** The piece in hand and the next two, so that it never waits for this thread to finish one. */
const MOST_OFFERS = 3;
/** A piece takes under a second, so by then the thread is dead. */
const PATIENCE_MILLIS = 30_000;

/** What became of an offer. It is in shared memory, so that only one thread can take it. */
export enum Fate {
  Open,
  Taken,
  Answered,
}

export interface Offer {
  readonly id: number;
  readonly task: string;
  readonly piece: unknown;
  readonly fate: Int32Array;
}

/** With no `result`, the task failed. */
export interface Answer {
  readonly id: number;
  readonly result?: unknown;
}

export function take(fate: Int32Array): boolean {
  return Atomics.compareExchange(fate, 0, Fate.Open, Fate.Taken) === Fate.Open;
}

/** Whatever the other thread fails to do is done here, so an error is thrown as it would be without. */
function shareWith(port: MessageChannel["port1"]): Share {
  let ids = 0;
  return function* <Samples, Piece, Result>(
    task: (samples: Samples, piece: Piece) => Result,
    samples: Samples,
    pieces: Iterable<Piece>,
  ) {
    const offers = new Map<number, Offer>();
    const results = new Map<number, Result>();
    const settle = (id: number, result?: unknown): void => {
      const offer = offers.get(id);
      offers.delete(id);
      if (offer) results.set(id, (result ?? task(samples, offer.piece as Piece)) as Result);
    };
    let due = ids;
    function* ready(): Generator<Result> {
      for (let got = receiveMessageOnPort(port); got; got = receiveMessageOnPort(port))
        settle((got.message as Answer).id, (got.message as Answer).result);
      for (; results.has(due); results.delete(due++)) yield results.get(due) as Result;
    }

    for (const piece of pieces) {
      yield* ready();
      const id = ids++;
      if (offers.size >= MOST_OFFERS) results.set(id, task(samples, piece));
      else {
        const offer = {
          id,
          task: task.name,
          piece,
          fate: new Int32Array(new SharedArrayBuffer(4)),
        };
        offers.set(id, offer);
        port.postMessage(offer);
      }
    }
    for (const { id, fate } of [...offers.values()].reverse()) {
      if (take(fate) || Atomics.wait(fate, 0, Fate.Taken, PATIENCE_MILLIS) === "timed-out")
        settle(id);
    }
    yield* ready();
  };
}

/** Runs `work`, which may share out the survey of the card at `path` if a core is spare. */
export async function withHelper<T>(
  path: string,
  hasSpareCore: boolean,
  work: (share: Share) => T | Promise<T>,
): Promise<T> {
  if (!hasSpareCore || openFile(path).size < LEAST_BYTES) return work(alone);
  const { port1, port2 } = new MessageChannel();
  const thread = new Worker(new URL("helper-thread.js", import.meta.url), {
    workerData: { path, port: port2 },
    transferList: [port2],
    // Half the usual: what it makes is soon garbage.
    resourceLimits: { maxYoungGenerationSizeMb: 24 },
  });
  // It has then taken nothing, or is waited for in vain, and all is done here.
  thread.on("error", () => {});
  try {
    return await work(shareWith(port1));
  } finally {
    void thread.terminate();
  }
}
