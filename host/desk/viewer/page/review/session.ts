// The page's side of a review: an edit shows at once, is saved, and the desk's findings follow.

import { Draft } from "../../../analysis/review/draft.js";
import { isMeant } from "../../../analysis/review/episodes.js";
import type { Details, Edit } from "../../../analysis/review/format.js";
import { judge } from "../../../analysis/review/verdicts.js";
import { showProblem } from "../../../web/page/dom.js";
import { beatsOf, type ListedBeat } from "../../data/findings.js";
import type { Findings, ListedEvent, Progress, ReviewState } from "../../data/protocol.js";
import { ask } from "../api.js";
import type { Viewer } from "../viewer.js";
import { OTHER_CARD, Outbox } from "./outbox.js";

/** How often the server is asked: while figures are due, while it works, and for other tabs' edits. */
const POLL_MILLIS = { due: 100, busy: 400, idle: 2000 };

/** An action's edits, until the findings hold them. It has a revision once it is saved. */
interface Step {
  readonly edits: readonly Edit[];
  revision?: number;
}

export class Session {
  progress: Progress | undefined;
  state: ReviewState | undefined;
  findings: Findings | undefined;
  /** What the last action did, in words. */
  lastAction = "";
  readonly outbox: Outbox;
  private beats: readonly ListedBeat[] = [];
  private steps: Step[] = [];
  private wake = (): void => undefined;

  /** `onChange` is called when the beats or events have changed. */
  constructor(
    private readonly viewer: Viewer,
    private readonly onChange: () => void,
  ) {
    this.outbox = new Outbox(viewer.facts);
    addEventListener("focus", () => this.wake());
  }

  /** The recorder's own findings, which stand in at first, cannot be edited. */
  get canEdit(): boolean {
    return this.findings?.revision !== undefined;
  }

  get areFiguresDue(): boolean {
    return this.canEdit && this.findings?.revision !== this.state?.revision;
  }

  /** One action, which one undo takes back. */
  edit(edits: readonly Edit[], words: string): void {
    if (!this.canEdit || edits.length === 0) return;
    const problem = this.show([...this.steps, { edits }], edits.length);
    if (problem) {
      showProblem(`Not done: ${problem}.`);
      return;
    }
    const step: Step = { edits };
    this.steps.push(step);
    this.lastAction = words;
    const take = (state: ReviewState): void => {
      step.revision = state.revision;
      this.take(state);
    };
    this.outbox
      .send("edits", () => ({ edits }), take)
      .catch((error) => {
        this.steps = this.steps.filter((other) => other !== step);
        this.fail(error);
      });
  }

  step(direction: "undo" | "redo"): void {
    const { state, outbox } = this;
    const isPossible = direction === "redo" ? state?.canRedo : state?.editCount || outbox.unsaved;
    if (!this.canEdit || !isPossible) return;
    this.lastAction = direction === "undo" ? "Undone" : "Redone";
    const change = () => ({ direction, revision: this.state?.revision ?? 0 });
    outbox.send("step", change, (next) => this.take(next)).catch((error) => this.fail(error));
    this.viewer.redraw();
  }

  describe(details: Details, were: Details): Promise<void> {
    this.viewer.redraw();
    return this.outbox.send(
      "details",
      () => ({ details, were }),
      (state) => this.take(state),
    );
  }

  /** Follows the server for as long as the page is open. */
  async run(onProgress: (progress: Progress) => void): Promise<never> {
    for (let wasAway = false; ; ) {
      try {
        const { fingerprint } = wasAway ? await ask("card") : this.viewer.facts;
        if (fingerprint !== this.viewer.facts.fingerprint) throw new Error(OTHER_CARD);
        await this.poll(onProgress);
        if (wasAway) showProblem();
        wasAway = false;
      } catch (error) {
        if (this.outbox.unsaved === 0) showProblem(error);
        wasAway = true;
      }
      const { isAnalysing = true, outlineShare = 0 } = this.progress ?? {};
      const work = this.areFiguresDue && !wasAway ? "due" : "busy";
      const isBusy = this.areFiguresDue || isAnalysing || outlineShare < 1;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        setTimeout(resolve, POLL_MILLIS[isBusy ? work : "idle"]);
      });
    }
  }

  private async poll(onProgress: (progress: Progress) => void): Promise<void> {
    const { sent, unsaved } = this.outbox;
    const progress = await ask("progress");
    // The answer to a change that crossed this question is the newer.
    if (unsaved === 0 && sent === this.outbox.sent) this.state = progress.review;
    const isNew = progress.findingsRevision !== this.findings?.revision;
    if (isNew || progress.isAnalysing !== this.progress?.isAnalysing) {
      this.findings = await ask("findings");
      this.beats = beatsOf(this.findings);
      const reached = this.findings.revision ?? 0;
      this.steps = this.steps.filter(({ revision = Infinity }) => revision > reached);
      this.show(this.steps);
    }
    this.progress = progress;
    onProgress(progress);
  }

  private take(state: ReviewState): void {
    this.state = state;
    this.viewer.redraw();
    this.wake();
  }

  private fail(error: unknown): void {
    this.lastAction = "";
    showProblem(error);
    this.show(this.steps);
    this.wake();
  }

  /** Shows the findings with `steps`, unless one of their last `newCount` edits does not apply. */
  private show(steps: readonly Step[], newCount = 0): string | undefined {
    const { beats, viewer } = this;
    const found = this.findings?.events ?? [];
    const edits = steps.flatMap((step) => step.edits);
    if (edits.length === 0) viewer.take(beats, found);
    else {
      const { durationSeconds } = viewer.facts;
      const draft = new Draft({
        beats,
        events: found,
        durationSeconds,
        families: beats.map((beat) => beat.family ?? 0),
      });
      const problem = edits
        .map((edit) => draft.apply(edit))
        .slice(edits.length - newCount)
        .find(Boolean);
      if (problem) return problem;
      draft.finish();
      // Only the desk can derive episodes anew, but one that was just thrown out should go now.
      const gone = edits.filter(
        (edit) => edit.action === "reject-episode" || edit.action === "retype-episode",
      );
      const { events, accepted } = judge(draft.events, draft.verdicts);
      const listed = events
        .filter((event) => !gone.some((edit) => isMeant(event, edit)))
        .map(
          (event): ListedEvent => (accepted.has(event) ? { ...event, isAccepted: true } : event),
        );
      viewer.take(draft.list.beats, listed);
    }
    this.onChange();
    return undefined;
  }
}
