// What a scenario takes from outside the model: noise records, and a beat typed or fitted.

import { InputError } from "../../host/base/errors.js";
import type { Recording } from "../../host/base/recording.js";
import { shapesWithBeat } from "./drawn-beat.js";
import type { NoiseRecord } from "./noise.js";
import type { PatientOptions } from "./patient.js";
import type { Scenario } from "./scenario.js";
import { fitPieces, type Piece, piecesOfTriplets } from "./sydykov.js";

/** Opens a recording that a scenario names. */
export type Opener = (path: string, leads?: readonly string[]) => Promise<Recording>;

/** Half an hour at 1 kHz. Longer noise records are cut, so that memory stays bounded. */
const MAX_NOISE_FRAMES = 1_800_000;
/** A fitted beat reaches from before its P wave to after its T wave, counted from the R peak. */
const BEAT_SECONDS = { before: 0.26, after: 0.46 };
/** Sydykov fits at this rate, and the search for joints grows with the cube of the samples. */
const FIT_RATE_HZ = 250;
const DEFAULT_ELEMENTS = 14;
const TYPED_SECONDS = [0.1, 3];

export async function excerpt(
  recording: Recording,
  first: number,
  end: number,
): Promise<Float32Array[]> {
  const leads = recording.leads.map(() => new Float32Array(end - first));
  let at = 0;
  for await (const chunk of recording.chunks()) {
    for (const [lead, samples] of chunk.leads.entries()) {
      const part = samples.subarray(Math.max(first - at, 0), end - at);
      leads[lead].set(part, Math.max(at - first, 0));
    }
    at += chunk.leads[0].length;
    if (at >= end) break;
  }
  return leads.map((samples) => samples.subarray(0, Math.max(at - first, 0)));
}

async function noiseRecordOf(recording: Recording): Promise<NoiseRecord> {
  const frames = Math.min(recording.frameCount ?? Infinity, MAX_NOISE_FRAMES);
  const channels = await excerpt(recording, 0, frames);
  if (channels[0].length < 2) throw new InputError(recording.name, "it is too short to be noise");
  const centred = (samples: Float32Array): Float32Array => {
    const mean = samples.reduce((sum, sample) => sum + (sample || 0), 0) / samples.length;
    return samples.map((sample) => sample - mean || 0);
  };
  return { rateHz: recording.rateHz, channels: channels.map(centred) };
}

async function fittedPieces(
  { record, lead, atSeconds, elements = DEFAULT_ELEMENTS }: NonNullable<Scenario["fittedBeat"]>,
  open: Opener,
): Promise<Piece[]> {
  const recording = await open(record, lead === undefined ? undefined : [lead]);
  const first = Math.round((atSeconds - BEAT_SECONDS.before) * recording.rateHz);
  const end = Math.round((atSeconds + BEAT_SECONDS.after) * recording.rateHz);
  const [samples] = first < 0 ? [new Float32Array()] : await excerpt(recording, first, end);
  if (samples.length < end - first || samples.some(Number.isNaN))
    throw new InputError(recording.name, `there is no whole beat round ${atSeconds} s to fit`);
  const step = Math.max(Math.floor(recording.rateHz / FIT_RATE_HZ), 1);
  const beat = Array.from({ length: Math.floor(samples.length / step) }, (_, at) =>
    samples.subarray(at * step, (at + 1) * step).reduce((sum, sample) => sum + sample / step, 0),
  );
  const slope = (beat[beat.length - 1] - beat[0]) / (beat.length - 1);
  const levelled = beat.map((sample, at) => sample - beat[0] - slope * at);
  return fitPieces(levelled, recording.rateHz / step, elements);
}

function typedPieces(
  file: string,
  { values, msPerUnit = 1, mvPerUnit = 1 }: NonNullable<Scenario["triplets"]>,
): Piece[] {
  const seconds = (values[values.length - 1][1] * msPerUnit) / 1000;
  const [least, greatest] = TYPED_SECONDS;
  if (!(seconds >= least && seconds <= greatest)) {
    const cause = `the beat lasts ${seconds} s, not ${least} to ${greatest}; check msPerUnit`;
    throw new InputError(file, `triplets: ${cause}`);
  }
  try {
    return piecesOfTriplets(values, msPerUnit / 1000, mvPerUnit);
  } catch (error) {
    throw error instanceof RangeError ? new InputError(file, `triplets: ${error.message}`) : error;
  }
}

export async function materialsOf(
  file: string,
  { triplets, fittedBeat, noiseRecords = [] }: Scenario,
  open: Opener,
): Promise<PatientOptions> {
  const pieces = fittedBeat
    ? await fittedPieces(fittedBeat, open)
    : triplets && typedPieces(file, triplets);
  const records: NoiseRecord[] = [];
  for (const path of noiseRecords) records.push(await noiseRecordOf(await open(path)));
  return { shapes: pieces && shapesWithBeat(pieces), noiseRecords: records };
}
