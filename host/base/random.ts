export const DEFAULT_SEED = 1;

/** A seeded generator (Doty-Humphrey's sfc32). The same seeds give the same numbers everywhere. */
export class Random {
  private a = 0x9e3779b9 | 0;
  private b: number;
  private c: number;
  private counter = 1;

  /** `stream` tells apart the independent generators that one seed feeds. */
  constructor(seed: number, stream = 0) {
    this.b = seed | 0;
    this.c = stream | 0;
    for (let round = 0; round < 16; round++) this.int32();
  }

  int32(): number {
    const result = (this.a + this.b + this.counter++) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }

  uniform(least = 0, greatest = 1): number {
    return least + ((greatest - least) * (this.int32() >>> 0)) / 2 ** 32;
  }

  /** As likely in each octave of the range as in any other. */
  logUniform(least: number, greatest: number): number {
    return least * (greatest / least) ** this.uniform();
  }

  pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.uniform(0, choices.length))];
  }

  /** Zero mean, unit variance. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}
