/** A value for each step of time from the recording's start, and `NaN` where there is none. */
export interface Trend {
  readonly stepSeconds: number;
  readonly values: Float32Array;
}

/** A day then has a point a minute, which is as fine as a page can show. */
const MAX_POINTS = 1500;
const STEPS_SECONDS = [2, 5, 10, 30, 60, 120, 300, 600, 1800];

export function trendStepFor(durationSeconds: number): number {
  return STEPS_SECONDS.find((step) => durationSeconds <= step * MAX_POINTS) ?? 3600;
}

/** The mean in each step of a value that belongs to the beats, which are at `seconds`. */
export function trendOf(
  seconds: Float64Array,
  valueAt: (beat: number) => number,
  durationSeconds: number,
  stepSeconds = trendStepFor(durationSeconds),
): Trend {
  const sums = new Float64Array(Math.ceil(durationSeconds / stepSeconds));
  const counts = new Uint32Array(sums.length);
  for (let beat = 0; beat < seconds.length; beat++) {
    const value = valueAt(beat);
    if (Number.isNaN(value)) continue;
    const step = Math.floor(seconds[beat] / stepSeconds);
    sums[step] += value;
    counts[step]++;
  }
  return { stepSeconds, values: Float32Array.from(sums, (sum, step) => sum / counts[step]) };
}
