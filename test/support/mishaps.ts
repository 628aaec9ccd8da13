// Drawn hearts, and all that may happen to the electrodes before they give a clean ECG.

import { conducted, ventricular } from "./heart";
import { gaussian } from "./signals";

const sine = (hertz, seconds) => Math.sin(2 * Math.PI * hertz * seconds);

/** Each makes a function of the time since it began, of about `mv`. */
export const MISHAPS = {
  missing: () => () => Number.NaN,
  flat: () => () => 0,
  hiss: (random) => () => 0.015 * random.normal(),
  saturation: (_, mv) => () => mv,
  hum(random, mv) {
    const hertz = random.pick([50, 60]) + random.uniform(-0.3, 0.3);
    const third = random.uniform(0, 0.2);
    return (at) => mv * (sine(hertz, at) + third * sine(3 * hertz, at));
  },
  noise: (random, mv) => () => mv * random.normal(),
  steps(random, mv) {
    const [every, levels] = [random.logUniform(0.1, 3), []];
    return (at) => {
      const step = Math.floor(at / every);
      levels[step] ??= mv * random.uniform(-1, 1);
      return levels[step];
    };
  },
  square(random, mv) {
    const hertz = random.logUniform(0.3, 6);
    return (at) => mv * Math.sign(sine(hertz, at));
  },
  taps(random, mv) {
    const [every, sigma] = [random.logUniform(0.15, 2), random.logUniform(0.004, 0.05)];
    return (at) => mv * gaussian((at % every) - every / 2, sigma);
  },
  swings(random, mv) {
    const tones = [1, 2, 3].map(() => random.logUniform(0.5, 15));
    const gain = random.logUniform(0.3, 5);
    const sum = (at) => tones.reduce((total, hertz) => total + sine(hertz, at), 0);
    return (at) => mv * Math.max(-1, Math.min(gain * sum(at), 1));
  },
  settling(random, mv) {
    const decay = random.logUniform(0.05, 2);
    return (at) => mv * Math.exp(-at / decay);
  },
};

/** One to four mishaps in a row, each of 0.05 to 300 mV. */
export function drawMishaps(random) {
  let seconds = 0;
  const parts = Array.from({ length: random.pick([1, 2, 3, 4]) }, () => {
    const kind = random.pick(Object.keys(MISHAPS));
    const mv = random.pick([-1, 1]) * random.logUniform(0.05, 300);
    const from = seconds;
    seconds += random.logUniform(0.2, 15);
    return { kind, mv, from, signal: MISHAPS[kind](random, mv) };
  });
  const signal = (at) => {
    const part = parts.findLast(({ from }) => from <= at);
    return part.signal(at - part.from);
  };
  return { seconds, signal, parts };
}

/** Shapes whose QRS spans about 1 mV, each with the fastest rate that it has room for. */
const SHAPES = {
  narrow: { maxBpm: 200, of: (squeeze) => conducted({ squeeze }) },
  biphasic: { maxBpm: 180, of: (squeeze) => conducted({ s: 0.9, t: 0.4, squeeze }) },
  "tall T": { maxBpm: 130, of: (squeeze) => conducted({ t: 0.8, squeeze }) },
  notched: {
    maxBpm: 130,
    of: () => (at) =>
      gaussian(at, 0.016) + 0.9 * gaussian(at - 0.06, 0.016) - 0.3 * gaussian(at - 0.3, 0.05),
  },
  wide: { maxBpm: 160, of: () => (at) => ventricular(at) / 1.3 },
};

/** A rhythm of 30 to 200 a minute, steady or as irregular as atrial fibrillation. */
export function drawHeart(random, seconds) {
  const kind = random.pick(Object.keys(SHAPES));
  const cycle = 60 / random.logUniform(30, SHAPES[kind].maxBpm);
  const shape = SHAPES[kind].of(Math.min(Math.sqrt(cycle), 1.2));
  const spread = cycle > 0.5 ? random.pick([0.02, 0.25]) : 0.02;
  const beats = [random.uniform(0, cycle)];
  while (beats.at(-1) < seconds)
    beats.push(beats.at(-1) + cycle * (1 + random.uniform(-spread, spread)));
  let next = 0;
  const signal = (at) => {
    if (at < beats[next]) next = 0;
    while (beats[next] < at - 0.7) next++;
    let sum = 0;
    for (let near = next; beats[near] < at + 0.4; near++) sum += shape(at - beats[near]);
    return sum;
  };
  return { kind, cycle, beats, signal };
}
