// What a MATLAB file's small variables say of a signal: its rate, its unit and its leads' names.

import { namesOtherSignal } from "../leads.js";
import { millivoltsPer, secondsPer } from "../units.js";
import type { Matrix, Texts, Variable } from "./variable.js";

/** These match a name's last part, in lower case and with no `_` or `ecg`. */
const RATE =
  /^(fs|sf|sr|sfreq|srate|fsamp(le)?|hz|rate|freq(uency)?|s(amp(le?|ling|les)?)?(rate|freq(uency)?|fs))(hz)?$/;
const INTERVAL = /^(dt|ts|isi|(sampl(e|ing))?(interval|period))$/;
const INTERVAL_UNIT = /^(isi|interval|time)units?$/;
const UNIT = /^(y|sig(nal)?)?units?$/;
const LABELS =
  /^(leads?|chan(nel)?s?|(lead|chan(nel)?|ch|sig(nal)?)?(name|label|title)s|(lead|chan(nel)?|ch|sig(nal)?)(name|label)|label)$/;

function leafOf(name: string): string {
  return name.replace(/^.*\./, "").toLowerCase();
}

function keyOf({ name }: Variable): string {
  return leafOf(name).replace(/_|e[ck]g/g, "");
}

/** Those that share most of the signal's path come first: `ecg.fs` before `resp.fs`. */
function nearestFirst<T extends Variable>(variables: readonly T[], signal: string): T[] {
  const kinship = ({ name }: Variable): number => {
    const parent = name.replace(/[^.]*$/, "");
    if (!signal.startsWith(parent)) return namesOtherSignal(parent) ? -2 : -1;
    return parent.length + (/e[ck]g/.test(leafOf(name)) ? 0.5 : 0);
  };
  return variables.toSorted((a, b) => kinship(b) - kinship(a));
}

function textsFor(
  variables: readonly Variable[],
  signal: string,
  key: RegExp,
): (readonly string[])[] {
  const named = variables.filter(
    (found): found is Texts => "texts" in found && key.test(keyOf(found)),
  );
  return nearestFirst(named, signal).map(({ texts }) => texts);
}

/** `isOwn` takes only a variable that names the signal, as `fs_ppg` or `ppg.fs` does. */
export function statedRate(
  variables: readonly Variable[],
  signal: string,
  isOwn: boolean,
): number | undefined {
  const leaf = leafOf(signal).replaceAll("_", "");
  const parent = signal.replace(/[^.]*$/, "");
  const scalars = nearestFirst(variables, signal).filter(
    (found): found is Matrix => "rows" in found && found.rows * found.columns === 1,
  );
  const named = scalars.filter((found) => keyOf(found).includes(leaf));
  const others = scalars.filter(({ name }) => !isOwn || (parent !== "" && name.startsWith(parent)));
  const rate =
    named.find((found) => RATE.test(keyOf(found).replace(leaf, ""))) ??
    others.find((found) => RATE.test(keyOf(found)));
  const interval = others.find((found) => INTERVAL.test(keyOf(found)));
  const unitSeconds = secondsPer(textsFor(variables, signal, INTERVAL_UNIT)[0]?.[0] ?? "") ?? 1;
  const rateHz = rate?.read(0, 1)[0] ?? 1 / (Number(interval?.read(0, 1)[0]) * unitSeconds);
  return rateHz > 0 && rateHz < Infinity ? Number(rateHz.toPrecision(7)) : undefined;
}

/** A name for each of `count` channels, if the file lists just so many. */
export function statedLabels(
  variables: readonly Variable[],
  signal: string,
  count: number,
): readonly string[] | undefined {
  return textsFor(variables, signal, LABELS).find((texts) => texts.length === count);
}

/** A unit for each of `count` channels, from a list, from one for all, or from a name such as `ecg_mV`. */
export function statedUnits(
  variables: readonly Variable[],
  signal: string,
  count: number,
): readonly string[] {
  const lists = textsFor(variables, signal, UNIT);
  const suffix = /_([mu]v)$/i.exec(signal)?.[1] ?? "";
  const common = lists.find((texts) => texts.length === 1 && millivoltsPer(texts[0]))?.[0];
  return (
    lists.find((texts) => texts.length === count) ?? new Array<string>(count).fill(common ?? suffix)
  );
}
