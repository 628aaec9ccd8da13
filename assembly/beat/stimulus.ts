// What the pacing pulses say about a wave.

import { BAND_DELAY_PERIODS } from "../contract/beats";
import * as pulses from "../pace/pulse";

/** Whether a pulse came from `before` periods before a time in the band up to `after` after it. */
export function hasPulseNear(period: i32, before: i32, after: i32): bool {
  for (let index = pulses.count - 1; index >= max(pulses.count - pulses.KEPT, 0); index--) {
    const lag = period - BAND_DELAY_PERIODS - pulses.get(index).period;
    if (lag >= -after) return lag <= before;
  }
  return false;
}
