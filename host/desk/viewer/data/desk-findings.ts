// What the page needs of the desk's analysis, to show it and to have it reviewed.

import type { Analysis } from "../../analysis/analyse.js";
import { isFact } from "../../analysis/review/kinds.js";
import { measureOf, findingsOf as rankedFindings } from "../../report/findings.js";
import { editedLine } from "../../report/review.js";
import type { Episode } from "../../report/rows.js";
import { chooseStrips } from "../../report/strip-choice.js";
import { findingsOf } from "./findings.js";
import type { Findings } from "./protocol.js";

/** Typicality only sorts beats, so three digits do. */
const TYPICALITY_STEPS = 1000;

const keyOf = ({ type, startSeconds, endSeconds, lead }: Episode): string =>
  `${type} ${startSeconds} ${endSeconds} ${lead}`;

export function deskFindingsOf(analysis: Analysis): Findings {
  const { waves, review } = analysis;
  const findings = rankedFindings(analysis);
  const queue = findings.flatMap(({ type, episodes }) => (isFact(type) ? [] : episodes));
  const ranks = new Map(queue.map((event, rank) => [keyOf(event), rank]));
  return {
    ...findingsOf(analysis),
    events: analysis.events.map((event) => {
      const rank = ranks.get(keyOf(event));
      const episode: Episode = rank === undefined ? event : queue[rank];
      const size = measureOf(analysis, episode);
      return { ...episode, rank, size, isAccepted: review?.accepted.has(event) };
    }),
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
