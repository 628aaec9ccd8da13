// A review, applied to a survey and then to the events of its account.

import { figure } from "../../../base/statistics.js";
import type { CardEvent } from "../../../card/events.js";
import { SpanSet, spansOfType, unusableSpans } from "../spans.js";
import type { Survey } from "../survey.js";
import { reindexWaves } from "../waves/reindex.js";
import { dropPWaves } from "../waves/waves.js";
import { Draft, NO_EPISODE } from "./draft.js";
import type { Edit, Review } from "./format.js";
import { judge } from "./verdicts.js";

/** How much a review changed. Beats are counted by their outcome, and episodes by their edits. */
export interface ReviewSummary {
  readonly edits: number;
  /** Those that gave a warning. */
  readonly unappliedEdits: number;
  readonly relabelledBeats: number;
  readonly addedBeats: number;
  /** With those in the time that was marked as noise. */
  readonly deletedBeats: number;
  readonly noiseSeconds: number;
  readonly acceptedEpisodes: number;
  readonly rejectedEpisodes: number;
  readonly retypedEpisodes: number;
  readonly addedEpisodes: number;
}

export interface Reviewed extends Review {
  readonly summary: ReviewSummary;
  /** Those of the account's events that the reviewer accepted. */
  readonly accepted: ReadonlySet<CardEvent>;
  /** Of the edits that do not apply. */
  readonly warnings: readonly string[];
}

/** A review that no longer fits would otherwise bury the card's own warnings. */
const MAX_WARNINGS = 20;
/** The network may have marked a beat this far from where the reviewer has it. */
const SETTLED_SECONDS = 0.25;

function warningsOf(edits: readonly Edit[], problems: ReadonlyMap<number, string>): string[] {
  const listed = [...problems].sort(([a], [b]) => a - b).slice(0, MAX_WARNINGS);
  const warnings = listed.map(([index, problem]) => {
    const edit = edits[index];
    const seconds = "atSeconds" in edit ? edit.atSeconds : edit.startSeconds;
    return `the review's edit ${index + 1}, ${edit.action} at ${seconds} s, does not apply: ${problem}`;
  });
  const more = problems.size - listed.length;
  return more > 0 ? [...warnings, `${more} more of the review's edits do not apply`] : warnings;
}

export class AppliedReview {
  /** The survey as the reviewer has it. The one that was given stays as it was. */
  readonly survey: Survey;
  private readonly draft: Draft;
  private readonly problems = new Map<number, string>();

  constructor(
    private readonly original: Survey,
    private readonly review: Review,
  ) {
    const { card } = original;
    const { durationSeconds } = card;
    this.draft = new Draft({ ...original, families: original.waves.family, durationSeconds });
    for (const [index, edit] of review.edits.entries()) {
      const problem = this.draft.apply(edit);
      if (problem) this.problems.set(index, problem);
    }
    this.draft.finish();
    const { events, list } = this.draft;
    const waves = reindexWaves(original.waves, Int32Array.from(list.sources));
    dropPWaves(waves, list.beats, spansOfType(events, "atrial-fibrillation"));
    this.survey = { ...original, beats: list.beats, waves, events, settled: this.settled() };

    const unusable = unusableSpans({ events, leads: card.leads });
    for (const [index, edit] of review.edits.entries()) {
      const isEctopic = "label" in edit && (edit.label === "V" || edit.label === "S");
      if (isEctopic && edit.action !== "relabel-family" && unusable.touches(edit.atSeconds))
        this.problems.set(index, "it lies in noise, where no ectopic beat is counted");
    }
  }

  /** `found` are the events of the account of `survey`. */
  conclude(found: readonly CardEvent[]): { events: readonly CardEvent[]; review: Reviewed } {
    const { events, accepted, idle } = judge(found, this.draft.verdicts);
    for (const index of idle) this.problems.set(index, NO_EPISODE);
    const warnings = warningsOf(this.review.edits, this.problems);
    return { events, review: { ...this.review, accepted, warnings, summary: this.summary() } };
  }

  /** Around each beat that was added, relabelled or deleted. */
  private settled(): SpanSet {
    const { beats } = this.draft.list;
    const kept = new Uint8Array(this.original.beats.length);
    for (const source of this.draft.list.sources) if (source >= 0) kept[source] = 1;
    const changed = [
      ...beats.filter((beat, at) => beat !== this.original.beats[this.draft.list.sources[at]]),
      ...this.original.beats.filter((_, at) => !kept[at]),
    ];
    return new SpanSet(
      changed.map(({ seconds }) => ({
        startSeconds: seconds - SETTLED_SECONDS,
        endSeconds: seconds + SETTLED_SECONDS,
      })),
    );
  }

  private summary(): ReviewSummary {
    const { original, problems } = this;
    const { beats, sources } = this.draft.list;
    const { edits } = this.review;
    const count = (action: Edit["action"]): number =>
      edits.filter((edit, index) => edit.action === action && !problems.has(index)).length;
    const addedBeats = sources.filter((source) => source < 0).length;
    const [before, after] = [original, this.survey].map((one) => spansOfType(one.events, "noise"));
    return {
      edits: edits.length,
      unappliedEdits: problems.size,
      relabelledBeats: beats.filter(
        (beat, at) => sources[at] >= 0 && beat.label !== original.beats[sources[at]].label,
      ).length,
      addedBeats,
      deletedBeats: original.beats.length + addedBeats - beats.length,
      noiseSeconds: figure(after.seconds - after.intersect(before).seconds) ?? 0,
      acceptedEpisodes: count("accept-episode"),
      rejectedEpisodes: count("reject-episode"),
      retypedEpisodes: count("retype-episode"),
      addedEpisodes: count("add-episode"),
    };
  }
}
