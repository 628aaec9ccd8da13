// Times and lengths of time, in words and on an axis.

import {
  DAY_SECONDS as DAY,
  parseStartTime,
  secondsOfClock,
  twoDigits,
} from "../../formats/start-time.js";

const MINUTE = 60;
const HOUR = 3600;

const two = (value: number): string => twoDigits(Math.floor(value));

const withinHour = (seconds: number): string =>
  `${two((seconds % HOUR) / MINUTE)}:${two(seconds % MINUTE)}`;

export interface ClockOptions {
  /** As in `Recording`. With it the time is the time of day; without, the time since the start. */
  readonly startTime?: string;
  /** Digits after the seconds' point. */
  readonly decimals?: number;
}

/** `14:03:27`, and from the second day on `day 2 14:03:27`. */
export function formatClock(seconds: number, options: ClockOptions = {}): string {
  const { startTime, decimals = 0 } = options;
  const scale = 10 ** decimals;
  // A clock shows the second that has begun. The nudge keeps 0.29 from reading as 0.28.
  const ticks = Math.floor(Math.max(seconds + parseStartTime(startTime).seconds, 0) * scale + 1e-3);
  const whole = Math.floor(ticks / scale);
  const day = whole >= DAY ? `day ${Math.floor(whole / DAY) + 1} ` : "";
  const fraction = decimals > 0 ? `.${String(ticks % scale).padStart(decimals, "0")}` : "";
  const hours = two((whole % DAY) / HOUR);
  return `${day}${hours}:${withinHour(whole)}${fraction}`;
}

/**
 * Reads what `formatClock` writes, with or without its seconds, or plain seconds from the start.
 * A time of day before the start, with no day named, is on the second day.
 */
export function parseClock(text: string, startTime?: string): number | undefined {
  if (/^\s*\d+(\.\d+)?\s*$/.test(text)) return Number(text);
  const parts = /^\s*(?:day\s*(\d+)\s+)?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*$/i.exec(text);
  if (!parts) return undefined;
  const [, day, hours, minutes, seconds = "0"] = parts;
  const ofDay = secondsOfClock([hours, minutes, seconds]);
  const sinceStart = ofDay - parseStartTime(startTime).seconds;
  return sinceStart + DAY * (day ? Number(day) - 1 : Number(sinceStart <= -MINUTE));
}

/** A length to the nearest second, in one form for a column: `0:02:00`, `240:00:00`. */
export function formatElapsed(seconds: number): string {
  const whole = Math.round(seconds);
  return `${Math.floor(whole / HOUR)}:${withinHour(whole)}`;
}

/** `840 ms`, `3.2 s`, `4 min 10 s`, `23 h 59 min`, `7 d`. */
export function formatDuration(seconds: number): string {
  if (seconds < 0.9995) return `${Number((seconds * 1000).toPrecision(3))} ms`;
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const pair = (small: number, perLarge: number, largeUnit: string, smallUnit: string): string => {
    const count = Math.round(seconds / small);
    const rest = count % perLarge;
    return `${Math.floor(count / perLarge)} ${largeUnit}${rest > 0 ? ` ${rest} ${smallUnit}` : ""}`;
  };
  if (seconds < HOUR - 0.5) return pair(1, 60, "min", "s");
  return seconds < 2 * DAY ? pair(MINUTE, 60, "h", "min") : pair(HOUR, 24, "d", "h");
}

const TICK_STEPS_SECONDS = [
  ...[0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30],
  ...[1, 2, 5, 10, 30].map((minutes) => minutes * MINUTE),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 5, 10].map((days) => days * DAY),
];

export interface Tick {
  readonly seconds: number;
  readonly label: string;
}

/** Round times of the clock within a span, at least `leastStepSeconds` apart. */
export function timeTicks(
  startSeconds: number,
  endSeconds: number,
  leastStepSeconds: number,
  startTime?: string,
): Tick[] {
  const step = TICK_STEPS_SECONDS.find((one) => one >= leastStepSeconds) ?? leastStepSeconds;
  const decimals = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const offset = parseStartTime(startTime).seconds;
  const ticks: Tick[] = [];
  for (let at = Math.ceil((startSeconds + offset) / step); at * step <= endSeconds + offset; at++) {
    const seconds = at * step - offset;
    const clock = formatClock(seconds, { startTime, decimals });
    // The day is named once, and again where it changes.
    const isNewDay = ticks.length === 0 || (at * step) % DAY < step / 2;
    const label = isNewDay ? clock : clock.replace(/^day \d+ /, "");
    ticks.push({ seconds, label: step >= HOUR ? label.slice(0, -3) : label });
  }
  return ticks;
}
