// The firmware's labels on a real paced recording with modelled pulses laid over it.

import type { Card } from "../../../../host/card/card.js";
import type { Mark } from "../../../../host/formats/labels/mark.js";
import { count } from "../../counting.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { match } from "./matching.js";

const PACED = "/";
const FUSED = "f";
const OWN = ["N", "V", "A", "F"];

export interface OverlayFigures {
  /** The reference's paced beats, and those that the firmware labels paced. */
  readonly paced: number;
  readonly pacedRight: number;
  /** Its fusion beats, those labelled fusion, and those labelled either fusion or paced. */
  readonly fused: number;
  readonly fusedRight: number;
  readonly fusedOrPaced: number;
  /** The heart's own beats, and those labelled neither. */
  readonly own: number;
  readonly ownRight: number;
  readonly pulses: number;
  readonly ventricular: number;
}

export function overlayFigures(labels: readonly Mark[], card: Card): OverlayFigures {
  const beats = labels.filter(({ symbol }) => [PACED, FUSED, ...OWN].includes(symbol));
  const { pairs } = match(beats, card.beats, BEAT_WINDOW_SECONDS);
  const among = (real: readonly string[], found?: readonly string[]): number =>
    count(
      pairs,
      ([mark, beat]) =>
        real.includes(mark.symbol) && (!found || (beat && found.includes(beat.label))),
    );
  return {
    paced: among([PACED]),
    pacedRight: among([PACED], [PACED]),
    fused: among([FUSED]),
    fusedRight: among([FUSED], [FUSED]),
    fusedOrPaced: among([FUSED], [FUSED, PACED]),
    own: among(OWN),
    ownRight: among(OWN, ["N", "S", "V", "F", "Q"]),
    pulses: card.pulses.length,
    ventricular: count(card.pulses, ({ chamber }) => chamber === "ventricular"),
  };
}
