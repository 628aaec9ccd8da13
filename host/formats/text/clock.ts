// Times of day and dates in a column, as seconds that keep rising through midnight.

import {
  type CalendarDate,
  DAY_SECONDS,
  dayNumber,
  parseDate,
  type StartTime,
} from "../start-time.js";

const DATE = /\d{1,4}[-/.](?:\d\d?|[a-z]{3})[-/.]\d{1,4}/i;
/** `5 Mar 2024` and `March 5, 2024`. */
const WORDED_DATE = /(?:(\d\d?) ([a-z]{3})[a-z]*\.?|([a-z]{3})[a-z]*\.? (\d\d?)),? (\d{4})/i;
/** Hours are optional. Some loggers put a colon before the milliseconds. */
const TIME =
  /(?:(\d+):)?(\d+):(\d\d?)(?:[.,](\d+)|:(\d{3}))?\s*([ap]m)?\s*(?:([-+]\d\d):?(\d\d)?)?/i;
/** What may stand around them: brackets, ISO's letters, a zone's name, or the days of a duration. */
const TRIMMINGS = /^(?:[\s[\],TZ_]|UTC|GMT)*(?:(\d+) days?,?\s*)?$/;
/** A clock goes back an hour in autumn. A longer way back is the next day. */
const LEAST_WRAP_SECONDS = 2 * 3600;

interface Stamp {
  readonly date: string;
  readonly seconds: number;
  readonly zoneSeconds: number;
  readonly hasHours: boolean;
}

function parseStamp(cell: string): Stamp | undefined {
  if (cell.length > 64 || !cell.includes(":")) return undefined;
  const text = cell.includes(" ") ? cell.replace(WORDED_DATE, "$1$4-$2$3-$5") : cell;
  const date = DATE.exec(text)?.[0] ?? "";
  const undated = text.replace(date, "");
  const time = TIME.exec(undated);
  const rest = time && TRIMMINGS.exec(undated.replace(time[0], ""));
  if (!time || !rest) return undefined;
  const [, hours, minutes, seconds, decimals, millis, half, zoneHours, zoneMinutes] = time;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours ?? 0);
  const whole = 3600 * (hour + 24 * Number(rest[1] ?? 0)) + 60 * Number(minutes) + Number(seconds);
  const zone = 3600 * Math.abs(Number(zoneHours ?? 0)) + 60 * Number(zoneMinutes ?? 0);
  return {
    date,
    seconds: whole + Number(`0.${decimals ?? millis ?? 0}`),
    zoneSeconds: zoneHours?.startsWith("-") ? -zone : zone,
    hasHours: hours !== undefined,
  };
}

export function isStamp(cell: string): boolean {
  return parseStamp(cell) !== undefined;
}

/** Day first, then month first where slashes or dashes leave that open. */
function readingsOf(date: string): (CalendarDate | undefined)[] {
  return [parseDate(date), parseDate(date.replace(/^(\d\d?)([-/])(\d\d?)\b/, "$3$2$1"))];
}

/** A date that could be read in two ways is left out, and given as `doubtfulDate`. */
export function startOf(cell: string): (StartTime & { doubtfulDate?: string }) | undefined {
  const stamp = parseStamp(cell);
  if (!stamp?.hasHours) return undefined;
  const [a, b] = readingsOf(stamp.date);
  const { seconds } = stamp;
  return a && b && a.day !== b.day
    ? { seconds, doubtfulDate: stamp.date }
    : { seconds, date: a ?? b };
}

/** The fewest days that any reading of the two dates puts between them. */
function daysBetween(from: string, to: string): number {
  const [before, after] = [from, to].map((date) =>
    readingsOf(date).map((reading) => Number(reading && dayNumber(reading))),
  );
  const spans = after.map((day, at) => day - before[at]).filter(Number.isFinite);
  return spans.sort((a, b) => Math.abs(a) - Math.abs(b))[0] ?? 0;
}

function carryingReader(): (cell: string) => number | undefined {
  let last: Stamp | undefined;
  let carried = 0;
  return (cell) => {
    if (cell === "") return Number.NaN;
    const stamp = parseStamp(cell);
    if (!stamp) return undefined;
    if (last && stamp.date !== last.date)
      carried += DAY_SECONDS * daysBetween(last.date, stamp.date);
    else if (last && stamp.date === "") {
      const period = stamp.hasHours ? DAY_SECONDS : 3600;
      const step = stamp.seconds - last.seconds;
      if (step < -Math.min(LEAST_WRAP_SECONDS, period / 2)) carried += period;
      // Jitter can take a stamp back across midnight.
      else if (step > period - 60) carried -= period;
    }
    last = stamp;
    return carried + stamp.seconds - stamp.zoneSeconds;
  };
}

/** A reader for one pass down a column. It gives `undefined` for a cell that is not a time. */
export function clockReader(): (cell: string) => number | undefined {
  const read = carryingReader();
  // Most stamps differ from the one before only in their decimals, and need no more parsing.
  let second: { before: string; after: string; value: number } | undefined;
  return (cell) => {
    if (second && cell.startsWith(second.before) && cell.endsWith(second.after)) {
      const fraction = Number(
        `0.${cell.slice(second.before.length, cell.length - second.after.length)}`,
      );
      if (fraction < 1) return second.value + fraction;
    }
    const value = read(cell);
    const parts = value === undefined ? null : /^(.*:\d\d?[.,])(\d+)(.*)$/.exec(cell);
    second = parts
      ? { before: parts[1], after: parts[3], value: Math.floor(Number(value)) }
      : undefined;
    return value;
  };
}
