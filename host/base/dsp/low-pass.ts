/** The modified Bessel function I₀, by its series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** A low-pass's impulse response in continuous time, unscaled: a sinc under Kaiser's window. */
export function kaiserSinc(
  cutoffHz: number,
  halfSeconds: number,
  beta: number,
): (seconds: number) => number {
  return (seconds) => {
    const part = seconds / halfSeconds;
    if (Math.abs(part) >= 1) return 0;
    const angle = 2 * Math.PI * cutoffHz * seconds;
    return (angle === 0 ? 1 : Math.sin(angle) / angle) * bessel(beta * Math.sqrt(1 - part * part));
  };
}
