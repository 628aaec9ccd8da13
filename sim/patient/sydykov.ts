// Sydykov's beats: a chain of line segments and parabolas, typed as triplets or fitted to samples.

/** A chord with a parabola's bulge on it, which is zero at both ends and for a segment. */
export interface Piece {
  readonly startSeconds: number;
  readonly endSeconds: number;
  readonly startMv: number;
  readonly endMv: number;
  /** The parabola's height over the middle of the chord. */
  readonly bulgeMv: number;
}

/** The extremum of a parabola, or 0 for a segment; then the point at which the piece ends. */
export type Triplet = readonly [extremum: number, x: number, y: number];

function pieceAt(piece: Piece, seconds: number): number {
  const part = (seconds - piece.startSeconds) / (piece.endSeconds - piece.startSeconds);
  return (
    piece.startMv + (piece.endMv - piece.startMv) * part + 4 * piece.bulgeMv * part * (1 - part)
  );
}

/** Zero outside the chain. */
export function chainAt(pieces: readonly Piece[], seconds: number): number {
  const piece = pieces.find(({ endSeconds }) => seconds <= endSeconds);
  return piece && seconds >= piece.startSeconds ? pieceAt(piece, seconds) : 0;
}

/** The chain starts at the origin. Throws a `RangeError` that names an impossible triplet. */
export function piecesOfTriplets(
  triplets: readonly Triplet[],
  secondsPerUnit: number,
  mvPerUnit: number,
): Piece[] {
  return triplets.map(([extremum, x, y], index) => {
    const [, fromX, fromY] = triplets[index - 1] ?? [0, 0, 0];
    if (x <= fromX) throw new RangeError(`triplet ${index + 1} must end later than ${fromX}`);
    const rises = [extremum - fromY, extremum - y];
    if (extremum !== 0 && rises[0] * rises[1] < 0)
      throw new RangeError(`the extremum of triplet ${index + 1} lies between its two ends`);
    // A parabola's distance from its vertex goes as the root of its fall, and the two make the span.
    const rootSum = Math.sqrt(Math.abs(rises[0])) + Math.sqrt(Math.abs(rises[1]));
    const bulge = extremum === 0 ? 0 : (Math.sign(rises[0] + rises[1]) * rootSum ** 2) / 4;
    return {
      startSeconds: fromX * secondsPerUnit,
      endSeconds: x * secondsPerUnit,
      startMv: fromY * mvPerUnit,
      endMv: y * mvPerUnit,
      bulgeMv: bulge * mvPerUnit,
    };
  });
}

/** The least-squares parabola through two samples (Sydykov's equation 2.7), and its squared error. */
function fitBetween(samples: ArrayLike<number>, from: number, to: number): [number, number] {
  let product = 0;
  let norm = 0;
  let energy = 0;
  for (let at = from + 1; at < to; at++) {
    const part = (at - from) / (to - from);
    const rest = samples[at] - samples[from] - (samples[to] - samples[from]) * part;
    const bulge = 4 * part * (1 - part);
    product += rest * bulge;
    norm += bulge * bulge;
    energy += rest * rest;
  }
  return norm > 0 ? [product / norm, energy - (product * product) / norm] : [0, 0];
}

/** Sydykov places the joints by hand; here dynamic programming finds those with the least error. */
export function fitPieces(samples: ArrayLike<number>, rateHz: number, count: number): Piece[] {
  const { length } = samples;
  const errors = Array.from({ length }, (_, to) =>
    Array.from({ length: to }, (_, from) => fitBetween(samples, from, to)[1]),
  );
  let best = errors.map((_, to): number => (to === 0 ? 0 : Infinity));
  const starts: number[][] = [];
  for (let piece = 0; piece < Math.min(count, length - 1); piece++) {
    const totals = errors.map((row) => row.map((error, from) => best[from] + error));
    best = totals.map((row) => Math.min(...row));
    starts.push(totals.map((row, to) => row.indexOf(best[to])));
  }
  const pieces: Piece[] = [];
  let to = length - 1;
  for (const start of starts.reverse()) {
    const from = start[to];
    pieces.unshift({
      startSeconds: from / rateHz,
      endSeconds: to / rateHz,
      startMv: samples[from],
      endMv: samples[to],
      bulgeMv: fitBetween(samples, from, to)[0],
    });
    to = from;
  }
  return pieces;
}
