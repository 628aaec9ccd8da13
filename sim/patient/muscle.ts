// A burst of the chest's muscles, strong enough for a pacemaker to sense.

import { Random } from "../../host/base/random.js";
import { LEAD_NAMES } from "./dipole.js";
import type { Wave } from "./waves.js";

const GRAIN_SECONDS = 0.7;
const BAND_HZ = [20, 200] as const;
const TONES = 40;
const RMS_MV = 0.25;

/** Noise that swells and fades. Grains that overlap at random make a burst with no period. */
export const MUSCLE_GRAINS: readonly Wave[] = [1, 2, 3, 4].map((seed) => {
  const random = new Random(seed);
  const tones = LEAD_NAMES.map(() =>
    Array.from({ length: TONES }, () => [random.uniform(...BAND_HZ), random.uniform()]),
  );
  return {
    lengthSeconds: GRAIN_SECONDS,
    peakSeconds: GRAIN_SECONDS / 2,
    millivolts(seconds, lead) {
      let sum = 0;
      for (const [hertz, phase] of tones[LEAD_NAMES.indexOf(lead)])
        sum += Math.sin(2 * Math.PI * (hertz * seconds + phase));
      return RMS_MV * Math.sqrt(2 / TONES) * sum * Math.sin((Math.PI * seconds) / GRAIN_SECONDS);
    },
  };
});
