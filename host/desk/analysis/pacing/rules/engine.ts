// Shchepetov's rule engine. The element being judged is the middle one of the last 27, so that a
// rule can ask what followed it. Only a condition that is surely true makes a finding.

import { clamp } from "../../../../base/numbers.js";
import { firstIndex } from "../../../../base/search.js";
import type { CardEvent, Span } from "../../../../card/events.js";
import {
  type Amount,
  Compiler,
  type Elements,
  FALSE,
  type Situation,
  type Test,
  TRUE,
  View,
  WINDOW_ELEMENTS,
} from "./conditions.js";
import type { Finding, RuleSet } from "./language.js";

const REACH = (WINDOW_ELEMENTS - 1) / 2;

/** Gathers the elements for which one finding holds into events. */
class Reporter {
  private readonly holds: Test;
  private readonly opens: Test;
  private readonly closes: Test;
  private readonly start: Amount;
  private readonly length: Amount;
  private readonly within: Amount;
  private count = 0;
  private mayClose = true;
  private lastSeconds = -Infinity;
  private startSeconds = 0;
  private endSeconds = 0;

  constructor(
    readonly finding: Finding,
    compiler: Compiler,
    private readonly elements: Elements,
    private readonly events: CardEvent[],
  ) {
    this.holds = compiler.test(finding.condition);
    [this.opens, this.closes] = [finding.opens, finding.closes].map((name) =>
      name === undefined ? () => TRUE : compiler.rule(name),
    );
    this.start = compiler.amount(finding.start, 0);
    this.length = compiler.amount(finding.length, 0);
    this.within = compiler.amount(finding.within, -1);
  }

  judge(at: number, span: Span): void {
    if (this.holds(at, Number.NaN) !== TRUE) return;
    const { seconds, kinds } = this.elements;
    const { until } = this.finding;
    const clamped = (value: number): number => clamp(value, span.startSeconds, span.endSeconds);
    const startSeconds = clamped(seconds[at] + (this.start(0) || 0) / 1000);
    if (!(1000 * (seconds[at] - this.lastSeconds) <= this.within(0))) this.close();
    if (this.count === 0 && this.opens(at, Number.NaN) !== TRUE) return;
    if (this.count++ === 0) this.startSeconds = startSeconds;
    this.lastSeconds = seconds[at];
    this.mayClose = this.closes(at, Number.NaN) !== FALSE;
    let end = startSeconds + (this.length(0) || 0) / 1000;
    if (until !== undefined) {
      let next = at + 1;
      while (
        seconds[next] < span.endSeconds &&
        !(kinds[next] & until && seconds[next] > startSeconds)
      )
        next++;
      end = seconds[next] ?? Infinity;
    }
    this.endSeconds = Math.max(clamped(end), this.startSeconds);
  }

  close(): void {
    const { startSeconds, endSeconds, finding } = this;
    if (this.count >= finding.repeats && this.mayClose)
      this.events.push({ type: finding.type, startSeconds, endSeconds, chamber: finding.chamber });
    this.count = 0;
  }
}

/** The findings within the `usable` spans, which are in order. They are not sorted. */
export function applyRules(
  ruleSet: RuleSet,
  elements: Elements,
  usable: readonly Span[],
  situation: Situation,
): CardEvent[] {
  const { seconds, kinds } = elements;
  const events: CardEvent[] = [];
  const view = new View();
  const compiler = new Compiler(ruleSet, elements, situation, view);
  const reporters = ruleSet.findings.map((one) => new Reporter(one, compiler, elements, events));
  const wanted = ruleSet.findings.reduce((all, finding) => all | finding.kinds, 0);
  for (const span of usable) {
    const [first, end] = [span.startSeconds, span.endSeconds].map((edge) =>
      firstIndex(seconds.length, (at) => seconds[at] >= edge),
    );
    for (let at = first; at < end; at++) {
      if (!(kinds[at] & wanted)) continue;
      view.judged = at;
      view.first = Math.max(at - REACH, first);
      view.last = Math.min(at + REACH, end - 1);
      view.knownFrom = view.first === first ? span.startSeconds : seconds[view.first];
      view.knownTo = view.last === end - 1 ? span.endSeconds : seconds[view.last];
      view.state = situation.stateAt(seconds[at]);
      for (const reporter of reporters)
        if (kinds[at] & reporter.finding.kinds) reporter.judge(at, span);
    }
    for (const reporter of reporters) reporter.close();
  }
  return events;
}
