// The slow work on a card, done behind the viewer's first picture: its analysis and its outline.

import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Analysis } from "../../analysis/analyse.js";
import { findingsOf } from "../data/findings.js";
import { Outline } from "../data/outline.js";
import type { Findings, Progress } from "../data/protocol.js";
import type { DeskAnswers, DeskJob, DeskMessage, DeskQuestion } from "./desk-thread.js";
import type { ReviewStore } from "./review-store.js";

export class Desk {
  readonly outline: Outline;
  /** The recorder's own, until the analysis has ended. */
  pulses: Analysis["pulses"];
  private analysed: Findings | undefined;
  private readonly failures = new Set<string>();
  private readonly thread: Worker;
  /** Who waits for the thread's answers, in turn. They get none if it has failed. */
  private readonly waiting: ((answer?: unknown) => void)[] = [];
  private isFollowing = false;
  private hasFailed = false;
  private isClosed = false;

  constructor(
    private readonly card: Card,
    readonly store: ReviewStore,
    options: DeskJob["options"],
  ) {
    this.pulses = card.pulses;
    this.outline = new Outline(card);
    const workerData: DeskJob = { path: card.name, options };
    this.thread = new Worker(new URL("desk-thread.js", import.meta.url), { workerData });
    const batches: (readonly Pulse[])[] = [];
    this.thread.on("message", (message: DeskMessage) => {
      if ("pulses" in message) batches.push(message.pulses);
      else {
        if (!this.analysed) this.pulses = batches.flat();
        this.waiting.shift()?.(message.answer);
      }
    });
    this.thread.on("error", ({ message }: Error) => {
      const shown = this.analysed
        ? "these figures lack the last edits"
        : "these are the recorder's own findings";
      this.failures.add(`the analysis failed, so ${shown}: ${message}`);
    });
    this.thread.on("exit", () => {
      this.hasFailed = true;
      for (const resolve of this.waiting.splice(0)) resolve();
    });
    void this.follow();
    void this.readOutline();
  }

  get progress(): Progress {
    this.store.takeUpFile();
    void this.follow();
    return {
      outlineShare: this.outline.share,
      isAnalysing: !this.analysed && !this.hasFailed,
      review: this.store.state,
      findingsRevision: this.analysed?.revision,
    };
  }

  get findings(): Findings {
    const findings = this.analysed ?? findingsOf(this.card);
    return { ...findings, warnings: [...this.failures, ...findings.warnings] };
  }

  /** Has the findings catch up with the review. Edits that come meanwhile are taken together. */
  async follow(): Promise<void> {
    if (this.isFollowing) return;
    this.isFollowing = true;
    while (!this.hasFailed && this.analysed?.revision !== this.store.revision) {
      const { revision } = this.store;
      const findings = await this.ask("findings");
      if (findings) this.analysed = { ...findings, revision };
    }
    this.isFollowing = false;
  }

  /** As `holter read` writes it with the same review. */
  async report(): Promise<string> {
    this.store.takeUpFile();
    const report = await this.ask("report");
    if (report === undefined) throw new Error([...this.failures].join("\n"));
    return report;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.thread.terminate();
  }

  private ask<Wanted extends keyof DeskAnswers>(
    wanted: Wanted,
  ): Promise<DeskAnswers[Wanted] | undefined> {
    if (this.hasFailed) return Promise.resolve(undefined);
    this.thread.postMessage({ wanted, review: this.store.review } satisfies DeskQuestion);
    return new Promise((resolve) => this.waiting.push(resolve as (answer?: unknown) => void));
  }

  private async readOutline(): Promise<void> {
    while (this.outline.share < 1 && !this.isClosed) {
      await setImmediate();
      try {
        this.outline.step();
      } catch (error) {
        this.failures.add((error as Error).message);
      }
    }
  }
}
