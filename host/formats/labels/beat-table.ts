// Reads a table of beats such as `beats.csv`: a column `time_s`, and optionally one `label`.

import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { readText } from "../../base/text.js";
import { SYMBOLS } from "../wfdb/annotations.js";
import type { Mark } from "./mark.js";

const MAX_FILE_BYTES = 1 << 28;

export function readBeatTable(source: ByteSource): Mark[] {
  const lines = readText(source, MAX_FILE_BYTES).split(/\r\n?|\n/);
  const headingsAt = lines.findIndex((line) => /\btime_s\b/i.test(line));
  const separator = /[,;\t]/.exec(lines[headingsAt] ?? "")?.[0] ?? ";";
  const cellsOf = (line: string): string[] =>
    line.split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"));
  const headings = cellsOf(lines[headingsAt] ?? "").map((heading) => heading.toLowerCase());
  const [timeColumn, labelColumn] = ["time_s", "label"].map((name) => headings.indexOf(name));
  if (timeColumn < 0) throw new InputError(source.name, "there is no column headed time_s");

  const marks = lines.flatMap((line, at): Mark[] => {
    const cells = cellsOf(line);
    if (at <= headingsAt || line.startsWith("# ") || cells.every((cell) => cell === "")) return [];
    const time = cells[timeColumn] ?? "";
    const seconds = time === "" ? Number.NaN : Number(time.replace(",", "."));
    const symbol = cells[labelColumn] || "N";
    if (!Number.isFinite(seconds))
      throw new InputError(source.name, `"${time}" is not a time in seconds`, at + 1);
    if (symbol.length > 1 || !SYMBOLS.includes(symbol))
      throw new InputError(source.name, `"${symbol}" is not a WFDB code such as N or V`, at + 1);
    return [{ seconds, symbol }];
  });
  return marks.sort((a, b) => a.seconds - b.seconds);
}
