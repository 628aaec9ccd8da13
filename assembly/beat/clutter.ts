// How large the latest candidates were that proved not to be beats: P and T waves, and noise. It
// rises with each large one and fades with time. Sizes are against the beats', in fine steps.

import { FINE_BITS, FINE_OCTAVE } from "../dsp/octaves";
import { Candidate } from "./candidates";

/** A twenty-fourth of a beat. */
const QUIET = -1168;
/** For each block of 64 ms: an octave in two seconds. */
const FADE = 9;
/** A candidate lifts the clutter 6/16 of the way to itself, or to twice a beat at most. */
const RISE_SIXTEENTHS = 6;

export let narrow = 0;
export let wide = 0;

export function reset(): void {
  narrow = QUIET;
  wide = QUIET;
}

export function fade(): void {
  narrow = max(narrow - FADE, QUIET);
  wide = max(wide - FADE, QUIET);
}

function rise(level: i32, size: i32): i32 {
  return (max(min(size << FINE_BITS, FINE_OCTAVE) - level, 0) * RISE_SIXTEENTHS) >> 4;
}

export function add(candidate: Candidate): void {
  narrow += rise(narrow, candidate.narrowSize);
  wide += rise(wide, candidate.wideSize);
}
