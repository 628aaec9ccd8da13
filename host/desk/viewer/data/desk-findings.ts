// What the page needs of the desk's analysis, to show it and to have it reviewed.

import type { Analysis } from "../../analysis/analyse.js";
import { isFact } from "../../analysis/review/kinds.js";
import { measureOf, findingsOf as rankedFindings } from "../../report/findings.js";
import { editedLine } from "../../report/review.js";
import { chooseStrips } from "../../report/strip-choice.js";
import { findingsOf } from "./findings.js";
import type { Findings } from "./protocol.js";

/** Typicality only sorts beats, so three digits do. */
const TYPICALITY_STEPS = 1000;

export function deskFindingsOf(analysis: Analysis): Findings {
  const { waves, review } = analysis;
  const findings = rankedFindings(analysis);
  const queue = findings.flatMap(({ type, episodes }) => (isFact(type) ? [] : episodes));
  const ranks = new Map(queue.map((event, rank) => [event, rank]));
  return {
    ...findingsOf(analysis),
    events: analysis.events.map((event) => ({
      ...event,
      rank: ranks.get(event),
      size: measureOf(analysis, event),
      isAccepted: review?.accepted.has(event),
    })),
    beatFamilies: Array.from(waves.family),
    beatTypicality: Array.from(
      waves.familyDistance,
      (distance) => Math.round(TYPICALITY_STEPS * (1 - distance)) || 0,
    ),
    strips: chooseStrips(analysis, findings).map(({ rows: [row], subjects }) => ({
      seconds: (row.startSeconds + row.endSeconds) / 2,
      title: [...new Set(subjects.map(({ title }) => title.replace(/:$/, "")))].join(" · "),
    })),
    editedLine: editedLine(analysis),
  };
}
