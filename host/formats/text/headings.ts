// The names and units of a table's columns, from the lines above it.

import { InputError } from "../../base/errors.js";
import { isEcgName } from "../leads.js";
import { millivoltsPer, secondsPer } from "../units.js";
import { type Delimiter, splitLine } from "./cells.js";

export interface Heading {
  /** Either is empty where the file gives none. */
  readonly name: string;
  readonly unit: string;
}

const MAX_NAME_CHARACTERS = 200;

/** The units of the columns that usually stand beside an ECG. */
const OTHER_UNIT = /^(mmhg|bpm|%|m?g|nu|a\.?u\.?|raw|adc|adu|counts?|°c|samples?|-|h+:mm:ss.*)$/i;

function isUnit(text: string): boolean {
  return millivoltsPer(text) !== undefined || secondsPer(text) !== undefined;
}

function unbracketed(cell: string): string {
  return cell.replace(/^[([{]\s*(.*?)\s*[)\]}]$/, "$1");
}

/** `II (µV)`, `II [mV]`, `ecg_mV`, `Time/s` or `ECG in mV`. */
function parseHeading(cell: string): Heading {
  const bracketed = /^(.*?)\s*[([{](?:in )?([^()[\]{}]*)[)\]}]$/.exec(cell);
  const inside = bracketed?.[2].trim() ?? "";
  if (bracketed && (isUnit(inside) || OTHER_UNIT.test(inside)))
    return { name: bracketed[1], unit: inside };
  const [, name = "", unit = ""] =
    /^(.*?)(?: in |[\s_/,.:-]+|(?=[muµ]V$)|^)([^\s_/,.:-]+)$/.exec(cell) ?? [];
  // `V` is also a chest lead, as in `ECG V`.
  const isLead = /^v$/i.test(unit) && !/( in |[/,]\s*|volt\w*[\s_])v$/i.test(cell);
  const isWord = /^(h|min|mins)$/i.test(unit) && !/^(t|$)/i.test(name);
  const isEasiLead = /^[ae]-s$/i.test(cell);
  return isUnit(unit) && !isLead && !isEasiLead && !isWord
    ? { name, unit }
    : { name: cell, unit: "" };
}

/** A row of units may give an index column's step, as `0.004 sec`. */
function isUnitRow(cells: readonly string[]): boolean {
  const units = cells.map(unbracketed).filter((cell) => cell !== "");
  const isKnown = (unit: string): boolean =>
    isUnit(unit.replace(/^[\d.]+ /, "")) || OTHER_UNIT.test(unit);
  const hasName = units.some(
    (unit) => /^(time|t)$/i.test(unit) || (unit !== "V" && isEcgName(unit)),
  );
  const hasVoltage = units.some((unit) => unit !== "V" && millivoltsPer(unit) !== undefined);
  return !hasName && (hasVoltage || units.every(isKnown));
}

/** The ways in which a line of headings may be divided, the likeliest first. */
function divisions(line: string, delimiter: Delimiter): string[][] {
  const text = line.replace(/^\s*(#|%|\/\/)(?![,;\t])\s*/, "");
  if (delimiter === "\n") {
    const cell = text.replace(/[,;\t]+$/, "");
    return /[,;:=\t]/.test(cell) ? [] : [splitLine(cell, delimiter)];
  }
  if (delimiter !== " ") return [splitLine(text, delimiter)];
  const words = splitLine(text.replace(/(?<=[^\s)\]]) (?=[([])|(?<=\blead) /gi, "\0"), " ");
  return [
    splitLine(text.trim().replace(/\s{2,}/g, "\t"), "\t"),
    words.map((word) => word.replaceAll("\0", " ")),
    splitLine(text, " "),
    splitLine(text, ","),
  ];
}

/** A line such as `Sample rate,360` has two cells too. */
function isSetting(cells: readonly string[]): boolean {
  const [key = "", value = "", ...rest] = cells;
  const isPair = rest.every((cell) => cell === "");
  const isKey = /=|:( |$)|^units?$/i.test(key) && !/^(unnamed|time)/i.test(key);
  return (
    key.endsWith("=") || (isPair && (isKey || (/rate|freq|^fs$/i.test(key) && /^\d/.test(value))))
  );
}

/** `kinds` tell which columns have anything in them. There is a heading for every column. */
export function findHeadings(
  file: string,
  above: readonly string[],
  delimiter: Delimiter,
  kinds: readonly string[],
): { headings: Heading[]; metadata: string[] } {
  const filled = kinds.findLastIndex((kind) => kind !== "empty") + 1;
  const metadata = above.filter((line) => /[\p{L}\p{N}]/u.test(line));
  const take = (accepts: (cells: string[]) => boolean): string[] | undefined => {
    const ways = divisions(metadata.at(-1) ?? "", delimiter).filter((cells) => !isSetting(cells));
    const named = (cells: string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
    if (
      delimiter === "," &&
      filled > 2 &&
      ways.some((cells) => named(cells) > 1 && 2 * named(cells) === filled)
    ) {
      const cause = `its rows have ${filled} cells under ${filled / 2} headings`;
      throw new InputError(file, `${cause}; with decimal commas, separate the cells by semicolons`);
    }
    const cells =
      ways.find((way) => named(way) === filled) ??
      ways.find(
        (way) => way.length >= filled && named(way) > Math.min(1, filled - 1) && delimiter !== " ",
      ) ??
      // R gives its row names no heading.
      ways
        .filter((way) => way.length === filled - 1 && (filled > 2 || /^\S+$/.test(way[0])))
        .map((way) => ["", ...way])[0];
    if (metadata.length === 0 || !cells || !accepts(cells)) return undefined;
    metadata.pop();
    return cells;
  };
  const units = take(isUnitRow) ?? [];
  const names = take(() => true) ?? [];
  const headings = Array.from({ length: Math.max(kinds.length, names.length) }, (_, at) => {
    const { name, unit } = parseHeading(
      (names[at] ?? "").slice(0, MAX_NAME_CHARACTERS).normalize("NFKC"),
    );
    return {
      name: /^\d+$/.test(name) ? "" : name,
      unit: unbracketed(units[at] ?? "").replace(/^-$/, "") || unit,
    };
  });
  return { headings, metadata };
}
