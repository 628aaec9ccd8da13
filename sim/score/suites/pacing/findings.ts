// Sets the desk's findings against what the pacemaker really did.

import type { CardEvent, Span } from "../../../../host/card/events.js";
import { isFailure } from "../../../../host/desk/analysis/pacing/failures.js";
import type { TrueFailure } from "../../../patient/truth.js";

const OTHER_FINDINGS = /^pac(ing|emaker)-/;
/** A finding may sit on the atrial pulse of the cycle whose ventricular pulse showed the fault. */
const TOLERANCE_SECONDS = 0.3;

export interface FailureTally {
  /** Injected faults that showed at all, and those of them that were found. */
  readonly episodes: number;
  readonly found: number;
  /** Findings, and those of them that lie on a showing of their own type. */
  readonly findings: number;
  readonly right: number;
}

export function pacemakerFindings(events: readonly CardEvent[]): CardEvent[] {
  return events.filter(({ type }) => isFailure(type) || OTHER_FINDINGS.test(type));
}

export function isOn(finding: CardEvent, showing: TrueFailure): boolean {
  const reaches = (a: Span, b: Span): boolean => a.startSeconds <= b.endSeconds + TOLERANCE_SECONDS;
  return finding.type === showing.type && reaches(finding, showing) && reaches(showing, finding);
}

export function tallyOf(
  type: TrueFailure["type"],
  truth: readonly TrueFailure[],
  events: readonly CardEvent[],
): FailureTally {
  const showings = truth.filter((failure) => failure.type === type);
  const findings = events.filter((event) => event.type === type);
  const episodesOf = (list: readonly TrueFailure[]): number =>
    new Set(list.map(({ episode }) => episode)).size;
  return {
    episodes: episodesOf(showings),
    found: episodesOf(showings.filter((showing) => findings.some((one) => isOn(one, showing)))),
    findings: findings.length,
    right: findings.filter((one) => showings.some((showing) => isOn(one, showing))).length,
  };
}
