// The JSON that Movesense's sensors and apps log: packets with a stamp and samples, at any depth.

import type { ByteSource } from "../base/bytes.js";
import { decodeText } from "../base/encoding.js";
import { InputError } from "../base/errors.js";
import { parseJson } from "../base/json.js";
import { readWhole } from "./limits.js";
import type { SignalFile, Warn } from "./signal-file.js";
import { textOfLines } from "./text/lines.js";
import { openTable } from "./text/read.js";

interface Packet {
  /** In ms. */
  readonly stamp: number;
  readonly samples: readonly number[];
}

/** The converter's step: an input range of 50 mV in 17 bits. */
const MICROVOLTS_PER_COUNT = 50_000 / 2 ** 17;
const MAX_DEPTH = 8;

function* packetsIn(file: string, value: unknown, place: string, depth = 0): Generator<Packet> {
  if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return;
  const entries = Object.entries(value);
  const field = (name: RegExp): unknown => entries.find(([key]) => name.test(key))?.[1];
  const samples = field(/^samples$/i);
  if (!Array.isArray(samples) || typeof samples[0] === "object") {
    for (const [key, inner] of entries)
      yield* packetsIn(
        file,
        inner,
        Array.isArray(value) ? `${place}[${key}]` : `${place}.${key}`,
        depth + 1,
      );
    return;
  }
  const stamp = field(/^timestamp$/i);
  if (typeof stamp !== "number" || !samples.every(Number.isFinite))
    throw new InputError(
      file,
      `the packet${place && ` at ${place.replace(/^\./, "")}`} needs a number for its Timestamp and for each sample`,
    );
  yield { stamp, samples };
}

/** It is read as a table whose rows share their packet's stamp, so lost and late packets are as in text. */
export function openMovesense(source: ByteSource, warn: Warn): SignalFile {
  const { name } = source;
  const packets = [...packetsIn(name, parseJson(name, decodeText(readWhole(source)), "it"), "")];
  if (packets.length < 2)
    throw new InputError(name, "it has fewer than two packets of samples, and so no rate");
  // A sensor that is asked for mV gives fractions.
  const areCounts = packets.every(({ samples }) => samples.every(Number.isInteger));
  const scale = areCounts ? MICROVOLTS_PER_COUNT : 1000;
  const table = textOfLines(name, function* () {
    yield "time (ms)\tECG (uV)";
    for (const { stamp, samples } of packets)
      for (const sample of samples) yield `${stamp}\t${(scale * sample).toFixed(2)}`;
  });
  return openTable(table, warn);
}
