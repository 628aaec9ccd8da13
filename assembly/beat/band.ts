// The last two seconds of each lead after the band-pass. Every later stage reads the signal here.

import { MAX_LEADS } from "../contract/signal";
import { clear, Shorts } from "../dsp/arrays";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";

const RING_PERIODS = 512;
/** Levels are in quarters of a count, and are clipped at 20 mV. */
export const MAX_LEVEL = 16383;

const BYTES = MAX_LEADS * RING_PERIODS * 2;
const STORAGE = memory.data(BYTES, 4);
const MAX_WINDOW_PERIODS = 64;
/** A window that runs over the ring's end is copied here. */
if (MAX_WINDOW_PERIODS * 2 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const joined = changetype<Shorts>(SCRATCH);

@unmanaged
export class Band {
  @inline static of(lead: i32): Band {
    return changetype<Band>(STORAGE + (lead & MAX_LEADS) * RING_PERIODS * 2);
  }

  static reset(): void {
    clear(STORAGE, BYTES);
  }

  @inline get(period: i32): i32 {
    return Shorts.at(changetype<usize>(this)).get(period & (RING_PERIODS - 1));
  }

  /** The levels from `first` on, in a row, until the next call. `length` is at most 64. */
  window(first: i32, length: i32): Shorts {
    const start = first & (RING_PERIODS - 1);
    if (start + length <= RING_PERIODS) return changetype<Shorts>(this).from(start);
    for (let at = 0; at < length; at++) joined.set(at, this.get(first + at));
    return joined;
  }

  /** The same, from `reach` before `centre` to `reach` after, and pointing at the centre. */
  around(centre: i32, reach: i32): Shorts {
    return this.window(centre - reach, 2 * reach + 1).from(reach);
  }

  @inline set(period: i32, level: i32): void {
    Shorts.at(changetype<usize>(this)).set(period & (RING_PERIODS - 1), level);
  }
}
