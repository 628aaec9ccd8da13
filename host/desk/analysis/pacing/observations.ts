/** What a pacemaker does on purpose, as types of event. None is a fault. */
export const OBSERVATIONS = [
  "anti-tachycardia-pacing",
  "pacing-mode-change",
  "mode-switch",
  "rate-drop-response",
  "magnet-mode",
  "managed-ventricular-pacing",
  "safety-pacing",
  "av-search",
  "threshold-test",
  "backup-pulse",
  "sleep-rate",
  "atrial-overdrive",
  "rate-smoothing",
  "triggered-pacing",
  "conduction-system-pacing",
  "leadless-pacing",
] as const;
export type Observation = (typeof OBSERVATIONS)[number];

export function isObservation(type: string): type is Observation {
  return OBSERVATIONS.some((observation) => observation === type);
}
