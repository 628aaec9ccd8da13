// What the lines above a table say of its rate, unit, lead and start.

import { formatStartTime } from "../start-time.js";
import { millivoltsPer, rateOfInterval, secondsPer } from "../units.js";
import { startOf } from "./clock.js";

export interface Metadata {
  readonly rateHz?: number;
  readonly unit?: string;
  /** The name of a lone column. */
  readonly lead?: string;
  readonly startTime?: string;
}

const FIGURE = String.raw`(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)`;
const RATE_KEY = String.raw`sampl\w*[\s_-]*(?:rate|freq)\w*|(?<![a-z])(?:fs|sfreq|srate|sr)(?![a-z])|abtast\w+|messrate|^\W*(?:rate|frequency)|дискретизации`;
/** A key, perhaps with its unit in brackets, then the figure and perhaps its unit. */
const KEYED_RATE = new RegExp(String.raw`(?:${RATE_KEY})([^\d]{0,16})${FIGURE}\s*(k?)`, "i");
const ANY_RATE = new RegExp(
  String.raw`()${FIGURE}\s*(k?)(?:hz|hertz|hercios|гц|герц|sps|samples?/s)`,
  "i",
);
/** Frequencies that are not the sampling rate. */
const OTHER_FREQUENCY = /filter|pass|notch|mains|line|band|cut|[hl]pf?\b|heart|pulse/i;
const INTERVAL = new RegExp(
  String.raw`(?:interval|period|delta_?[tx]|\bdt)\W{0,4}(?:([a-zµ]+)\W{1,4})?${FIGURE}\s*([a-zµ]*)|^${FIGURE} (\w+)/sample`,
  "i",
);

/** `1,000 Hz` is a thousand, and `512,508 Hz` is not half a million. */
function rateIn(line: string, pattern: RegExp): number | undefined {
  const [, between, figure, kilo] = pattern.exec(line) ?? [];
  if (figure === undefined) return undefined;
  // A rate for each of several columns.
  if (/^(\d+),\1$/.test(figure)) return Number.parseInt(figure, 10);
  const isKilo = kilo !== "" || /khz/i.test(between);
  const isGrouped = !isKilo && /^\d\d?,\d00$|^\d[.,]\d{3}$/.test(figure);
  return Number(figure.replace(/[.,]/, isGrouped ? "" : ".")) * (isKilo ? 1000 : 1) || undefined;
}

export function rateFromInterval(line: string): number | undefined {
  const parts = INTERVAL.exec(line);
  const seconds = parts && secondsPer(parts[1] || parts[3] || parts[5] || "");
  if (!parts || !seconds || /\b(rr|pr|qt)/i.test(line)) return undefined;
  return rateOfInterval((parts[2] ?? parts[4]).replace(",", "."), seconds);
}

function unitIn(line: string): string | undefined {
  const words = line.split(/[\s,;:=|"'()[\]#]+/).filter((word) => word !== "");
  const key = words.findIndex((word) =>
    /^(y_?)?(units?|unitname|unit[éeà]|unidade?|einheit|eenheid|единиц.)$/i.test(word),
  );
  if (key >= 0) return words.slice(key + 1).find((word) => millivoltsPer(word) !== undefined);
  // In any language, a key with nothing but a unit for its value; but a figure makes it a gain.
  const last = words.at(-1) ?? "";
  return last.length > 1 && !/\d/.test(line) && millivoltsPer(last) !== undefined
    ? last
    : undefined;
}

function startIn(line: string): string | undefined {
  if (!/start|record|date|aufzeichnung/i.test(line) || /birth|geburt|export|end/i.test(line))
    return undefined;
  const start = startOf(line.replace(/^\D*|[\s",;]+$/g, "").replace(/(?<=\d{4}|-\d\d)[,;\t]/, " "));
  return start && formatStartTime(start);
}

export function parseMetadata(all: readonly string[]): Metadata {
  const lines = all.map((line) => line.slice(0, 400));
  const first = <T>(find: (line: string) => T | undefined): T | undefined =>
    lines.map(find).find((found) => found !== undefined);
  return {
    rateHz:
      first((line) => rateIn(line, KEYED_RATE)) ??
      first(rateFromInterval) ??
      first((line) => (OTHER_FREQUENCY.test(line) ? undefined : rateIn(line, ANY_RATE))),
    unit: first(unitIn),
    lead: first((line) =>
      /^\W*(?:lead|ableitung)"?\s*[,;:=\t]\s*"?([^",;\t]+)/i.exec(line)?.[1].trim(),
    ),
    startTime: first(startIn),
  };
}
