// Small streaming filters in floating point. Each starts from rest.

export interface Filter {
  /** Takes the next sample and gives the next output. */
  push(sample: number): number;
}

/** The latest samples of a signal. */
export class History {
  private readonly ring: Float64Array;
  private readonly mask: number;
  private newest = 0;

  /** Keeps the ages from 0 to `oldestAge`. */
  constructor(oldestAge: number) {
    this.ring = new Float64Array(2 ** Math.ceil(Math.log2(oldestAge + 1)));
    this.mask = this.ring.length - 1;
  }

  add(sample: number): void {
    this.newest = (this.newest + 1) & this.mask;
    this.ring[this.newest] = sample;
  }

  /** The sample `age` before the latest. */
  at(age: number): number {
    return this.ring[(this.newest - age) & this.mask];
  }

  /** The largest magnitude from `youngest` to `oldest`. */
  largest(youngest: number, oldest: number): number {
    let largest = 0;
    for (let age = youngest; age <= oldest; age++)
      largest = Math.max(largest, Math.abs(this.at(age)));
    return largest;
  }
}

/** It delays by `(length − 1) / 2` samples. */
export class MovingAverage implements Filter {
  private readonly history: History;
  private sum = 0;

  constructor(private readonly length: number) {
    this.history = new History(length);
  }

  push(sample: number): number {
    this.history.add(sample);
    this.sum += sample - this.history.at(this.length);
    return this.sum / this.length;
  }
}

/** A second-order Butterworth section, by the bilinear transform. */
export class Butterworth implements Filter {
  private readonly b0: number;
  private readonly b1: number;
  private readonly a1: number;
  private readonly a2: number;
  private first = 0;
  private second = 0;

  constructor(kind: "low-pass" | "high-pass", cornerHz: number, rateHz: number) {
    const warped = Math.tan((Math.PI * cornerHz) / rateHz);
    const scale = 1 / (1 + Math.SQRT2 * warped + warped ** 2);
    this.b0 = kind === "low-pass" ? warped ** 2 * scale : scale;
    this.b1 = kind === "low-pass" ? 2 * this.b0 : -2 * this.b0;
    this.a1 = 2 * (warped ** 2 - 1) * scale;
    this.a2 = (1 - Math.SQRT2 * warped + warped ** 2) * scale;
  }

  push(sample: number): number {
    const output = this.b0 * sample + this.first;
    this.first = this.b1 * sample - this.a1 * output + this.second;
    this.second = this.b0 * sample - this.a2 * output;
    return output;
  }
}

/** A Butterworth high-pass and low-pass in series. */
export class BandPass implements Filter {
  private readonly highPass: Butterworth;
  private readonly lowPass: Butterworth;

  constructor(lowHz: number, highHz: number, rateHz: number) {
    this.highPass = new Butterworth("high-pass", lowHz, rateHz);
    this.lowPass = new Butterworth("low-pass", highHz, rateHz);
  }

  push(sample: number): number {
    return this.lowPass.push(this.highPass.push(sample));
  }
}

/** Runs a filter forwards and then backwards, block by block, so that only a plain delay is left. */
export class ZeroPhase implements Filter {
  readonly delay: number;
  private readonly forwards: Filter;
  private readonly history: History;
  private readonly block: Float64Array;
  private at = 0;

  /** The filter's response must have died away after `settleSamples`. */
  constructor(
    private readonly createFilter: () => Filter,
    settleSamples: number,
  ) {
    this.delay = 2 * settleSamples;
    this.forwards = createFilter();
    this.history = new History(this.delay);
    this.block = new Float64Array(settleSamples);
  }

  push(sample: number): number {
    const { block, history, delay } = this;
    history.add(this.forwards.push(sample));
    if (this.at === block.length) {
      const backwards = this.createFilter();
      for (let age = 0; age <= delay; age++) {
        const output = backwards.push(history.at(age));
        if (delay - age < block.length) block[delay - age] = output;
      }
      this.at = 0;
    }
    return block[this.at++];
  }
}
