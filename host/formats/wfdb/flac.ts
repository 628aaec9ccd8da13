// One channel of a FLAC stream, for WFDB's formats 508, 516 and 524.

import { FLACDecoder } from "@wasm-audio-decoders/flac";
import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";

/** Small, because a flat signal unpacks to a thousand times its size. */
const READ_BYTES = 1 << 14;

/** The stream's own integers, which a `Float32Array` holds exactly up to 24 bits. */
export async function* flacCounts(file: ByteSource, channel: number): AsyncGenerator<Float32Array> {
  const decoder = new FLACDecoder();
  await decoder.ready;
  try {
    for (let at = 0; at < file.size + READ_BYTES; at += READ_BYTES) {
      const decoding = at < file.size ? decoder.decode(file.read(at, READ_BYTES)) : decoder.flush();
      const decoded = await decoding.catch(() => undefined);
      if (decoded?.samplesDecoded === 0 && decoded.errors.length === 0) continue;
      const samples = decoded?.errors.length === 0 ? decoded.channelData[channel] : undefined;
      if (!decoded || !samples)
        throw new InputError(file.name, `the FLAC stream is damaged near byte ${at}`);
      // The library gives fractions of the greatest positive value.
      const fullScale = 2 ** (decoded.bitDepth - 1) - 1;
      for (let index = 0; index < samples.length; index++)
        samples[index] = Math.round(samples[index] * fullScale);
      yield samples;
    }
  } finally {
    decoder.free();
  }
}
