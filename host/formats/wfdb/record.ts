// Streams a WFDB record's signals.

import type { ByteSource, FileStore } from "../../bytes.js";
import { InputError } from "../../errors.js";
import type { Recording } from "../../recording.js";
import { chooseLeads } from "../leads.js";
import { parseHeader } from "./header.js";
import { STORAGE } from "./storage.js";

const CHUNK_FRAMES = 16_384;
const MILLIVOLTS_PER_UNIT: Record<string, number> = { uv: 0.001, µv: 0.001, mv: 1, v: 1000 };

export function openWfdb(
  source: ByteSource,
  store: FileStore,
  wanted?: readonly string[],
): Recording {
  const header = parseHeader(source);
  const folder = source.name.replace(/[^/\\]*$/, "");
  const names = header.signals.map((signal) => signal.name);
  const chosen = chooseLeads(source.name, names, wanted).map((index) => {
    const signal = header.signals[index];
    const storage = STORAGE.get(signal.format);
    if (!storage)
      throw new InputError(source.name, `storage format ${signal.format} is not supported`);
    const file = store.open(folder + signal.file);
    if (!file) throw new InputError(source.name, `its signal file ${signal.file} is missing`);
    const group = header.signals.filter((other) => other.file === signal.file);
    const frameBytes = (group.length * storage.bitsPerSample) / 8;
    const scale = (MILLIVOLTS_PER_UNIT[signal.unit.toLowerCase()] ?? 1) / signal.gain;
    const read = (first: number, frames: number): Float32Array => {
      const counts = new Int32Array(frames * group.length);
      storage.decode(file.read(first * frameBytes, Math.ceil(frames * frameBytes)), counts);
      const out = new Float32Array(frames);
      for (let at = 0, from = group.indexOf(signal); at < frames; at++, from += group.length) {
        out[at] =
          counts[from] === storage.missing ? Number.NaN : (counts[from] - signal.baseline) * scale;
      }
      return out;
    };
    return { name: signal.name, file, frames: Math.floor(file.size / frameBytes), read };
  });

  const shortest = chosen.reduce((a, b) => (b.frames < a.frames ? b : a));
  const frameCount = Math.min(shortest.frames, header.frameCount ?? Infinity);
  if (frameCount === 0) throw new InputError(shortest.file.name, "the file holds no samples");
  const isCut = frameCount < (header.frameCount ?? 0);
  return {
    name: source.name.replace(/\.hea$/, ""),
    rateHz: header.rateHz,
    leads: chosen.map((lead) => lead.name),
    frameCount,
    warnings: isCut
      ? [`${shortest.file.name} ends early: ${frameCount} of ${header.frameCount} frames`]
      : [],
    async *chunks() {
      for (let first = 0; first < frameCount; first += CHUNK_FRAMES) {
        yield {
          leads: chosen.map((lead) => lead.read(first, Math.min(CHUNK_FRAMES, frameCount - first))),
        };
      }
    },
  };
}
