// Small files in the formats that are read, made without the product's own writers.

import { joinBytes, memoryStore } from "../../host/base/bytes";
import { openRecording } from "../../host/formats/open";
import { gaussian, samplesOf } from "./signals";

export function bytesOf(content) {
  return typeof content === "string" ? new TextEncoder().encode(content) : Uint8Array.from(content);
}

export function storeOf(files) {
  return memoryStore(new Map(Object.entries(files).map(([name, data]) => [name, bytesOf(data)])));
}

/** Opens the first of `files` and reads it to its end. */
export async function readFiles(files, options = {}) {
  const recording = await openRecording(Object.keys(files)[0], storeOf(files), options);
  const samples = await samplesOf(recording);
  return { ...recording, samples, said: recording.warnings.join("\n") };
}

/** An ECG in whole µV, with a beat every 0.8 s and a wandering baseline. */
export function microvolts(count, rateHz, lead = 0) {
  return Array.from({ length: count }, (_, at) => {
    const t = ((at / rateHz) % 0.8) - 0.3;
    const waves = 1400 * gaussian(t, 0.012) + 300 * gaussian(t - 0.25, 0.045);
    return Math.round(waves / (1 + lead) + 80 * Math.sin((2 * at) / rateHz + lead) - 100) || 0;
  });
}

/** At 125 Hz, in packets of 16. Those whose numbers are in `lost` are left out. */
export function movesenseFile(uv, lost = []) {
  const data = Array.from({ length: uv.length / 16 }, (_, at) => ({
    ecg: {
      Timestamp: 1000 + 128 * at,
      Samples: uv.slice(16 * at, 16 * at + 16).map((value) => Math.round(value / 0.38147)),
    },
  }));
  return JSON.stringify({ data: data.filter((_, at) => !lost.includes(at)) });
}

/** The largest difference in µV, infinite if the lengths or the gaps differ. */
export function errorUv(millivolts, expectedUv) {
  if (millivolts.length !== expectedUv.length) return Infinity;
  return expectedUv.reduce((worst, value, at) => {
    if (Number.isNaN(value) !== Number.isNaN(millivolts[at])) return Infinity;
    return Math.max(worst, Math.abs(1000 * millivolts[at] - value) || 0);
  }, 0);
}

export function littleEndian(values, width = 2) {
  return Uint8Array.from(
    values.flatMap((value) => Array.from({ length: width }, (_, byte) => value >> (8 * byte))),
  );
}

/** Each signal has a `label`, `samples` in µV and `perRecord`. `onsets` add an annotation signal. */
export function edfFile(signals, options = {}) {
  const { width = 2, onsets, reserved = "", seconds = "1", patient = "X X X X" } = options;
  const records = signals[0].samples.length / signals[0].perRecord;
  const all = onsets ? [...signals, { label: "EDF Annotations", perRecord: 12 }] : signals;
  const each = (size, value) => all.map((signal) => String(value(signal)).padEnd(size)).join("");
  const header = [
    width === 2 ? "0       " : "\xffBIOSEMI",
    patient.padEnd(80),
    "".padEnd(80),
    "24.12.0323.59.30",
    String(256 * (all.length + 1)).padEnd(8),
    reserved.padEnd(44),
    String(options.count ?? records).padEnd(8),
    seconds.padEnd(8),
    String(all.length).padEnd(4),
    each(16, ({ label }) => label),
    each(80, () => ""),
    each(8, ({ unit = "uV" }) => unit),
    ...[0, 1, 2, 3].map((at) => each(8, ({ range = [-32768, 32767, -32768, 32767] }) => range[at])),
    each(80, () => ""),
    each(8, ({ perRecord }) => perRecord),
    each(32, () => ""),
  ].join("");
  const data = Array.from({ length: records }, (_, record) =>
    all.map(({ samples, perRecord }) =>
      samples
        ? littleEndian(samples.slice(record * perRecord, (record + 1) * perRecord), width)
        : bytesOf(`+${onsets[record]}\x14\x14`.padEnd(perRecord * width, "\0")),
    ),
  );
  return joinBytes([Buffer.from(header, "latin1"), ...data.flat()]);
}

/** Leads II and V5 at 200 Hz, in µV, with no checksum. */
export function ishneFile(leads, sampleCount) {
  const header = Buffer.alloc(522);
  header.write("ISHNE1.0");
  header.set(littleEndian([0, sampleCount, 522, 522], 4), 10);
  header.set(littleEndian([24, 12, 2003, 1, 1, 2004, 8, 30, 5, leads.length, 6, 15]), 138);
  header.set(littleEndian([1000, 1000]), 206);
  header.writeInt16LE(200, 272);
  const frames = leads[0].flatMap((_, at) => leads.map((lead) => lead[at]));
  return joinBytes([header, littleEndian(frames)]);
}
