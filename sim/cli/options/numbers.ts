import { InvalidArgumentError } from "commander";

/** A parser for an option that takes a whole number in a range. */
export function wholeNumber(least: number, greatest = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= greatest)
      return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${greatest}.`);
  };
}
