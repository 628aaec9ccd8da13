// One era's findings: those of the rules and those of the waves, less what features explain.

import { byStart, type CardEvent } from "../../../card/events.js";
import { SpanSet, spansOfType, widened } from "../spans.js";
import { isFailure } from "./failures.js";
import type { Features } from "./features/features.js";
import type { Elements, Situation } from "./rules/conditions.js";
import { applyRules } from "./rules/engine.js";
import { Kind, type RuleSet } from "./rules/language.js";

/** No rule sees further than this from the element that it judges. */
const RULES_REACH_SECONDS = 15;

interface Evidence {
  readonly rules: RuleSet;
  readonly elements: Elements;
  /** Those of the other reading that the network's doubts allow. */
  otherElements(): Elements;
  /** The failures that only the waves show. */
  readonly faults: readonly CardEvent[];
  readonly features: Features;
}

export interface Findings {
  readonly events: readonly CardEvent[];
  /** The failures that only one reading shows. Their time is not judged. */
  readonly doubted: readonly CardEvent[];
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

/** `situationOf` starts the running state afresh. */
export function findingsOf(
  { rules, elements, otherElements, faults, features }: Evidence,
  usable: SpanSet,
  situationOf: () => Situation,
): Findings {
  const situation = situationOf();
  const { traits } = situation;
  const own = withChambers(rules, situation);
  const all = applyRules(own, elements, usable.spans, situation).sort(byStart);
  // One fault gives one kind of finding, and steadily slow pacing is no row of lost pulses.
  const slow = spansOfType(all, "pacing-below-lower-rate");
  const ruled = features.unexplained(
    all.filter(
      ({ type, startSeconds }) => type !== "failure-to-pace" || !slow.touches(startSeconds),
    ),
  );
  const failures = ruled.filter(({ type }) => isFailure(type));
  const near = widened(failures, RULES_REACH_SECONDS).intersect(usable).spans;
  const others = near.length > 0 ? applyRules(own, otherElements(), near, situationOf()) : [];
  const shown = new Map(
    [...new Set(others.map(({ type }) => type))].map((type) => [
      type,
      widened(
        others.filter((other) => other.type === type),
        0.001,
      ),
    ]),
  );
  const doubted = new Set(
    failures.filter((it) => !shown.get(it.type)?.touches(it.startSeconds, it.endSeconds)),
  );

  const unsensed = new SpanSet(failures.filter(({ type }) => type === "failure-to-sense"));
  const shaped = faults.filter(({ type, chamber, startSeconds, endSeconds }) => {
    // A rules file that does not look for a failure gets none.
    if (!rules.findings.some((finding) => finding.type === type)) return false;
    if (!traits.has("pulses-dependable") || !traits.has("paces-ventricle")) return false;
    if (!usable.touches(startSeconds)) return false;
    if (chamber !== "atrial") return true;
    // A device that senses nothing shows no sign of the sinus node that its pulses may compete with.
    if (!traits.has("paces-atrium") || !traits.has("senses-atrium")) return false;
    return type !== "failure-to-sense" || !unsensed.touches((startSeconds + endSeconds) / 2);
  });
  return {
    events: [
      ...ruled.filter((it) => !doubted.has(it)),
      ...features.unexplained(shaped.sort(byStart)),
    ],
    doubted: [...doubted],
  };
}
