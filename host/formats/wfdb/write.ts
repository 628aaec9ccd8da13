// Writes a recording as a WFDB record, in one pass.

import type { Recording } from "../../base/recording.js";
import { parseStartTime, timeOfDay, twoDigits } from "../start-time.js";
import { type OutputFile, oneLine, packFrames, toCounts } from "../writing.js";
import { annotationBytes, type NewAnnotation } from "./write-annotations.js";

export interface WfdbOptions {
  /** The storage format, which is also its number of bits. Samples beyond it are held at its ends. */
  readonly format: 16 | 24 | 32;
  readonly countsPerMv: number;
  /** Written to `.atr`, if given. */
  readonly annotations?: readonly NewAnnotation[];
  readonly comments?: readonly string[];
}

/** A record's path without the extension of any of its files. */
export function stemOfRecord(path: string): string {
  return path.replace(/\.(hea|dat|atr)$/i, "");
}

/** The same with a name that WFDB's tools take: ASCII letters, digits, `_` and `-`. */
export function recordPath(path: string): string {
  return stemOfRecord(path).replace(/[^/\\]*$/, (name) =>
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      // A letter of another script becomes its number, so that two such names stay apart.
      .replace(/^-|[^\w-]/gu, (sign) =>
        /\p{L}/u.test(sign) ? `u${sign.codePointAt(0)?.toString(16)}` : "_",
      ),
  );
}

function baseTime(startTime: string | undefined): string[] {
  if (startTime === undefined) return [];
  const { date, seconds } = parseStartTime(startTime);
  const time = timeOfDay(seconds);
  return date ? [time, `${twoDigits(date.day)}/${twoDigits(date.month)}/${date.year}`] : [time];
}

/** The signal file, then the header with its checksums, then any annotations. */
export function wfdbFiles(recording: Recording, path: string, options: WfdbOptions): OutputFile[] {
  const { format, countsPerMv, annotations, comments = [] } = options;
  const record = recordPath(path);
  const name = record.replace(/^.*[/\\]/, "");
  const tallies = recording.leads.map(() => ({ first: 0, checksum: 0 }));
  let frameCount = 0;

  async function* samples(): AsyncGenerator<Uint8Array> {
    for await (const chunk of recording.chunks()) {
      const leads = chunk.leads.map((lead) => toCounts(lead, countsPerMv, format));
      for (const [lead, counts] of leads.entries()) {
        let sum = tallies[lead].checksum;
        for (let at = 0; at < counts.length; at++) sum = (sum + counts[at]) | 0;
        tallies[lead].checksum = (sum << 16) >> 16;
        if (frameCount === 0) tallies[lead].first = counts[0] ?? 0;
      }
      frameCount += leads[0].length;
      yield packFrames(leads, format);
    }
  }

  function* header(): Generator<string> {
    const time = baseTime(recording.startTime);
    yield `${[name, tallies.length, recording.rateHz, frameCount, ...time].join(" ")}\n`;
    for (const [lead, { first, checksum }] of tallies.entries()) {
      const label = oneLine(recording.leads[lead]);
      yield `${name}.dat ${format} ${countsPerMv}(0)/mV ${format} 0 ${first} ${checksum} 0 ${label}\n`;
    }
    for (const comment of comments) yield `# ${oneLine(comment)}\n`;
  }

  const files: OutputFile[] = [
    { path: `${record}.dat`, pieces: samples() },
    { path: `${record}.hea`, pieces: header() },
  ];
  if (annotations)
    files.push({ path: `${record}.atr`, pieces: annotationBytes(annotations, recording.rateHz) });
  return files;
}
