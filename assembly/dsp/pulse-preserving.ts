// Shchepetov's pulse-preserving filter at 250 Hz: a smoothed signal, into which the raw one is
// blended wherever the high frequencies rise above their usual level.

import {
  FADE_MILLIS,
  FILTER_HALF_MILLIS,
  FLOOR_MICROVOLTS,
  NOISE_MEDIANS,
} from "../contract/filter";
import { MISSING, PERIOD_MILLIS, SLOW_COUNTS_PER_MV, SLOW_MAX } from "../contract/signal";
import { Bytes, Shorts } from "./arrays";
import { clamp } from "./math";

const REACH = FILTER_HALF_MILLIS / PERIOD_MILLIS;
/** The taps reach this far, and so does a sharp sample's weight: the delay is the two together. */
const HALF = REACH - 1;
export const FILTER_DELAY_PERIODS = 2 * HALF;
const FADE_PERIODS = FADE_MILLIS / PERIOD_MILLIS;
const RING = 32;

// The low-passes at 35 and 78 Hz, from the centre tap outwards. Each sums to 2^12, and its
// magnitudes to less than 2^13, so a sum over 16-bit samples stays within 29 bits.
const TAP_BITS = 12;
const SMOOTH_TAPS = changetype<Shorts>(
  memory.data<i16>([1134, 984, 605, 186, -97, -179, -114, -12, 46, 45, 17]),
);
const WIDE_TAPS = changetype<Shorts>(
  memory.data<i16>([2554, 1192, -436, -152, 267, -70, -98, 89, 2, -42, 19]),
);

const LEVEL_BITS = 4;
const FLOOR = ((FLOOR_MICROVOLTS * SLOW_COUNTS_PER_MV) << LEVEL_BITS) / 1000;
/** The median moves by one part in 2^this a sample. */
const MEDIAN_SHIFT = 5;
const WEIGHT_BITS = 7;
const WHOLE = 1 << WEIGHT_BITS;

/**
 * One lead's filter; all-zero memory is one that has seen nothing.
 *
 *   ┌────────┬─────────┬────────────────┬──────────────────┬────────────┐
 *   │ median │ present │ 32 raw samples │ 32 smooth ones   │ 32 weights │
 *   └────────┴─────────┴────────────────┴──────────────────┴────────────┘
 */
@unmanaged
export class PulsePreserver {
  static readonly BYTES: i32 = 8 + 5 * RING;

  private median: i32;
  /** How many samples in a row have not been missing, up to the taps' length. */
  private present: i32;

  @inline private get raw(): Shorts {
    return Shorts.at(changetype<usize>(this) + offsetof<PulsePreserver>());
  }

  @inline private get smooth(): Shorts {
    return this.raw.from(RING);
  }

  @inline private get weights(): Bytes {
    return changetype<Bytes>(this.raw.from(2 * RING));
  }

  /** Takes the sample of `period`, and returns the filtered one of `period − FILTER_DELAY_PERIODS`. */
  filter(period: i32, sample: i32): i32 {
    this.raw.set(period & (RING - 1), sample);
    this.weights.set(period & (RING - 1), 0);
    this.present = sample === MISSING ? 0 : min(this.present + 1, 2 * HALF + 1);
    this.split(period - HALF);
    const at = (period - FILTER_DELAY_PERIODS) & (RING - 1);
    const smooth = this.smooth.get(at);
    return (
      smooth + (((this.raw.get(at) - smooth) * this.weights.get(at) + WHOLE / 2) >> WEIGHT_BITS)
    );
  }

  /** Works out both branches at `centre`. Beside a missing sample, the raw one stands in. */
  private split(centre: i32): void {
    const raw = this.raw.get(centre & (RING - 1));
    if (this.present <= 2 * HALF) {
      this.smooth.set(centre & (RING - 1), raw);
      return;
    }
    let smooth = SMOOTH_TAPS.get(0) * raw + (1 << (TAP_BITS - 1));
    let wide = WIDE_TAPS.get(0) * raw;
    for (let tap = 1; tap <= HALF; tap++) {
      const pair =
        this.raw.get((centre - tap) & (RING - 1)) + this.raw.get((centre + tap) & (RING - 1));
      smooth += SMOOTH_TAPS.get(tap) * pair;
      wide += WIDE_TAPS.get(tap) * pair;
    }
    this.smooth.set(centre & (RING - 1), clamp(smooth >> TAP_BITS, -SLOW_MAX, SLOW_MAX));

    const high = abs((raw << TAP_BITS) - wide) >> (TAP_BITS - LEVEL_BITS);
    const threshold = NOISE_MEDIANS * this.median + FLOOR;
    const step = (this.median >> MEDIAN_SHIFT) + 1;
    this.median = max(this.median + (high > this.median ? step : -step), 0);
    if (high > threshold)
      this.showRaw(centre, min((2 * WHOLE * (high - threshold)) / threshold, WHOLE));
  }

  /** Raises the raw signal's weight over all that the smooth branch would smear `centre` across. */
  private showRaw(centre: i32, weight: i32): void {
    for (let offset = -HALF; offset <= HALF; offset++) {
      const at = (centre + offset) & (RING - 1);
      const faded = (weight * min(REACH - abs(offset), FADE_PERIODS)) / FADE_PERIODS;
      this.weights.set(at, max(this.weights.get(at), faded));
    }
  }
}
