// Adds waves into a stream of samples.

import type { LeadName } from "./dipole.js";
import type { Wave } from "./waves.js";

/** A wave's onset is rounded to this fraction of a sample. */
const PHASES = 16;

interface Stroke {
  readonly firstFrame: number;
  /** An array a lead. */
  readonly samples: readonly Float32Array[];
  readonly gain: number;
}

export class Canvas {
  private readonly sampled = new Map<Wave, Float32Array[][]>();
  private strokes: Stroke[] = [];

  constructor(
    private readonly leads: readonly LeadName[],
    private readonly rateHz: number,
  ) {}

  draw(wave: Wave, onsetSeconds: number, gain: number): void {
    const firstFrame = Math.ceil(onsetSeconds * this.rateHz);
    const phase = Math.floor((firstFrame - onsetSeconds * this.rateHz) * PHASES);
    this.strokes.push({ firstFrame, samples: this.phasesOf(wave)[phase], gain });
  }

  /** Adds what has been drawn to the frames from `first` on, and forgets what ends in them. */
  addTo(leads: readonly Float32Array[], first: number): void {
    const frames = leads[0].length;
    for (const { firstFrame, samples, gain } of this.strokes) {
      const shift = firstFrame - first;
      const end = Math.min(shift + samples[0].length, frames);
      for (let lead = 0; lead < leads.length; lead++) {
        const out = leads[lead];
        const wave = samples[lead];
        for (let at = Math.max(shift, 0); at < end; at++) out[at] += gain * wave[at - shift];
      }
    }
    this.strokes = this.strokes.filter(
      (stroke) => stroke.firstFrame + stroke.samples[0].length > first + frames,
    );
  }

  private phasesOf(wave: Wave): Float32Array[][] {
    let phases = this.sampled.get(wave);
    if (!phases) {
      const length = Math.floor(wave.lengthSeconds * this.rateHz);
      phases = Array.from({ length: PHASES }, (_, phase) =>
        this.leads.map((lead) =>
          Float32Array.from({ length }, (_, at) =>
            wave.millivolts((at + (phase + 0.5) / PHASES) / this.rateHz, lead),
          ),
        ),
      );
      this.sampled.set(wave, phases);
    }
    return phases;
  }
}
