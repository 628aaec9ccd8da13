// Parses a WFDB header, as the WFDB Applications Guide's header(5) describes it.

import type { ByteSource } from "../../bytes.js";
import { InputError } from "../../errors.js";

const MAX_HEADER_BYTES = 1 << 20;
const DEFAULT_RATE_HZ = 250;
const DEFAULT_GAIN = 200;

export interface WfdbSignal {
  readonly file: string;
  readonly format: number;
  /** Counts per unit. */
  readonly gain: number;
  readonly baseline: number;
  readonly unit: string;
  readonly name: string;
}

export interface WfdbHeader {
  readonly rateHz: number;
  readonly frameCount?: number;
  readonly signals: readonly WfdbSignal[];
}

export function parseHeader(source: ByteSource): WfdbHeader {
  if (source.size > MAX_HEADER_BYTES)
    throw new InputError(source.name, "too large for a WFDB header");
  const [record, ...rest] = new TextDecoder()
    .decode(source.read(0, source.size))
    .split("\n")
    .map((text, index) => ({ fields: text.trim().split(/\s+/), line: index + 1 }))
    .filter(({ fields }) => fields[0] !== "" && !fields[0].startsWith("#"));
  const count = Number(record?.fields[1]);
  if (!Number.isInteger(count) || count < 1) {
    throw new InputError(
      source.name,
      "expected a record's name and its number of signals",
      record?.line ?? 1,
    );
  }
  if (rest.length < count) {
    throw new InputError(
      source.name,
      `${count} signals are announced but ${rest.length} described`,
      record.line,
    );
  }
  const signals = rest.slice(0, count).map(({ fields, line }, index): WfdbSignal => {
    const gain = /^([-+.\de]*)(?:\((-?\d+)\))?(?:\/(.+))?$/i.exec(fields[2] ?? "");
    if (!/^\d+$/.test(fields[1] ?? "") || !gain) {
      throw new InputError(source.name, "expected a file, a storage format and a gain", line);
    }
    return {
      file: fields[0],
      format: Number(fields[1]),
      gain: Number(gain[1]) || DEFAULT_GAIN,
      baseline: Number(gain[2] ?? fields[4] ?? 0),
      unit: gain[3] ?? "mV",
      name: fields.slice(8).join(" ") || `signal ${index + 1}`,
    };
  });
  return {
    rateHz: Number.parseFloat(record.fields[2] ?? `${DEFAULT_RATE_HZ}`),
    frameCount: Number(record.fields[3]) || undefined,
    signals,
  };
}
