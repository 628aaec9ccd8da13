// What the hospitals' formats share: strips of named leads, a time, and a patient.

import { InputError } from "../../base/errors.js";
import { bareName, TWELVE_LEADS } from "../leads.js";
import type { SignalFile, Warn } from "../signal-file.js";
import { formatStartTime, type StartTime, secondsOfClock } from "../start-time.js";
import { fileOfTraces, secondsOfTrace, type Trace } from "../traces.js";

export interface Study {
  /** The format's name. */
  readonly kind: string;
  /** The rhythm strips, timed from `start`. */
  readonly traces: readonly Trace[];
  readonly start?: StartTime;
  /** The patient's names and numbers, which are only ever compared with the file's name. */
  readonly identifiers: readonly (string | undefined)[];
}

/** A strip of each of twelve leads for every hour of a week. */
const MAX_STRIPS = 2048;
/** A shorter name or number would be found in a file's name by chance. */
const LEAST_IDENTIFIER = 3;

/** `AVR` and `Lead aVR` are `aVR`. `undefined` for anything but a limb or chest lead. */
export function standardLead(name: string): string | undefined {
  const bare = bareName(name).toUpperCase();
  return /^(I{1,3}|-?AV[RLF]|V[1-9]R?|[XYZ])$/.test(bare) ? bare.replace("A", "a") : undefined;
}

/** HL7's and DICOM's `YYYYMMDDHHMMSS.FFF`. A zone after it is ignored, as start times are local. */
export function parseTimestamp(text: string | undefined): StartTime | undefined {
  const digits = text?.replace(/^(\d{4})-(\d\d)-/, "$1$2").replace(/[T: ]/g, "");
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)?(\d\d(?:\.\d+)?)?/.exec(digits ?? "");
  if (!parts) return undefined;
  const [year, month, day, ...time] = parts.slice(1).map((part) => Number(part ?? 0));
  return { date: { year, month, day }, seconds: secondsOfClock(time) };
}

function namesPatient(path: string, { identifiers }: Study): boolean {
  const name = path.replace(/^.*[/\\]/, "").toLowerCase();
  return identifiers
    .flatMap((text) => text?.toLowerCase().split(/[^\p{L}\p{N}]+/u) ?? [])
    .map((word) => word.replace(/^0+/, ""))
    .some((word) => word.length >= LEAST_IDENTIFIER && name.includes(word));
}

/** The longest strips first, so that they are played by default; then as on paper, whatever the format. */
function inOrder(a: Trace, b: Trace): number {
  const rank = ({ name }: Trace): number =>
    TWELVE_LEADS.indexOf(name) + 1 || TWELVE_LEADS.length + 1;
  return Math.round(secondsOfTrace(b)) - Math.round(secondsOfTrace(a)) || rank(a) - rank(b);
}

export function fileOfStudy(name: string, study: Study, warn: Warn): SignalFile {
  const { kind, start } = study;
  const traces = study.traces.filter(({ length }) => length > 0);
  if (traces.length === 0) throw new InputError(name, `this ${kind} file holds no rhythm strip`);
  if (traces.length > MAX_STRIPS)
    throw new InputError(name, `it has more strips of a lead than the limit of ${MAX_STRIPS}`);
  const firstSeconds = Math.min(...traces.map(({ startSeconds }) => startSeconds));
  return fileOfTraces(
    {
      name,
      anonymousName: namesPatient(name, study) ? `${kind} file` : undefined,
      startTime: start && formatStartTime({ ...start, seconds: start.seconds + firstSeconds }),
    },
    traces
      .map((trace) => ({ ...trace, startSeconds: trace.startSeconds - firstSeconds }))
      .sort(inOrder),
    warn,
  );
}
