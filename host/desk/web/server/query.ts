// A request's parameters. There is no way to read one without saying what it may be.

export class BadRequest extends Error {
  readonly status: number = 400;
}

/** The request was made from a state that no longer holds. */
export class Conflict extends BadRequest {
  override readonly status = 409;
}

export class Query {
  private readonly parameters: URLSearchParams;

  constructor(search: string) {
    this.parameters = new URLSearchParams(search);
  }

  wholeNumber(name: string, least: number, greatest: number): number {
    const text = this.parameters.get(name) ?? "";
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= greatest)
      return Number(text);
    throw new BadRequest(`${name} must be a whole number from ${least} to ${greatest}`);
  }

  /** Separated by commas. */
  wholeNumbers(name: string, greatest: number, maxCount: number): number[] {
    const text = this.parameters.get(name) ?? "";
    const numbers = /^\d+(,\d+)*$/.test(text) ? text.split(",").map(Number) : [Infinity];
    if (numbers.length <= maxCount && numbers.every((number) => number <= greatest)) return numbers;
    throw new BadRequest(`${name} must be 1 to ${maxCount} whole numbers of at most ${greatest}`);
  }

  choice<Name extends string>(name: string, choices: readonly Name[]): Name {
    const chosen = choices.find((choice) => choice === this.parameters.get(name));
    if (chosen !== undefined) return chosen;
    throw new BadRequest(`${name} must be one of ${choices.join(", ")}`);
  }
}
