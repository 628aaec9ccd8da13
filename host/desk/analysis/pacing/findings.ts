// One era's findings: those of the rules and those of the waves' shapes, less what features explain.

import { byStart, type CardEvent, type Span } from "../../../card/events.js";
import { SpanSet } from "../spans.js";
import { isFailure } from "./failures.js";
import type { Features } from "./features/features.js";
import type { Elements, Situation } from "./rules/conditions.js";
import { applyRules } from "./rules/engine.js";
import { Kind, type RuleSet } from "./rules/language.js";

interface Evidence {
  readonly rules: RuleSet;
  readonly elements: Elements;
  readonly faults: readonly CardEvent[];
  readonly features: Features;
  readonly fibrillation: SpanSet;
}

/** A failure whose rule names no chamber gets the one that the mode leaves, or else its pulse's. */
function withChambers(rules: RuleSet, { traits }: Situation): RuleSet {
  const findings = rules.findings.map((finding) => {
    if (finding.chamber || !isFailure(finding.type)) return finding;
    const isAtrial = !traits.has("paces-ventricle") || finding.kinds === Kind.atrialPulse;
    return { ...finding, chamber: isAtrial ? ("atrial" as const) : ("ventricular" as const) };
  });
  return { ...rules, findings };
}

export function findingsOf(
  { rules, elements, faults, features, fibrillation }: Evidence,
  usable: readonly Span[],
  situation: Situation,
): CardEvent[] {
  const { traits } = situation;
  const ruled = applyRules(withChambers(rules, situation), elements, usable, situation);
  const unsensed = new SpanSet(ruled.filter(({ type }) => type === "failure-to-sense"));
  const readable = new SpanSet(usable);
  const unusual = features.spansOf("magnet-mode", "mode-switch", "threshold-test");
  const shaped = faults.filter(({ type, chamber, startSeconds, endSeconds }) => {
    const middle = (startSeconds + endSeconds) / 2;
    // A rules file that does not look for a failure gets none.
    if (!rules.findings.some((finding) => finding.type === type)) return false;
    if (!traits.has("pulses-dependable") || !traits.has("paces-ventricle")) return false;
    if (!readable.touches(startSeconds)) return false;
    if (chamber !== "atrial") return true;
    // A device that senses nothing shows no sign of the sinus node that its pulses may compete with.
    if (!traits.has("paces-atrium") || !traits.has("senses-atrium")) return false;
    if (fibrillation.touches(middle) || unusual.touches(middle)) return false;
    return type !== "failure-to-sense" || !unsensed.touches(middle);
  });
  return features.unexplained([...ruled, ...shaped].sort(byStart));
}
