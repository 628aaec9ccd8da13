// A request's parameters. There is no way to read one without saying what it may be.

export class BadRequest extends Error {}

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

  choice<Name extends string>(name: string, choices: readonly Name[]): Name {
    const chosen = choices.find((choice) => choice === this.parameters.get(name));
    if (chosen !== undefined) return chosen;
    throw new BadRequest(`${name} must be one of ${choices.join(", ")}`);
  }
}
