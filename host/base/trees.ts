// Boosted decision trees, as `npm run fit` writes them.

/**
 * Full trees of one depth, end to end. A tree is its splits, level by level, each a feature's index
 * and a threshold, and then its leaves. A value above the threshold goes right; `NaN` goes left.
 */
export interface Trees {
  readonly depth: number;
  readonly bias: number;
  readonly nodes: ArrayLike<number>;
}

export function logOddsOf({ depth, bias, nodes }: Trees, features: ArrayLike<number>): number {
  const splits = (1 << depth) - 1;
  let sum = bias;
  for (let tree = 0; tree < nodes.length; tree += 3 * splits + 1) {
    let node = 0;
    while (node < splits) {
      const at = tree + 2 * node;
      // A sum, as a branch could not be foreseen.
      node = 2 * node + 1 + +(features[nodes[at] | 0] > nodes[at + 1]);
    }
    sum += nodes[tree + splits + node];
  }
  return sum;
}
