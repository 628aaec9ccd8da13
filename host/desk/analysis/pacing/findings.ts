// One era's findings: those of the rules and those of the waves, less what features explain.

import { byStart, type CardEvent } from "../../../card/events.js";
import { lengthOf, SpanSet, spansOfType, widened } from "../spans.js";
import { FAILURES, isFailure } from "./failures.js";
import type { Features } from "./features/features.js";
import type { Elements, Situation } from "./rules/conditions.js";
import { applyRules } from "./rules/engine.js";
import { Kind, type RuleSet } from "./rules/language.js";

/** No rule sees further than this from the element that it judges. */
const RULES_REACH_SECONDS = 15;
const SAME_MOMENT_SECONDS = 0.001;
/** One missed beat does not explain a longer silence, so it stands even where beats are in doubt. */
const PLAIN_SILENCE_SECONDS = 2.5;

interface Evidence {
  readonly rules: RuleSet;
  readonly elements: Elements;
  /** Those of the reading that is least likely to show a failure to sense, or else one to capture or pace. */
  kindestElements(isOfSensing: boolean): Elements;
  /** Where noise passes for beats, outside the cycles of these findings. */
  unrestBeside(suspects: readonly CardEvent[]): SpanSet;
  /** The failures that only the waves show. */
  readonly faults: readonly CardEvent[];
  readonly features: Features;
}

export interface Findings {
  readonly events: readonly CardEvent[];
  /** The time in which the beats are in too much doubt to judge by. */
  readonly unjudged: SpanSet;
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
  { rules, elements, kindestElements, unrestBeside, faults, features }: Evidence,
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
  const doubted = new Set<CardEvent>();
  const unrest = unrestBeside(failures);
  for (const type of FAILURES) {
    const suspects = failures.filter((it) => it.type === type);
    if (suspects.length === 0) continue;
    const near = widened(suspects, RULES_REACH_SECONDS).intersect(usable).spans;
    const others = applyRules(
      own,
      kindestElements(type === "failure-to-sense"),
      near,
      situationOf(),
    );
    const shown = widened(
      others.filter((it) => it.type === type),
      SAME_MOMENT_SECONDS,
    );
    for (const it of suspects) {
      const isPlain = type === "failure-to-pace" && lengthOf(it) > PLAIN_SILENCE_SECONDS;
      if (
        !shown.touches(it.startSeconds, it.endSeconds) ||
        (unrest.touches(it.startSeconds) && !isPlain)
      )
        doubted.add(it);
    }
  }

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
    unjudged: new SpanSet([...unrest.spans, ...doubted]),
  };
}
