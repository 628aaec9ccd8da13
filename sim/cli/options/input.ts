// The options of every command that takes a recording. Their values are an `OpenOptions`.

import { type Command, InvalidArgumentError } from "commander";
import { MAX_RATE_HZ } from "../../../host/formats/limits.js";
import { MILLIVOLTS_PER, millivoltsPer, type VoltageUnit } from "../../../host/formats/units.js";
import { wholeNumber } from "./numbers.js";

function leadList(text: string): string[] {
  const leads = text.split(",").map((lead) => lead.trim());
  if (leads.includes(""))
    throw new InvalidArgumentError("Expected names or numbers, such as II,V5 or 1,2.");
  return leads;
}

function rate(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) > 0 && Number(text) <= MAX_RATE_HZ)
    return Number(text);
  throw new InvalidArgumentError(`Expected a rate in Hz up to ${MAX_RATE_HZ}, such as 512.508.`);
}

function unit(text: string): VoltageUnit {
  const units = Object.keys(MILLIVOLTS_PER) as VoltageUnit[];
  const found = units.find((name) => MILLIVOLTS_PER[name] === millivoltsPer(text));
  if (found) return found;
  throw new InvalidArgumentError(`Expected one of ${units.join(", ")}.`);
}

export function addInputOptions(command: Command): void {
  command
    .option(
      "--leads <list>",
      "names or numbers from 1 (default: the first three ECG leads)",
      leadList,
    )
    .option("--rate <hz>", "the sampling rate, for a file that states none or a wrong one", rate)
    .option("--unit <unit>", "uV, mV or V, for a file that states none or a wrong one", unit)
    .option(
      "--overlay",
      "lay modelled pulses over the beats that the record's .atr labels call paced",
    )
    .option(
      "--seed <n>",
      "seeds the converters' noise and the virtual patient",
      wholeNumber(0, 2 ** 32 - 1),
    );
}
