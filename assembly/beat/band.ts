// The last two seconds of each lead after the band-pass. Every later stage reads the signal here.

import { MAX_LEADS } from "../contract/signal";
import { clear, Shorts } from "../dsp/arrays";

const RING_PERIODS = 512;
/** Levels are in quarters of a count, and are clipped at 20 mV. */
export const MAX_LEVEL = 16383;

const BYTES = MAX_LEADS * RING_PERIODS * 2;
const STORAGE = memory.data(BYTES, 4);

@unmanaged
export class Band {
  @inline static of(lead: i32): Band {
    return changetype<Band>(STORAGE + lead * RING_PERIODS * 2);
  }

  static reset(): void {
    clear(STORAGE, BYTES);
  }

  @inline get(period: i32): i32 {
    return Shorts.at(changetype<usize>(this)).get(period & (RING_PERIODS - 1));
  }

  @inline set(period: i32, level: i32): void {
    Shorts.at(changetype<usize>(this)).set(period & (RING_PERIODS - 1), level);
  }
}
