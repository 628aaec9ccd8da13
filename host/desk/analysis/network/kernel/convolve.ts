// One layer of the network, in AssemblyScript with SIMD. It is all integers, so every machine agrees.
//
// Signals are rows of `i16` with 8 bits of fraction, and weights have 12. A sum has 20 in an `i32`, so
// it holds ±2048; the result saturates at ±128. Four rows of eight channels are summed in registers.
//
//   weights:  for each group of 8 outputs:  8 biases (i32)
//                                           for each tap, and each pair of inputs:  8 × 2 weights (i16)

const WEIGHT_BITS = 12;
const VECTOR = 16;

function finish(low: v128, high: v128, out: usize, plus: usize, least: v128): void {
  let row = i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_BITS), i32x4.shr_s(high, WEIGHT_BITS));
  if (plus) row = i16x8.add_sat_s(row, v128.load(out + plus));
  v128.store(out, i16x8.max_s(row, least));
}

/**
 * `input` is the first tap of the first row, and `tapBytes` and `rowBytes` lead to the next of each.
 * `rows` is a multiple of 4. `plus` is how far the signal to add lies from `out`, or 0.
 */
export function convolve(
  input: usize,
  inputs: i32,
  taps: i32,
  tapBytes: usize,
  rowBytes: usize,
  weights: usize,
  out: usize,
  outputs: i32,
  rows: i32,
  plus: usize,
  least: i32,
): void {
  const outBytes: usize = outputs << 1;
  for (let row = 0; row < rows; row += 4, input += rowBytes << 2, out += outBytes << 2) {
    let weight = weights;
    for (let group = out; group < out + outBytes; group += VECTOR) {
      let a0 = v128.load(weight);
      let a1 = v128.load(weight, VECTOR);
      let b0 = a0;
      let b1 = a1;
      let c0 = a0;
      let c1 = a1;
      let d0 = a0;
      let d1 = a1;
      weight += 2 * VECTOR;
      for (let tap = 0, first = input; tap < taps; tap++, first += tapBytes) {
        const end = first + (inputs << 1);
        let at = first;
        do {
          const low = v128.load(weight);
          const high = v128.load(weight, VECTOR);
          let pair = v128.load32_splat(at);
          a0 = i32x4.add(a0, i32x4.dot_i16x8_s(pair, low));
          a1 = i32x4.add(a1, i32x4.dot_i16x8_s(pair, high));
          pair = v128.load32_splat(at + rowBytes);
          b0 = i32x4.add(b0, i32x4.dot_i16x8_s(pair, low));
          b1 = i32x4.add(b1, i32x4.dot_i16x8_s(pair, high));
          pair = v128.load32_splat(at + 2 * rowBytes);
          c0 = i32x4.add(c0, i32x4.dot_i16x8_s(pair, low));
          c1 = i32x4.add(c1, i32x4.dot_i16x8_s(pair, high));
          pair = v128.load32_splat(at + 3 * rowBytes);
          d0 = i32x4.add(d0, i32x4.dot_i16x8_s(pair, low));
          d1 = i32x4.add(d1, i32x4.dot_i16x8_s(pair, high));
          weight += 2 * VECTOR;
          at += 4;
        } while (at < end);
      }
      const floor = i16x8.splat(<i16>least);
      inline.always(finish(a0, a1, group, plus, floor));
      inline.always(finish(b0, b1, group + outBytes, plus, floor));
      inline.always(finish(c0, c1, group + 2 * outBytes, plus, floor));
      inline.always(finish(d0, d1, group + 3 * outBytes, plus, floor));
    }
  }
}
