// Two ways for modelled pulses to reach the converters: in continuous time, or as a file's samples.

import { FAST_RATE_HZ } from "../../../../assembly/contract/signal.js";
import type { Recording } from "../../../../host/base/recording.js";
import { fastResponseTo } from "../../../frontend/response.js";
import { TransientPainter } from "../../../frontend/transient.js";
import type { Stimulus, Transient } from "../../../patient/stimulus.js";

/** The recording's first `seconds`, with `transients` added. */
export function withTransients(
  recording: Recording<Stimulus>,
  transients: readonly Transient[],
  seconds: number,
): Recording<Stimulus> {
  const { rateHz } = recording;
  const frameCount = Math.min(Math.round(seconds * rateHz), recording.frameCount ?? Infinity);
  const sorted = [...transients].sort((a, b) => a.startSeconds - b.startSeconds);
  async function* chunks(): AsyncGenerator<Stimulus> {
    let end = 0;
    let next = 0;
    for await (const chunk of recording.chunks()) {
      const leads = chunk.leads.map((lead) => lead.subarray(0, frameCount - end));
      end += leads[0].length;
      const first = next;
      while (next < sorted.length && sorted[next].startSeconds * rateHz < end) next++;
      yield { leads, transients: [...(chunk.transients ?? []), ...sorted.slice(first, next)] };
      if (end === frameCount) return;
    }
  }
  return { ...recording, sourceRateHz: FAST_RATE_HZ, frameCount, chunks };
}

/**
 * What a recorder at `rateHz`, a multiple of the recording's rate, would have made of it and of
 * `transients`. From 8 kHz up a sample is the mean of its interval; below that, a filter rings.
 */
export function sampledAt(
  rateHz: number,
  recording: Recording,
  transients: readonly Transient[],
): Recording {
  const factor = Math.round(rateHz / recording.rateHz);
  const response =
    rateHz < FAST_RATE_HZ ? fastResponseTo(rateHz) : { halfSeconds: 0.5 / rateHz, at: () => 1 };
  const painter = new TransientPainter(response, rateHz);
  async function* chunks(): AsyncGenerator<Stimulus> {
    let first = 0;
    let last: number[] | undefined;
    for await (const chunk of recording.chunks()) {
      const before = last ?? chunk.leads.map((samples) => samples[0]);
      const end = first + chunk.leads[0].length * factor;
      const present = transients.filter(
        (each) =>
          (each.startSeconds - response.halfSeconds) * rateHz < end && painter.reaches(each, first),
      );
      const leads = chunk.leads.map((samples, lead) => {
        const out = new Float32Array(end - first);
        for (let at = 0, from = before[lead]; at < samples.length; from = samples[at++]) {
          const step = (samples[at] - from) / factor;
          for (let part = 0; part < factor; part++) out[at * factor + part] = from + step * part;
        }
        for (const transient of present) painter.paint(transient, lead, first, out);
        return out;
      });
      last = chunk.leads.map((samples) => samples[samples.length - 1]);
      first = end;
      yield { leads };
    }
  }
  return { name: recording.name, rateHz, leads: recording.leads, warnings: [], chunks };
}
