// Beats that are too rare in the labelled data for the fitted evidence to know them.

import { normal } from "./normal";
import * as outline from "./outline";
import * as rhythm from "./rhythm";
import { Template } from "./templates";
import { Traits } from "./traits";

/** Fusion needs a beat within 8% of its time, and a P wave. */
const FUSION_TIMING = 28;
const FUSION_P_WAVE = 96;
/** The QRS is blunter than normal and correlates with it below 0.94, yet is not plainly ventricular. */
const FUSION_BLUNTNESS = 80;
const FUSION_UNLIKENESS = -800;
const FUSION_EVIDENCE = 1024;
/** A stray shape has under a fifth of the beats, and is seen for the first time or a fifth early. */
const STRAY_SHARE = 100_000;
const STRAY_EARLINESS = 80;
/** An early one need only be blunter than three in four normal beats. */
const STRAY_BLUNTNESS = 176;
/** A new posture changes the QRS, but its bluntness by under a tenth and its timing by under 7%. */
const TURNED_BLUNTNESS = 32;
const TURNED_TIMING = 24;

/** A fusion beat comes on time after its P wave, and is part of the way to a ventricular one. */
export function isFusion(traits: Traits, unlikeness: i32, evidence: i32): bool {
  return (
    abs(traits.earliness) < FUSION_TIMING &&
    traits.pWave >= FUSION_P_WAVE &&
    traits.bluntness - normal.bluntness >= FUSION_BLUNTNESS &&
    unlikeness >= FUSION_UNLIKENESS &&
    evidence < FUSION_EVIDENCE
  );
}

/** A paced patient may have no conducted beat to compare with. A broad stray is then ventricular. */
export function isStray(template: Template): bool {
  if (template.share >= STRAY_SHARE) return false;
  const isEarly = template.earliness > STRAY_EARLINESS;
  if (outline.isBroad(template)) return isEarly || template.count === 1;
  return isEarly && template.bluntness > STRAY_BLUNTNESS;
}

/** A shape that is as sharp as the normal one and keeps its time is that one, seen from another side. */
export function isTurned(traits: Traits, template: Template): bool {
  const timing = max(max(abs(traits.earliness), abs(rhythm.lateness)), abs(template.earliness));
  const isSharp = template.bluntness - normal.bluntness < TURNED_BLUNTNESS;
  return timing < TURNED_TIMING && isSharp && !outline.isBroad(template);
}
