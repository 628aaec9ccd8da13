/** A copy in which each run of missing samples is a straight line between its neighbours. */
export function bridgeGaps(samples: ArrayLike<number>): Float64Array {
  const bridged = new Float64Array(samples);
  for (let from = 0; from < bridged.length; from++) {
    if (!Number.isNaN(bridged[from])) continue;
    let to = from;
    while (Number.isNaN(bridged[to])) to++;
    const before = bridged[from - 1] ?? bridged[to] ?? 0;
    const after = bridged[to] ?? before;
    for (let at = from; at < to; at++)
      bridged[at] = before + ((after - before) * (at - from + 1)) / (to - from + 1);
    from = to;
  }
  return bridged;
}

/** `filtered`, missing wherever `original` is. */
export function restoreGaps(filtered: Float64Array, original: Float32Array): Float32Array {
  return original.map((sample, at) => (Number.isNaN(sample) ? sample : filtered[at]));
}
