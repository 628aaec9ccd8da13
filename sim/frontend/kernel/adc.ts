// The virtual converters' inner loops, in AssemblyScript with SIMD. WebAssembly fixes every
// rounding and the order of every sum, so all machines get the same counts.

const FRACTION: f64 = 4294967296.0;

/** One output: the taps of the phase nearest to `position`, times the input from there on. */
function products(input: usize, table: usize, taps: i32, phases: i32, position: i64): v128 {
  const phase = <i32>(((position & 0xffffffff) * phases + 0x80000000) >> 32);
  const samples = input + ((<i32>(position >> 32)) << 2);
  const weights = table + ((phase * taps) << 2);
  let even = f32x4.mul(v128.load(samples), v128.load(weights));
  let odd = f32x4.mul(v128.load(samples, 16), v128.load(weights, 16));
  for (let at = 32; at < taps << 2; at += 32) {
    even = f32x4.add(even, f32x4.mul(v128.load(samples + at), v128.load(weights + at)));
    odd = f32x4.add(odd, f32x4.mul(v128.load(samples + at, 16), v128.load(weights + at, 16)));
  }
  return f32x4.add(even, odd);
}

/** A slow recording on its way up to 8 kHz has a filter of this size, and is most of the work. */
const USUAL_TAPS = 16;
const USUAL_PHASES = 1024;

/** As `products` for that filter, with the samples at hand. `fraction` is the position's. */
function usualProducts(a: v128, b: v128, c: v128, d: v128, table: usize, fraction: u32): v128 {
  // The nearest of 1024 phases, times the 64 bytes of a row.
  const weights = table + (((fraction >>> 16) + 32) & ~63);
  const even = f32x4.add(f32x4.mul(a, v128.load(weights)), f32x4.mul(c, v128.load(weights, 32)));
  const odd = f32x4.add(f32x4.mul(b, v128.load(weights, 16)), f32x4.mul(d, v128.load(weights, 48)));
  return f32x4.add(even, odd);
}

/** The sums of neighbouring lanes: two from `a`, then two from `b`. */
function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(f32x4.shuffle(a, b, 0, 2, 4, 6), f32x4.shuffle(a, b, 1, 3, 5, 7));
}

/** Four outputs of the usual filter that lie between the same two input samples. */
function usualFour(samples: usize, table: usize, fraction: u32, stride: u32): v128 {
  const a = v128.load(samples);
  const b = v128.load(samples, 16);
  const c = v128.load(samples, 32);
  const d = v128.load(samples, 48);
  const first = inline.always(usualProducts(a, b, c, d, table, fraction));
  const second = inline.always(usualProducts(a, b, c, d, table, fraction + stride));
  const early = inline.always(addPairs(first, second));
  const third = inline.always(usualProducts(a, b, c, d, table, fraction + 2 * stride));
  const fourth = inline.always(usualProducts(a, b, c, d, table, fraction + 3 * stride));
  return inline.always(addPairs(early, inline.always(addPairs(third, fourth))));
}

function anyFour(input: usize, table: usize, taps: i32, phases: i32, at: i64, stride: i64): v128 {
  const a = inline.always(products(input, table, taps, phases, at));
  const b = inline.always(products(input, table, taps, phases, at + stride));
  const c = inline.always(products(input, table, taps, phases, at + 2 * stride));
  const d = inline.always(products(input, table, taps, phases, at + 3 * stride));
  return inline.always(addPairs(inline.always(addPairs(a, b)), inline.always(addPairs(c, d))));
}

/**
 * A polyphase filter. `table` has `phases + 1` rows of `taps` weights, a multiple of eight. Output
 * `n` lies `first + n × step` input samples in. It writes up to three outputs past `count`.
 */
export function resample(
  input: usize,
  table: usize,
  taps: i32,
  phases: i32,
  first: f64,
  step: f64,
  count: i32,
  out: usize,
): void {
  const stride = <i64>nearest(step * FRACTION);
  let position = <i64>nearest(first * FRACTION);
  const end = out + (count << 2);
  if (taps !== USUAL_TAPS || phases !== USUAL_PHASES) {
    for (let to = out; to < end; to += 16, position += 4 * stride)
      v128.store(to, inline.always(anyFour(input, table, taps, phases, position, stride)));
    return;
  }
  for (let to = out; to < end; to += 16, position += 4 * stride) {
    const sample = position >> 32;
    if (sample === (position + 3 * stride) >> 32) {
      const samples = input + ((<i32>sample) << 2);
      v128.store(to, inline.always(usualFour(samples, table, <u32>position, <u32>stride)));
    } else {
      const four = inline.always(anyFour(input, table, USUAL_TAPS, USUAL_PHASES, position, stride));
      v128.store(to, four);
    }
  }
}

/** The four bytes of a random word, summed as signed values, have this mean and deviation. */
const BYTE_SUM_MEAN: f32 = -2;
const BYTE_SUM_DEVIATION: f32 = 147.8;

/**
 * Scales millivolts to counts, adds noise, rounds, saturates, and stores 32-bit counts `stride`
 * bytes apart. `generator` holds four xorshift states. It writes up to three counts past `count`.
 */
export function digitise(
  source: usize,
  count: i32,
  countsPerMv: f32,
  noiseCounts: f32,
  limit: f32,
  generator: usize,
  out: usize,
  stride: i32,
): void {
  const gain = f32x4.splat(countsPerMv);
  const noiseGain = f32x4.splat(noiseCounts / BYTE_SUM_DEVIATION);
  const noiseMean = f32x4.splat(BYTE_SUM_MEAN);
  const greatest = f32x4.splat(limit);
  const least = f32x4.splat(-limit);
  let state = v128.load(generator);
  let to = out;
  for (let at = 0; at < count; at += 4) {
    state = v128.xor(state, i32x4.shl(state, 13));
    state = v128.xor(state, i32x4.shr_u(state, 17));
    state = v128.xor(state, i32x4.shl(state, 5));
    const sums = i32x4.extadd_pairwise_i16x8_s(i16x8.extadd_pairwise_i8x16_s(state));
    const noise = f32x4.mul(f32x4.sub(f32x4.convert_i32x4_s(sums), noiseMean), noiseGain);
    const level = f32x4.add(f32x4.mul(v128.load(source + (at << 2)), gain), noise);
    const counts = i32x4.trunc_sat_f32x4_s(
      f32x4.nearest(f32x4.pmin(f32x4.pmax(level, least), greatest)),
    );
    v128.store32_lane(to, counts, 0);
    v128.store32_lane(to + stride, counts, 1);
    v128.store32_lane(to + 2 * stride, counts, 2);
    v128.store32_lane(to + 3 * stride, counts, 3);
    to += 4 * stride;
  }
  v128.store(generator, state);
}
