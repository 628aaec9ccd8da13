// Lines of `name:value`, as sketches print them for a serial plotter.

import { InputError } from "../../../base/errors.js";
import { countEach, greatest } from "../../../base/lists.js";
import { checkChannelCount } from "../../limits.js";
import type { Warn } from "../../signal-file.js";
import { isComment, isLeadOff, parseNumber } from "../cells.js";
import { share } from "../dialect.js";
import { innerLines, numberedLines, type Text, textOfLines } from "../lines.js";
import { CELL_UNIT } from "./quantities.js";

const CLOCK = String.raw`(?:\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d:\d\d(?:[.,]\d+)?Z?`;
const NUMBER = String.raw`[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
/** A terminal's stamp, as in `10:00:00.123 -> `, or a bare time before the first name. */
const STAMP = new RegExp(String.raw`^\[?(${CLOCK}|\d+(?:\.\d+)?)\]?(?: ->|[,;\s])`);
const VALUE = String.raw`${CLOCK}|${NUMBER}(?: ?(?:${CELL_UNIT})(?![\p{L}\d]| ?[:=]))?|[^\s,;|:=]*(?: off!?)?`;
const PAIR = new RegExp(
  String.raw`[\s,;|>]{0,40}(\p{L}[^:=,;|\t]{0,40})[:=] {0,40}(${VALUE})(?=$|[\s,;|])`,
  "uy",
);
const STAMP_NAME = "time of line";
const SAMPLE_LINES = 600;
const MAX_LINE_CHARACTERS = 4096;
/** A name that comes less often, such as a rate at each beat, is no signal. */
const LEAST_SHARE = 0.4;

/** `undefined` for a line that holds anything else. */
function pairsOf(line: string): Map<string, string> | undefined {
  if (line.length > MAX_LINE_CHARACTERS) return undefined;
  const pairs = new Map<string, string>();
  const stamp = STAMP.exec(line);
  if (stamp) pairs.set(STAMP_NAME, stamp[1]);
  let end = stamp?.[0].length ?? 0;
  PAIR.lastIndex = end;
  for (let pair = PAIR.exec(line); pair; pair = PAIR.exec(line)) {
    pairs.set(pair[1].trim(), pair[2]);
    end = PAIR.lastIndex;
  }
  const rest = line.slice(end);
  // The Arduino monitor stamps a bare value too.
  if (stamp?.[0].endsWith(">") && pairs.size === 1) return pairs.set("", rest.trim());
  return pairs.size > (stamp ? 1 : 0) && !/[^\s,;|]/.test(rest) ? pairs : undefined;
}

function isValue(value: string): boolean {
  return /^[-+]?\.?\d/.test(value) || parseNumber(value, ".") !== undefined;
}

/** A row is whole when one of its names comes again, so it may be spread over several lines. */
function* rowsOf(text: Text, names: readonly string[], warn: Warn): Generator<string> {
  const signals = names.filter((name) => name !== STAMP_NAME);
  let row = new Map<string, string>();
  let hasBegun = false;
  let strayLine: number | undefined;
  const take = (): string => {
    const cells = names.map((name) => row.get(name) || "NaN");
    row = new Map();
    return cells.join("\t");
  };
  for (const [line, number] of numberedLines(text)) {
    const pairs = pairsOf(line);
    const isOff = isLeadOff(pairs?.get("") ?? line);
    const given = signals.filter((name) => pairs?.has(name));
    if (given.length === 0 && !isOff) {
      if (!hasBegun) yield `# ${line}`;
      else if (!pairs && line.trim() !== "" && !isComment(line)) strayLine ??= number;
      continue;
    }
    if (!hasBegun) yield names.map((name) => name || "signal 1").join("\t");
    hasBegun = true;
    if (row.size > 0 && (isOff || given.some((name) => row.has(name)))) yield take();
    for (const [name, value] of pairs ?? []) {
      if (names.includes(name) && !isValue(value))
        throw new InputError(text.name, `"${value.slice(0, 40)}" is not a number`, number);
      if (!row.has(name)) row.set(name, value);
    }
    if (isOff) yield take();
  }
  if (row.size > 0) yield take();
  if (strayLine)
    warn(`${text.name}: skipped lines that are not name:value, from line ${strayLine} on`);
}

/** `undefined` unless most lines are such. */
export function fromLabelled(text: Text, head: readonly string[], warn: Warn): Text | undefined {
  const lines = innerLines(
    head.filter((line) => /\d/.test(line)),
    SAMPLE_LINES,
  );
  if (share(lines, (line) => /\p{L}.?.?[:=]|->/u.test(line)) < 0.8) return undefined;
  const all = lines.map(pairsOf);
  const counts = countEach(
    all.flatMap((pairs) =>
      [...(pairs ?? [])].flatMap(([name, value]) => (isValue(value) ? [name] : [])),
    ),
  );
  const signals = [...counts].filter(([name]) => name !== STAMP_NAME);
  const most = greatest(signals, ([, count]) => count)?.[1] ?? 0;
  if (share(all, Boolean) < 0.8 || most < 3) return undefined;
  checkChannelCount(text.name, counts.size);
  // In the order of the file's first lines, wherever the sample of lines began.
  const opening = head.slice(0, SAMPLE_LINES).flatMap((line) => [...(pairsOf(line)?.keys() ?? [])]);
  const names = [...new Set([...opening, ...counts.keys()])].filter(
    (name) => (counts.get(name) ?? 0) >= LEAST_SHARE * most,
  );
  return textOfLines(text.name, () => rowsOf(text, names, warn));
}
