// The options of every command that takes a recording. Their values are an `OpenOptions`.

import { type Command, InvalidArgumentError } from "commander";
import { wholeNumber } from "./numbers.js";

function leadList(text: string): string[] {
  const leads = text.split(",").map((lead) => lead.trim());
  if (leads.includes(""))
    throw new InvalidArgumentError("Expected names or numbers, such as II,V5 or 1,2.");
  return leads;
}

export function addInputOptions(command: Command): void {
  command
    .option(
      "--leads <list>",
      "names or numbers from 1 (default: the first three ECG leads)",
      leadList,
    )
    .option(
      "--seed <n>",
      "seeds the converters' noise and the virtual patient",
      wholeNumber(0, 2 ** 32 - 1),
    );
}
