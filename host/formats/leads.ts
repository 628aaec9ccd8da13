import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { InputError, UsageError } from "../errors.js";

/** The indexes of the channels that `wanted` names, or of the first three. */
export function chooseLeads(
  file: string,
  names: readonly string[],
  wanted?: readonly string[],
): number[] {
  if (!wanted) return names.slice(0, MAX_LEADS).map((_, index) => index);
  if (wanted.length > MAX_LEADS) throw new UsageError(`--leads takes at most ${MAX_LEADS} leads`);
  return wanted.map((lead) => {
    const byName = names.findIndex((name) => name.toLowerCase() === lead.toLowerCase());
    const index = byName >= 0 ? byName : Number(lead) - 1;
    if (names[index] !== undefined) return index;
    throw new InputError(file, `there is no lead "${lead}"; the file has ${names.join(", ")}`);
  });
}
