// The package's whole library API; docs/library.md is its manual. What is exported here is promised
// to every later release, so the types are written out and are narrower than those inside.

export { EnvironmentError, InputError, UsageError } from "../../host/base/errors.js";
export { analyse, readCard } from "./reading.js";
export { openRecording, record, virtualPatient } from "./recording.js";
export type {
  AnalyseOptions,
  Beat,
  Capture,
  Card,
  EcgEvent,
  Findings,
  OpenOptions,
  Patient,
  Pulse,
  Reading,
  Recording,
  RecordOptions,
  Signal,
  Summary,
  Truth,
} from "./types.js";
