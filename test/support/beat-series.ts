import { SpanSet } from "../../host/desk/analysis/spans";
import { tachogramOf } from "../../host/desk/analysis/tachogram";

export function spansOf(pairs) {
  return new SpanSet(pairs.map(([startSeconds, endSeconds]) => ({ startSeconds, endSeconds })));
}

/** Beats for `seconds`, each `rr(time, index)` after the one before. */
export function timesOf(rr, seconds) {
  const times = [0.5];
  for (;;) {
    const next = times.at(-1) + rr(times.at(-1), times.length);
    if (next >= seconds - 0.5) return times;
    times.push(next);
  }
}

/** What rhythm and HRV are read from. `label(index)` is a WFDB code. */
export function seriesOf(
  rr,
  seconds,
  { label = () => "N", unusable = [], fibrillation = [] } = {},
) {
  const beats = timesOf(rr, seconds).map((time, at) => ({
    seconds: time,
    label: label(at),
    pacing: label(at) === "/" ? "ventricular-paced" : "intrinsic",
  }));
  return {
    beats,
    tachogram: tachogramOf(beats, spansOf(unusable)),
    unusable: spansOf(unusable),
    fibrillation: spansOf(fibrillation),
    durationSeconds: seconds,
  };
}
