// Small synthetic recordings.

/** A recording of `millivolts(seconds, lead)`, with transients and button presses if given. */
export function recordingOf(millivolts, options) {
  const { seconds, rateHz = 500, leads = 1, chunkFrames = 1000 } = options;
  const { transients = [], buttonSeconds = [] } = options;
  const frameCount = Math.round(seconds * rateHz);
  return {
    name: "test",
    rateHz,
    frameCount,
    leads: Array.from({ length: leads }, (_, lead) => `lead ${lead + 1}`),
    warnings: [],
    async *chunks() {
      for (let first = 0; first < frameCount; first += chunkFrames) {
        const length = Math.min(chunkFrames, frameCount - first);
        const isNow = (at) => at * rateHz >= first && at * rateHz < first + length;
        yield {
          leads: Array.from({ length: leads }, (_, lead) =>
            Float32Array.from({ length }, (_, at) => millivolts((first + at) / rateHz, lead)),
          ),
          transients: transients.filter((transient) => isNow(transient.startSeconds)),
          buttonSeconds: buttonSeconds.filter(isNow),
        };
      }
    },
  };
}

export function gaussian(seconds, sigma) {
  return Math.exp(-((seconds / sigma) ** 2) / 2);
}

/** An ECG of P, R and T waves with its R peaks at `beats`, as a function of time. */
export function ecgOf(beats, millivolts = 1) {
  const shape = (t) =>
    gaussian(t, 0.012) + 0.1 * gaussian(t + 0.16, 0.02) + 0.25 * gaussian(t - 0.25, 0.045);
  return (seconds) => {
    let sum = 0;
    for (const beat of beats) if (Math.abs(seconds - beat) < 0.6) sum += shape(seconds - beat);
    return millivolts * sum;
  };
}

/** Times from `first` up to `end`, `step` apart. */
export function every(step, first, end) {
  return Array.from({ length: Math.ceil((end - first) / step) }, (_, at) => first + at * step);
}

/** The transients of a flat pulse and of the tail that returns its charge. `millivolts` is by lead. */
export function flatPulse(startSeconds, millivolts, widthMs, tailMs = 20) {
  const lengthSeconds = widthMs / 1000;
  const decaySeconds = tailMs / 4000;
  const tail = millivolts.map((level) => (-level * lengthSeconds) / decaySeconds);
  return [
    { startSeconds, lengthSeconds, decaySeconds: Infinity, millivolts },
    {
      startSeconds: startSeconds + lengthSeconds,
      lengthSeconds: 14 * decaySeconds,
      decaySeconds,
      millivolts: tail,
    },
  ];
}

function join(parts, Type) {
  const joined = new Type(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Every sample of a recording, an array a lead. */
export async function samplesOf(recording) {
  const chunks = [];
  for await (const chunk of recording.chunks()) chunks.push(chunk);
  return recording.leads.map((_, lead) =>
    join(
      chunks.map((chunk) => chunk.leads[lead]),
      Float32Array,
    ),
  );
}

/** Every frame of a stream of front-end blocks, interleaved. */
export async function framesOf(blocks) {
  const slow = [];
  const fast = [];
  for await (const block of blocks) {
    slow.push(block.slow.slice());
    fast.push(block.fast.slice());
  }
  return { slow: join(slow, Int16Array), fast: join(fast, Int32Array) };
}

export function leadOf(frames, lead, leads) {
  return frames.filter((_, at) => at % leads === lead);
}

/** The first index at which two long arrays differ, or −1: far quicker than a deep comparison. */
export function firstDifference(a, b) {
  const at = a.findIndex((value, index) => value !== b[index]);
  return at < 0 && a.length !== b.length ? a.length : at;
}
