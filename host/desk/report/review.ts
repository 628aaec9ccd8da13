// What a reviewer adds to the first page: the patient, the conclusion, and how much was edited.

import type { Analysis } from "../analysis/analyse.js";
import { html, type Markup } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import type { Section } from "./parts.js";
import { counted, listed } from "./words.js";

/** The keys of the viewer's form. Any other key is its own heading. */
const HEADINGS = new Map([
  ["name", "Patient"],
  ["id", "ID"],
  ["born", "Born"],
]);

/** Whether the analysis was edited, and how much. */
export function editedLine({ review }: Analysis): string {
  if (!review) return "Not edited: nobody has reviewed this analysis.";
  const { edits, unappliedEdits, noiseSeconds, ...counts } = review.summary;
  const reviewed = review.reviewer ? `Reviewed by ${review.reviewer}` : "Reviewed";
  if (edits === 0) return `${reviewed}, and not edited.`;
  const part = (count: number, noun: string, verb: string): string | false =>
    count > 0 && `${counted(count, noun)} ${verb}`;
  const changes = listed([
    part(counts.relabelledBeats, "beat", "relabelled"),
    part(counts.addedBeats, "beat", "added"),
    part(counts.deletedBeats, "beat", "removed"),
    noiseSeconds > 0 && `${formatDuration(noiseSeconds)} marked as noise`,
    part(counts.acceptedEpisodes, "episode", "accepted"),
    part(counts.rejectedEpisodes, "episode", "rejected"),
    part(counts.retypedEpisodes, "episode", "retyped"),
    part(counts.addedEpisodes, "episode", "added"),
  ]);
  const unapplied = unappliedEdits > 0 ? ` ${counted(unappliedEdits, "edit")} did not apply.` : "";
  return `${reviewed}, with ${counted(edits, "edit")}${changes && `: ${changes}`}.${unapplied}`;
}

export function patientBlock({ review }: Analysis): Markup | false {
  const rows = [...Object.entries(review?.patient ?? {}), ["indication", review?.indication ?? ""]]
    .filter(([, value]) => value !== "")
    .map(([key, value]) => html`<div><dt>${HEADINGS.get(key) ?? key}</dt><dd>${value}</dd></div>`);
  return rows.length > 0 && html`<dl class="patient">${rows}</dl>`;
}

export function conclusionSection({ review }: Analysis): Section | false {
  if (!review?.conclusion?.trim()) return false;
  const body = [
    html`<p class="conclusion">${review.conclusion.trim()}</p>`,
    review.reviewer && html`<p class="signature">${review.reviewer}</p>`,
  ];
  return { id: "conclusion", title: "Conclusion", body };
}
