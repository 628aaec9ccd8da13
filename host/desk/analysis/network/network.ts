// Runs the network's layers in the kernel.

import {
  CHANNEL_GROUP,
  FRACTION_BITS,
  INPUT_CHANNELS,
  LAYERS,
  type Layer,
  STEP_FRAMES,
} from "./layers.js";

interface Kernel {
  readonly memory: WebAssembly.Memory;
  convolve(...addressesAndSizes: number[]): void;
}

/** Rows of `CHANNEL_GROUP` log odds. They lie in the kernel's memory until its next run. */
export interface Odds {
  readonly waves: Int16Array;
  readonly rhythms: Int16Array;
}

/** A layer's result in the kernel's memory. */
interface Signal {
  readonly address: number;
  readonly channels: number;
  /** How many frames each of its rows stands for. */
  readonly frames: number;
}

/** The kernel makes four rows at once, so an input has a multiple of this many frames. */
export const FRAMES_AT_ONCE = 4 * STEP_FRAMES;
export const MOST_FRAMES = 256 * FRAMES_AT_ONCE;
/** Zeros to either side of each signal, as far as any layer reaches. */
const PADDING_ROWS = 8;
const PAGE_BYTES = 1 << 16;
const BYTES = Int16Array.BYTES_PER_ELEMENT;

function inputsOf({ from }: Layer): number {
  return LAYERS.find(({ name }) => name === from)?.channels ?? INPUT_CHANNELS;
}

const outputsOf = ({ channels, rows }: Layer): number => channels * rows;

/** For each layer: its weights by output, tap and input, and then its biases. */
function sizesOf(layer: Layer): [weights: number, biases: number] {
  return [outputsOf(layer) * layer.taps * inputsOf(layer), outputsOf(layer)];
}

export const WEIGHT_COUNT = LAYERS.flatMap(sizesOf).reduce((a, b) => a + b);

/** Gives the biases the signals' bits of fraction, and the rest the weights'. */
export function integerWeights(weights: Float32Array): Int16Array {
  const integers = new Int16Array(WEIGHT_COUNT);
  let at = 0;
  for (const [part, size] of LAYERS.flatMap(sizesOf).entries()) {
    const one = 1 << FRACTION_BITS[part % 2 ? "signal" : "weight"];
    for (const end = at + size; at < end; at++) {
      const value = Math.round(one * weights[at]);
      integers[at] = value;
      if (integers[at] !== value)
        throw new RangeError(`${LAYERS[part >> 1].name}: ${weights[at]} does not fit 16 bits`);
    }
  }
  return integers;
}

/** From Base64 of little-endian integers, as `network.weights.ts` has them. */
export function weightsOfText(text: string): Int16Array {
  const bytes = atob(text);
  const weights = new Int16Array(bytes.length / BYTES);
  for (let at = 0; at < weights.length; at++)
    weights[at] = bytes.charCodeAt(BYTES * at) | (bytes.charCodeAt(BYTES * at + 1) << 8);
  return weights;
}

/** Lays a layer's weights out as the kernel reads them. Returns the address after them. */
function pack(layer: Layer, weights: Int16Array, memory: ArrayBuffer, address: number): number {
  const [count, outputs] = sizesOf(layer);
  const each = count / outputs;
  const bits = FRACTION_BITS.weight;
  for (let group = 0; group < outputs; group += CHANNEL_GROUP) {
    const biases = new Int32Array(memory, address, CHANNEL_GROUP);
    const packed = new Int16Array(memory, address + biases.byteLength, CHANNEL_GROUP * each);
    for (let output = 0; output < CHANNEL_GROUP; output++) {
      // The half makes the kernel's shift round to the nearest.
      biases[output] = (weights[count + group + output] << bits) + (1 << (bits - 1));
      for (let at = 0, from = (group + output) * each; at < each; at++)
        packed[(at & ~1) * CHANNEL_GROUP + 2 * output + (at & 1)] = weights[from + at];
    }
    address += biases.byteLength + packed.byteLength;
  }
  return address;
}

export class Network {
  private readonly kernel: Kernel;
  private readonly signals: Record<string, Signal> = {};
  private readonly weightsAt: number[];

  /** `kernel` is `build/network.wasm`. */
  constructor(kernel: WebAssembly.Module, weights: Int16Array) {
    if (weights.length !== WEIGHT_COUNT) throw new RangeError("the weights are of other layers");
    this.kernel = new WebAssembly.Instance(kernel).exports as unknown as Kernel;
    const { memory } = this.kernel;
    let address = memory.buffer.byteLength;
    const place = (name: string, channels: number, frames: number): void => {
      const rowBytes = BYTES * channels;
      this.signals[name] = { address: address + PADDING_ROWS * rowBytes, channels, frames };
      address += (MOST_FRAMES / frames + 2 * PADDING_ROWS) * rowBytes;
    };
    place("input", INPUT_CHANNELS, 1);
    for (const { name, from, channels, stride, rows } of LAYERS)
      place(name, channels, (this.signals[from].frames * stride) / rows);
    memory.grow(Math.ceil((address + 2 * weights.byteLength) / PAGE_BYTES));
    let first = 0;
    this.weightsAt = LAYERS.map((layer) => {
      const own = address;
      address = pack(layer, weights.subarray(first), memory.buffer, own);
      first += sizesOf(layer).reduce((a, b) => a + b);
      return own;
    });
  }

  /** `input` is that of `inputOf`: up to `MOST_FRAMES`, in multiples of `FRAMES_AT_ONCE`. */
  run(input: Int16Array): Odds {
    const frames = input.length / INPUT_CHANNELS;
    if (frames % FRAMES_AT_ONCE !== 0 || frames > MOST_FRAMES)
      throw new RangeError(`the network cannot take ${frames} frames at once`);
    const rowsOf = (name: string, extra = 0): Int16Array => {
      const signal = this.signals[name];
      const length = (frames / signal.frames + extra) * signal.channels;
      return new Int16Array(this.kernel.memory.buffer, signal.address, length);
    };
    for (const [name, { channels }] of Object.entries(this.signals))
      rowsOf(name, PADDING_ROWS).fill(0, -PADDING_ROWS * channels);
    rowsOf("input").set(input);
    for (const [at, layer] of LAYERS.entries()) {
      const { taps, stride, dilation, plus } = layer;
      const [from, out] = [this.signals[layer.from], this.signals[layer.name]];
      const rowBytes = BYTES * from.channels;
      this.kernel.convolve(
        from.address - ((dilation * (taps - 1)) >> 1) * rowBytes,
        from.channels,
        taps,
        dilation * rowBytes,
        stride * rowBytes,
        this.weightsAt[at],
        out.address,
        outputsOf(layer),
        frames / from.frames / stride,
        plus ? this.signals[plus].address - out.address : 0,
        layer.isOutput ? -(2 ** 15) : 0,
      );
    }
    return { waves: rowsOf("waves"), rhythms: rowsOf("rhythms") };
  }
}
