// A recording's `startTime`, to and from its parts. It is local time, so no zone ever applies.

export interface CalendarDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export interface StartTime {
  readonly date?: CalendarDate;
  /** Since midnight. */
  readonly seconds: number;
}

export const DAY_SECONDS = 86_400;

export function twoDigits(value: number): string {
  return String(value).padStart(2, "0");
}

/** Days since 1970, or `undefined` for a date that the calendar lacks. */
export function dayNumber({ year, month, day }: CalendarDate): number | undefined {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal = year <= 9999 && date.getUTCFullYear() === year && date.getUTCMonth() === month - 1;
  return isReal && date.getUTCDate() === day ? date.getTime() / 1000 / DAY_SECONDS : undefined;
}

/** From hours, minutes and seconds, of which the first ones may be left out. */
export function secondsOfClock(fields: readonly (number | string)[]): number {
  return fields.reduce<number>((seconds, field) => 60 * seconds + Number(field), 0);
}

/** Hours, minutes and whole seconds, and the rest as `.25` or as nothing. */
export function clockOf(seconds: number): { fields: number[]; fraction: string } {
  const micros = Math.round(seconds * 1e6);
  const whole = Math.floor(micros / 1e6);
  return {
    fields: [Math.floor(whole / 3600) % 24, Math.floor(whole / 60) % 60, whole % 60],
    fraction: `.${String(micros % 1e6).padStart(6, "0")}`.replace(/\.?0*$/, ""),
  };
}

/** `14:03:27`, or `14:03:27.25`. */
export function timeOfDay(seconds: number): string {
  const { fields, fraction } = clockOf(seconds);
  return fields.map(twoDigits).join(":") + fraction;
}

/** Seconds outside the day carry into the date. An impossible date is dropped, and the time kept. */
export function formatStartTime({ date, seconds }: StartTime): string | undefined {
  if (!(Math.abs(seconds) < 1e10)) return undefined;
  const rounded = Math.round(seconds * 1e6) / 1e6;
  const time = timeOfDay(rounded - DAY_SECONDS * Math.floor(rounded / DAY_SECONDS));
  const days = date && dayNumber(date);
  if (days === undefined) return time;
  const midnight = new Date((days + Math.floor(rounded / DAY_SECONDS)) * DAY_SECONDS * 1000);
  return `${midnight.toISOString().slice(0, 10)}T${time}`;
}

/** A recording with no start time starts at midnight. */
export function parseStartTime(text: string | undefined): StartTime {
  const parts = /^(?:(\d{4})-(\d\d)-(\d\d)T)?(\d\d):(\d\d):([\d.]+)$/.exec(text ?? "");
  if (!parts) return { seconds: 0 };
  const [year, month, day, ...time] = parts.slice(1).map(Number);
  return {
    date: parts[1] ? { year, month, day } : undefined,
    seconds: secondsOfClock(time),
  };
}

export function shiftStartTime(text: string | undefined, bySeconds: number): string | undefined {
  if (bySeconds === 0) return text;
  const { date, seconds } = parseStartTime(text);
  return formatStartTime({ date, seconds: seconds + bySeconds });
}

export const MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC".split(" ");
/** Years of two digits are from 1985 to 2084, as in EDF. */
export const FIRST_EDF_YEAR = 1985;

/** Year first or day first, the month in figures or in English: `2020-02-05`, `5/2/20`, `05-FEB-2020`. */
export function parseDate(text: string): CalendarDate | undefined {
  const parts = /^(\d{1,4})[-/.](\d\d?|[a-z]{3})[-/.](\d{1,4})$/i.exec(text);
  if (!parts) return undefined;
  const [year, day] = (parts[1].length > 2 ? [parts[1], parts[3]] : [parts[3], parts[1]]).map(
    Number,
  );
  const month = Number(parts[2]) || MONTHS.indexOf(parts[2].toUpperCase()) + 1;
  const century = year >= 100 ? 0 : year >= FIRST_EDF_YEAR % 100 ? 1900 : 2000;
  const date = { year: century + year, month, day };
  return dayNumber(date) === undefined ? undefined : date;
}
