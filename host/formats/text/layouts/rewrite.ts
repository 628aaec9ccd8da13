// Writes out the runs of a layout with a row for each sample.

import { InputError } from "../../../base/errors.js";
import { spread } from "../../../base/lists.js";
import { MAX_CHANNELS, MAX_ROW_CHARACTERS } from "../../limits.js";
import type { Warn } from "../../signal-file.js";
import { isComment } from "../cells.js";
import { isStamp } from "../clock.js";
import { numberedLines, type Text, textOfLines } from "../lines.js";
import { cellsAlong, type Layout, LONG_RUN, numberOf, numbersOf, type Parts } from "./runs.js";
import { areSimultaneous, isRising, stepsOf } from "./succession.js";

interface Row extends Parts {
  readonly number: number;
}

const TELLING_STAMPS = 12;
const MAX_SETTING_CHARACTERS = 400;

export function holdsSamples(line: string): boolean {
  return /\d/.test(line) && !isComment(line.slice(0, MAX_SETTING_CHARACTERS));
}

function* rowsOf(text: Text, layout: Layout): Generator<Row> {
  for (const [line, number] of numberedLines(text)) {
    if (number > layout.above.length && holdsSamples(line) && !layout.above.includes(line))
      yield { ...layout.partsOf(line), number };
  }
}

/** The lines above, and the first row's other cells under their headings, as comments. */
function settingsOf({ above, otherNames }: Layout, { others }: Parts): string[] {
  return [...above, ...otherNames.map((name, at) => `${name}: ${others[at] ?? ""}`)].map(
    (line) => `# ${line.slice(0, MAX_SETTING_CHARACTERS)}`,
  );
}

function headingOf(names: readonly string[]): string[] {
  return names.map((name, at) =>
    /^([([]|$)/.test(name) ? `signal ${at + 1} ${name}`.trim() : name,
  );
}

/** The cells of several runs, row by row, until all have ended. */
function* sideBySide(runs: readonly Iterator<string>[]): Generator<string> {
  for (;;) {
    const cells = runs.map((run) => run.next());
    if (cells.every(({ done }) => done)) return;
    yield cells.map(({ value }) => value ?? "NaN").join("\t");
  }
}

/** The rows follow one another. Each sample keeps its packet's stamps. */
export function asPackets(text: Text, layout: Layout, first: readonly Parts[]): Text {
  const [opening] = rowsOf(text, layout);
  const stamps = [...first[0].others.keys()].flatMap((at) => {
    const cells = first.map(({ others }) => others[at] ?? "");
    const values = cells.map(numberOf);
    const name = layout.otherNames[at] ?? "";
    // Jitter and late packets hardly show among stamps that are far apart.
    const goesUp = isRising(spread(values, TELLING_STAMPS));
    if (!isStamp(cells[0]) && !goesUp && !/time/i.test(name)) return [];
    // A small number that counts the packets would pass for seconds, once they are unrolled.
    const isCount =
      !/time|sec|\bt\b|\bs\b/i.test(name) &&
      values[0] < 1e9 &&
      stepsOf(values).filter((step) => step === 1).length > values.length / 2;
    return [{ at, name: isCount ? "index" : name || "time" }];
  });
  return textOfLines(text.name, function* () {
    yield* settingsOf(layout, opening ?? first[0]);
    yield [...stamps.map(({ name }) => name), ...headingOf(layout.runNames)].join("\t");
    for (const { others, runs, number } of rowsOf(text, layout)) {
      const stamp = stamps.map(({ at }) => `${others[at] ?? ""}\t`).join("");
      for (const cells of sideBySide(runs.map((run) => cellsAlong(text.name, run, number))))
        yield stamp + cells;
    }
  });
}

/** Each row is a whole signal, and all are held. One that goes with none of the first is another recording. */
export function asLeads(text: Text, layout: Layout, warn: Warn): Text {
  const rows: Row[] = [];
  let characters = 0;
  for (const row of rowsOf(text, layout)) {
    characters += row.runs.reduce((sum, run) => sum + run.length, 0);
    if (rows.push(row) > MAX_CHANNELS || characters > MAX_ROW_CHARACTERS) {
      const limit = `the limit of ${MAX_CHANNELS} such rows, or ${MAX_ROW_CHARACTERS} characters`;
      throw new InputError(text.name, `its samples run along its rows, and it is over ${limit}`);
    }
  }
  const long = rows.filter(({ runs }) => runs[0].split("\t", LONG_RUN).length === LONG_RUN);
  const labels = long.map(({ others }) =>
    others
      .filter((cell) => /^\p{L}/u.test(cell))
      .join(" ")
      .replace(/[:=]$/, ""),
  );
  const areNamed =
    labels.every(Boolean) &&
    new Set(labels).size === labels.length &&
    layout.otherNames.length <= 2;
  const heads = long.map(({ runs }) => numbersOf(runs[0]));
  const main = heads.find((head) => !isRising(head));
  const kept = [...long.keys()].filter(
    (at) =>
      areNamed ||
      !main ||
      heads[at] === main ||
      isRising(heads[at]) ||
      areSimultaneous(main, heads[at]),
  );
  if (kept.length < long.length)
    warn(
      `${text.name}: left out ${long.length - kept.length} row(s) that seem to be other recordings than the first`,
    );
  const names = kept.flatMap((at) =>
    layout.runNames.map((name) => (areNamed ? labels[at] : kept.length > 1 ? "" : name)),
  );
  // Settings may follow the samples too.
  const below = rows
    .filter((row) => !long.includes(row))
    .map(({ others, runs }) => [...others, ...runs].join(","));
  return textOfLines(text.name, function* () {
    yield* settingsOf({ ...layout, above: [...layout.above, ...below] }, long[0] ?? rows[0]);
    yield headingOf(names).join("\t");
    yield* sideBySide(
      kept.flatMap((at) => long[at].runs.map((run) => cellsAlong(text.name, run, long[at].number))),
    );
  });
}
