// A stimulus as a plain recording, with its transients drawn into the samples.

import type { Recording } from "../../host/base/recording.js";
import type { Stimulus } from "../patient/stimulus.js";
import { Converter, FAST_CONVERTER } from "./converter.js";
import { InputWindow } from "./input-window.js";
import { FAST_RESPONSE, fastResponseTo, type Response } from "./response.js";

const BLOCK_FRAMES = 8192;

/** The fast converter's response, for a converter that runs `ratio` times as fast. */
function quickened(response: Response, ratio: number): Response {
  return {
    halfSeconds: response.halfSeconds / ratio,
    at: (seconds) => response.at(seconds * ratio),
  };
}

/** As a noiseless converter with a sinc³ response would take it at `rateHz`. */
export function sampledAt(
  stimulus: Recording<Stimulus>,
  rateHz: number,
  kernel: WebAssembly.Module,
): Recording {
  const ratio = rateHz / FAST_CONVERTER.rateHz;
  const model = {
    ...FAST_CONVERTER,
    rateHz,
    noiseMv: 0,
    response: quickened(FAST_RESPONSE, ratio),
    responseTo: (inputHz: number) => quickened(fastResponseTo(inputHz / ratio), ratio),
  };
  const { name, leads, startTime, warnings } = stimulus;
  const setup = { kernel, leads: leads.length, inputRateHz: stimulus.rateHz, seed: 0 };
  return {
    ...{ name, leads, startTime, warnings, rateHz },
    async *chunks() {
      const converter = new Converter(model, { ...setup, blockFrames: BLOCK_FRAMES });
      const window = new InputWindow(leads.length);
      let next = 0;
      const convert = (frames: number): { leads: Float32Array[] } => {
        const counts = converter.convert(window, next, frames);
        next += frames;
        window.release(converter.firstInput(next));
        const samples = leads.map(() => new Float32Array(frames));
        for (const [lead, out] of samples.entries())
          for (let at = 0; at < frames; at++)
            out[at] = counts[at * leads.length + lead] / model.countsPerMv;
        return { leads: samples };
      };
      for await (const chunk of stimulus.chunks()) {
        window.append(chunk);
        converter.add(chunk.transients ?? []);
        while (window.end >= converter.inputNeeded(next + BLOCK_FRAMES))
          yield convert(BLOCK_FRAMES);
      }
      const end = Math.round((window.end * rateHz) / stimulus.rateHz);
      while (next < end) yield convert(Math.min(BLOCK_FRAMES, end - next));
    },
  };
}
