// Sets the desk's findings against what the pacemaker really did.

import type { CardEvent, Span } from "../../../../host/card/events.js";
import { isFailure } from "../../../../host/desk/analysis/pacing/failures.js";
import { isObservation } from "../../../../host/desk/analysis/pacing/observations.js";
import type { TrueFailure } from "../../../patient/truth.js";
import { percent } from "../cells.js";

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
  return events.filter(
    ({ type }) => isFailure(type) || (OTHER_FINDINGS.test(type) && !isObservation(type)),
  );
}

export function isOn(finding: CardEvent, showing: CardEvent): boolean {
  const reaches = (a: Span, b: Span): boolean => a.startSeconds <= b.endSeconds + TOLERANCE_SECONDS;
  const isSame = finding.type === showing.type && finding.chamber === showing.chamber;
  return isSame && reaches(finding, showing) && reaches(showing, finding);
}

/** Showings of one fault share their `episode`. */
export type Showing = CardEvent & Pick<TrueFailure, "episode">;

export function tallyOf(
  showings: readonly Showing[],
  findings: readonly CardEvent[],
): FailureTally {
  const episodesOf = (list: readonly Showing[]): number =>
    new Set(list.map(({ episode }) => episode)).size;
  return {
    episodes: episodesOf(showings),
    found: episodesOf(showings.filter((showing) => findings.some((one) => isOn(one, showing)))),
    findings: findings.length,
    right: findings.filter((one) => showings.some((showing) => isOn(one, showing))).length,
  };
}

export const TALLY_HEADINGS = ["Faults", "Missed", "Findings", "False", "Se", "+P"];

export function tallyCells({ episodes, found, findings, right }: FailureTally): string[] {
  const counts = [episodes, episodes - found, findings, findings - right].map(String);
  return [...counts, percent(found, episodes), percent(right, findings)];
}
