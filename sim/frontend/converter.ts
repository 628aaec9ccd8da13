// One virtual ADC: band-limited resampling, transients, noise, quantisation and saturation.

import {
  FAST_COUNTS_PER_MV,
  FAST_MAX,
  FAST_RATE_HZ,
  SLOW_COUNTS_PER_MV,
  SLOW_MAX,
  SLOW_RATE_HZ,
} from "../../assembly/contract/signal.js";
import { Random } from "../../host/base/random.js";
import type { Transient } from "../patient/stimulus.js";
import type { InputWindow } from "./input-window.js";
import {
  FAST_RESPONSE,
  fastResponseTo,
  type Response,
  SLOW_RESPONSE,
  slowResponseTo,
} from "./response.js";
import { TransientPainter } from "./transient.js";

export interface ConverterModel {
  readonly rateHz: number;
  readonly countsPerMv: number;
  readonly maxCount: number;
  /** RMS, before rounding. */
  readonly noiseMv: number;
  readonly response: Response;
  responseTo(inputRateHz: number): Response;
}

export const SLOW_CONVERTER: ConverterModel = {
  rateHz: SLOW_RATE_HZ,
  countsPerMv: SLOW_COUNTS_PER_MV,
  maxCount: SLOW_MAX,
  noiseMv: 0.001,
  response: SLOW_RESPONSE,
  responseTo: slowResponseTo,
};

export const FAST_CONVERTER: ConverterModel = {
  rateHz: FAST_RATE_HZ,
  countsPerMv: FAST_COUNTS_PER_MV,
  maxCount: FAST_MAX,
  // An ADS1298 at 8 kHz and a gain of 2, by its data sheet.
  noiseMv: 0.0065,
  response: FAST_RESPONSE,
  responseTo: fastResponseTo,
};

/** The exports of `kernel/adc.ts`. */
interface Kernel {
  readonly memory: WebAssembly.Memory;
  resample(
    input: number,
    table: number,
    taps: number,
    phases: number,
    first: number,
    step: number,
    count: number,
    out: number,
  ): void;
  digitise(
    source: number,
    count: number,
    countsPerMv: number,
    noiseCounts: number,
    limit: number,
    generator: number,
    out: number,
    stride: number,
  ): void;
}

/** Positions between two input samples. The nearest is off by under 1 µV on the steepest QRS. */
const PHASES = 1024;
/** The kernel works in fours, and may run this far past the end of a block. */
const SPARE_FRAMES = 4;
const PAGE_BYTES = 65_536;

interface Filter {
  readonly taps: number;
  readonly phases: number;
  /** The first tap lies this many samples before the output's own. */
  readonly lead: number;
  readonly table: Float32Array;
}

const filters = new Map<string, Filter>();

function designFilter(model: ConverterModel, inputRateHz: number): Filter {
  const response = model.responseTo(inputRateHz);
  const taps = 8 * Math.ceil((response.halfSeconds * inputRateHz) / 4 + 1e-9);
  const phases = Math.ceil(PHASES * Math.min(1, model.rateHz / inputRateHz));
  const lead = taps / 2 - 1;
  const table = new Float32Array((phases + 1) * taps);
  const row = new Float64Array(taps);
  for (let phase = 0; phase <= phases; phase++) {
    let sum = 0;
    for (let tap = 0; tap < taps; tap++) {
      row[tap] = response.at((lead + phase / phases - tap) / inputRateHz);
      sum += row[tap];
    }
    for (let tap = 0; tap < taps; tap++) table[phase * taps + tap] = row[tap] / sum;
  }
  return { taps, phases, lead, table };
}

export interface ConverterSetup {
  readonly kernel: WebAssembly.Module;
  readonly inputRateHz: number;
  readonly leads: number;
  /** The most frames that one call converts. */
  readonly blockFrames: number;
  readonly seed: number;
}

export class Converter {
  private readonly kernel: Kernel;
  private readonly filter: Filter;
  private readonly painter: TransientPainter;
  private readonly step: number;
  private readonly table: Float32Array;
  private readonly input: Float32Array;
  private readonly millivolts: Float32Array;
  private readonly counts: Int32Array;
  private readonly generators: Int32Array;
  private transients: Transient[] = [];

  constructor(
    private readonly model: ConverterModel,
    private readonly setup: ConverterSetup,
  ) {
    const key = `${model.rateHz} ${model.response.halfSeconds} ${setup.inputRateHz}`;
    this.filter = filters.get(key) ?? designFilter(model, setup.inputRateHz);
    filters.set(key, this.filter);
    this.painter = new TransientPainter(model.response, model.rateHz);
    this.step = setup.inputRateHz / model.rateHz;

    const frames = setup.blockFrames + SPARE_FRAMES;
    const lengths = [
      this.filter.table.length,
      this.inputFrames(frames),
      frames,
      frames * setup.leads,
      4 * setup.leads,
    ];
    let bytes = 0;
    const spans = lengths.map((length) => {
      const start = bytes;
      bytes += 16 * Math.ceil(length / 4);
      return [start, length] as const;
    });
    this.kernel = new WebAssembly.Instance(setup.kernel).exports as unknown as Kernel;
    this.kernel.memory.grow(Math.ceil(bytes / PAGE_BYTES));
    const { buffer } = this.kernel.memory;
    this.table = new Float32Array(buffer, ...spans[0]);
    this.input = new Float32Array(buffer, ...spans[1]);
    this.millivolts = new Float32Array(buffer, ...spans[2]);
    this.counts = new Int32Array(buffer, ...spans[3]);
    this.generators = new Int32Array(buffer, ...spans[4]);

    this.table.set(this.filter.table);
    const random = new Random(setup.seed, model.rateHz);
    this.generators.set(Array.from(this.generators, () => random.int32() | 1));
  }

  private inputFrames(frames: number): number {
    return Math.ceil(frames * this.step) + this.filter.taps + 2;
  }

  /** The first input frame that output frame `frame` depends on. */
  firstInput(frame: number): number {
    return Math.floor(frame * this.step) - this.filter.lead;
  }

  /** The input must have reached this frame before the outputs below `frame` are converted. */
  inputNeeded(frame: number): number {
    const ahead = Math.ceil(this.model.response.halfSeconds * this.setup.inputRateHz);
    return this.firstInput(frame) + Math.max(this.filter.taps, this.filter.lead + ahead) + 1;
  }

  add(transients: readonly Transient[]): void {
    for (const transient of transients) this.transients.push(transient);
  }

  /** Interleaved counts of the frames from `first` on. They are valid until the next call. */
  convert(window: InputWindow, first: number, frames: number): Int32Array {
    const { kernel, model, input, counts } = this;
    const { taps, phases } = this.filter;
    const { leads } = this.setup;
    const millivolts = this.millivolts.subarray(0, frames);
    const fraction = (first * this.step) % 1;
    for (let lead = 0; lead < leads; lead++) {
      window.copy(lead, this.firstInput(first), input);
      kernel.resample(
        input.byteOffset,
        this.table.byteOffset,
        taps,
        phases,
        fraction,
        this.step,
        frames,
        millivolts.byteOffset,
      );
      for (const transient of this.transients)
        this.painter.paint(transient, lead, first, millivolts);
      kernel.digitise(
        millivolts.byteOffset,
        frames,
        model.countsPerMv,
        model.noiseMv * model.countsPerMv,
        model.maxCount,
        this.generators.byteOffset + 16 * lead,
        counts.byteOffset + 4 * lead,
        4 * leads,
      );
    }
    this.transients = this.transients.filter((transient) =>
      this.painter.reaches(transient, first + frames),
    );
    return counts.subarray(0, frames * leads);
  }
}
