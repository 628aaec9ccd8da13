// Finds the signals among the variables of a MATLAB file.

import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { greatest } from "../../base/lists.js";
import { isEcgName, namesOtherSignal, TWELVE_LEADS } from "../leads.js";
import { checkChannelCount } from "../limits.js";
import type { SignalFile, Warn } from "../signal-file.js";
import { fileOfTraces, type Trace } from "../traces.js";
import { level4Variables } from "./level-4.js";
import { level5Variables } from "./level-5.js";
import { statedLabels, statedRate, statedUnits } from "./settings.js";
import type { Matrix, Variable } from "./variable.js";

/** A row or a column of a matrix, whichever is the longer. */
interface Line {
  readonly length: number;
  read(first: number, count: number): Float64Array;
}

/** A shorter array is a setting or a list of marks. */
const LEAST_SAMPLES = 100;
/** So many samples show what a line is. */
const HEAD_SAMPLES = 4096;
/** Leads that were filtered one by one still add up to within this part of their power. */
const EINTHOVEN_ERROR = 0.05;
/** A time that steps by more than this is in milliseconds, and one that steps by 1 is an index. */
const LONGEST_STEP_SECONDS = 0.1;
const LISTED_VARIABLES = 20;

function lengthOf({ rows, columns }: Matrix): number {
  return Math.max(rows, columns);
}

function linesOf(file: string, { rows, columns, read }: Matrix): Line[] {
  checkChannelCount(file, Math.min(rows, columns));
  return Array.from({ length: Math.min(rows, columns) }, (_, line) => ({
    length: Math.max(rows, columns),
    read: (first, count) =>
      rows >= columns ? read(line * rows + first, count) : read(first * rows + line, count, rows),
  }));
}

function headOf(line: Line): Float64Array {
  return line.read(0, Math.min(line.length, HEAD_SAMPLES));
}

/** A time, an index, or the places of beats. */
function rises(line: Line): boolean {
  const head = line.read(0, LEAST_SAMPLES);
  return head.every((value, at) => at === 0 || value > head[at - 1]);
}

function rateOfTimes(times: Line): number | undefined {
  const [[first], [last]] = [times.read(0, 1), times.read(times.length - 1, 1)];
  const step = (last - first) / (times.length - 1);
  if (step === 1 || !(step > 0)) return undefined;
  return Number(((step > LONGEST_STEP_SECONDS ? 1000 : 1) / step).toPrecision(6));
}

/** Twelve leads are in the usual order if III, aVR and aVL are the sums of I and II that they should be. */
function isStandardOrder(lines: readonly Line[]): boolean {
  if (lines.length !== TWELVE_LEADS.length) return false;
  const [one, two, three, right, left] = lines
    .slice(0, 5)
    .map(headOf)
    .map((head) => head.subarray(1).map((value, at) => value - head[at]));
  let [power, error] = [0, 0];
  for (const [at, i] of one.entries()) {
    const ii = two[at];
    power += i ** 2 + ii ** 2;
    error +=
      (three[at] - ii + i) ** 2 + (right[at] + (i + ii) / 2) ** 2 + (left[at] - i + ii / 2) ** 2;
  }
  return error < EINTHOVEN_ERROR * power;
}

function noSignal(file: string, variables: readonly Variable[]): InputError {
  const names = variables
    .slice(0, LISTED_VARIABLES)
    .map((found) =>
      "rows" in found ? `${found.name} (${found.rows}×${found.columns})` : found.name,
    );
  const cause = `it holds no real vector or matrix of ${LEAST_SAMPLES} samples or more`;
  const seen = names.length > 0 ? `, only ${names.join(", ")}` : "";
  return new InputError(file, `${cause}${seen}; tables and objects are not read`);
}

/** The longest array that is named as an ECG or, failing any, as no other signal. */
function mainOf(signals: readonly Matrix[]): Matrix | null {
  const named = signals.filter(
    ({ name }) => isEcgName(name) || isEcgName(name.replace(/^.*\./, "")),
  );
  const unknown = signals.filter(({ name }) => !namesOtherSignal(name));
  return greatest([named, unknown].find(({ length }) => length > 0) ?? signals, lengthOf);
}

export function openMatlab(source: ByteSource, warn: Warn): SignalFile {
  const file = source.name;
  const variables = level5Variables(source) ?? level4Variables(source);
  const matrices = variables.filter(
    (found): found is Matrix => "rows" in found && lengthOf(found) >= LEAST_SAMPLES,
  );
  checkChannelCount(file, matrices.length);
  const arrays = matrices.map((matrix) => {
    const lines = linesOf(file, matrix);
    const times = lines.slice(0, 1).filter(rises);
    return { matrix, lines, times };
  });
  const signals = arrays.filter(({ lines, times }) => lines.length > times.length);
  const main = mainOf(signals.map(({ matrix }) => matrix));
  if (!main) throw noSignal(file, variables);
  const timedHz = arrays
    .flatMap(({ times }) =>
      times.filter(({ length }) => length === lengthOf(main)).map(rateOfTimes),
    )
    .find(Boolean);
  const statedHz = statedRate(variables, main.name, false);
  if (timedHz && !statedHz)
    warn(`${file}: took ${timedHz} Hz from its times (if wrong, give --rate)`);

  const traces = signals.flatMap(({ matrix, lines, times }): Trace[] => {
    const { name } = matrix;
    const isBeside = lengthOf(matrix) === lengthOf(main);
    const leads = lines.slice(times.length);
    const leaf = name.replace(/^.*\./, "");
    const labels =
      matrix !== main
        ? []
        : (statedLabels(variables, name, lines.length)?.slice(times.length) ??
          statedLabels(variables, name, leads.length) ??
          (isStandardOrder(leads) ? TWELVE_LEADS : []));
    const units = isBeside ? statedUnits(variables, name, leads.length) : [];
    const rateHz = isBeside ? (statedHz ?? timedHz) : statedRate(variables, name, true);
    return leads.map(({ length, read }, at) => {
      const own = leads.length > 1 ? `${name} ${at + 1}` : name;
      const label = labels[at];
      return {
        name: label && labels.indexOf(label) === at ? label : own,
        aliases: [own, leaf],
        unit: units[at] ?? "",
        isEcg: isBeside ? (!label && isEcgName(leaf)) || undefined : false,
        rateHz,
        startSeconds: 0,
        length,
        read: (first, count) => new Float32Array(read(first, count)),
      };
    });
  });
  return fileOfTraces({ name: file }, traces, warn);
}
