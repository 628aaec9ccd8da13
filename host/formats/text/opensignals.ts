// The JSON header of PLUX's OpenSignals, which describes each device's columns of raw counts.

import { InputError } from "../../base/errors.js";
import type { Channel } from "../signal-file.js";
import { formatStartTime, parseDate, secondsOfClock } from "../start-time.js";

export interface SignalColumn {
  readonly index: number;
  readonly channel: Omit<Channel, "rateHz">;
  /** A value is `(cell - baseline) * scale`. */
  readonly baseline: number;
  readonly scale: number;
}

export interface OpenSignals {
  readonly rateHz?: number;
  readonly startTime?: string;
  readonly signals: readonly SignalColumn[];
}

/** The supply over the amplifier's gain, from the data sheets of the two ECG sensors. */
const BITALINO_RANGE_MV = 3300 / 1100;
const BIOSIGNALSPLUX_RANGE_MV = 3000 / 1019;

type Device = Readonly<Record<string, unknown>>;

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

function signalsOf(device: Device, firstColumn: number): SignalColumn[] {
  const columns = listOf(device.column).map(String);
  const resolutions = listOf(device.resolution);
  const isBitalino = /bitalino/i.test(String(device.device));
  const labels = listOf(device.label).map(String);
  return labels.map((label, at) => {
    // The sensors are the last columns, whatever the user has called them.
    const column = columns.length - labels.length + at;
    const sensor = String(listOf(device.sensor)[at] ?? "RAW");
    const bits = Number(resolutions[resolutions.length - labels.length + at] ?? device.resolution);
    const isEcg = /^ECG/i.test(sensor);
    const isRaw = isEcg && !device.convertedValues && bits >= 1 && bits <= 32;
    const kind = isEcg ? "ECG" : sensor;
    return {
      index: firstColumn + column,
      channel: {
        name: `${kind} (${label})`,
        aliases: [label, sensor, kind],
        unit: isRaw || (isEcg && device.convertedValues) ? "mV" : "",
        isEcg: /^(RAW|CUSTOM)/i.test(sensor) ? undefined : isEcg,
      },
      baseline: isRaw ? 2 ** (bits - 1) : 0,
      scale: isRaw ? (isBitalino ? BITALINO_RANGE_MV : BIOSIGNALSPLUX_RANGE_MV) / 2 ** bits : 1,
    };
  });
}

function parseDevices(file: string, json: string, line: number): Device[] {
  try {
    const devices = Object.values<Device>(JSON.parse(json));
    if (devices.length > 0 && devices.every((device) => listOf(device.label).length > 0))
      return devices.sort((a, b) => Number(a.position) - Number(b.position));
  } catch {
    // Reported below, like JSON of the wrong shape.
  }
  throw new InputError(file, "the OpenSignals header is not JSON that lists the channels", line);
}

/** `undefined` if the lines are not such a header. `width` is the number of the table's columns. */
export function parseOpenSignals(
  file: string,
  above: readonly string[],
  width: number,
): OpenSignals | undefined {
  const at = above.findIndex((line) => /^#\s*\{/.test(line));
  if (at < 0 || !above.some((line) => /OpenSignals|EndOfHeader/i.test(line))) return undefined;
  const json = above[at].slice(above[at].indexOf("{"), above[at].lastIndexOf("}") + 1);
  const devices = parseDevices(file, json, at + 1);
  let columns = 0;
  const signals = devices.flatMap((device) => {
    const first = columns;
    columns += listOf(device.column).length;
    return signalsOf(device, first);
  });
  if (columns > width || signals.some(({ index }) => index < 0))
    throw new InputError(file, `the header lists ${columns} columns; rows have ${width}`, at + 1);
  const [{ date, time, "sampling rate": rate }] = devices;
  const seconds = secondsOfClock(String(time).split(":"));
  return {
    rateHz: Number(rate) > 0 ? Number(rate) : undefined,
    startTime: formatStartTime({ date: parseDate(String(date)), seconds }),
    signals,
  };
}
