// Cells that carry their units, as in `0.004 s,-0.045 mV`.

import { commonest } from "../../../base/lists.js";
import { millivoltsPer, secondsPer } from "../../units.js";
import { share } from "../dialect.js";
import { innerLines, linesIn, type Text } from "../lines.js";

export const CELL_UNIT = "[munµμ]?[vV]|[munµμ]?s|sec|bpm|BPM|mmHg|%|°C";
/** A number's last digit, its exponent and its unit. The unit ends the cell. */
const QUANTITY = new RegExp(
  String.raw`(\d)(?:[eE]([-+]?\d{1,3}))?[ \u00a0\u202f]?(${CELL_UNIT})(?=$|[\s,;|"'])`,
  "g",
);
const SAMPLE_LINES = 200;

/** Each kind of quantity is given in its commonest unit, as instruments change range as they go. */
function converter(units: readonly string[]): (unit: string) => [unit: string, power: number] {
  const known = new Map<string, [string, number]>();
  const convert = (unit: string): [string, number] => {
    const sizeOf = [millivoltsPer, secondsPer].find((size) => size(unit));
    const usual = (sizeOf && commonest(units.filter((other) => sizeOf(other)))) ?? unit;
    return [usual, Math.round(Math.log10(Number(sizeOf?.(unit)) / Number(sizeOf?.(usual)))) || 0];
  };
  return (unit) => {
    const found = known.get(unit) ?? convert(unit);
    known.set(unit, found);
    return found;
  };
}

/** `undefined` unless most rows have such cells. */
export function withoutUnits(text: Text, head: readonly string[]): Text | undefined {
  const hasUnits = (line: string): boolean => line.search(QUANTITY) >= 0;
  const rows = innerLines(
    head.filter((line) => /\d/.test(line)),
    SAMPLE_LINES,
  ).map((line) => line.slice(0, 1000));
  if (rows.length < 3 || share(rows, hasUnits) < 0.5) return undefined;
  // A line above the rows, such as `Interval: 4 ms`, keeps its unit.
  const isRow = (line: string): boolean => /^[\s"'+−.-]*\d/.test(line) && hasUnits(line);
  const first = head.findIndex(share(rows, isRow) > 0.5 ? isRow : hasUnits);
  const convert = converter(
    rows.flatMap((line) => [...line.matchAll(QUANTITY)].map((parts) => parts[3])),
  );
  // An exponent converts a number without knowing its decimal mark.
  const bare = (_: string, digit: string, exponent = "0", unit = ""): string => {
    const power = Number(exponent) + convert(unit)[1];
    return power === 0 ? digit : `${digit}e${power}`;
  };
  return {
    name: text.name,
    rowsWithUnits: rows.map((line) =>
      line.replace(QUANTITY, (_, digit, __, unit) => digit + convert(unit)[0]),
    ),
    *blocks() {
      let above = first;
      for (const block of text.blocks()) {
        const kept = above > 0 ? linesIn(block).slice(0, above) : [];
        const end = kept.reduce((sum, line) => sum + line.length + 1, 0);
        above -= kept.length;
        yield block.slice(0, end) + block.slice(end).replace(QUANTITY, bare);
      }
    },
  };
}
