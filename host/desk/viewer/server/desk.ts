// The slow work on a card, done behind the viewer's first picture: its analysis and its outline.

import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Analysis } from "../../analysis/analyse.js";
import { findingsOf } from "../data/findings.js";
import { Outline } from "../data/outline.js";
import type { Findings, Progress } from "../data/protocol.js";
import type { DeskJob, DeskMessage } from "./desk-thread.js";

export class Desk {
  readonly outline: Outline;
  /** The recorder's own, until the analysis has ended. */
  pulses: Analysis["pulses"];
  private analysed: Findings | undefined;
  private readonly failures = new Set<string>();
  private readonly thread: Worker;
  private isAnalysing = true;
  private isClosed = false;

  constructor(
    private readonly card: Card,
    options: DeskJob["options"],
  ) {
    this.pulses = card.pulses;
    this.outline = new Outline(card);
    const workerData: DeskJob = { path: card.name, options };
    this.thread = new Worker(new URL("desk-thread.js", import.meta.url), { workerData });
    const batches: (readonly Pulse[])[] = [];
    this.thread.on("message", (message: DeskMessage) => {
      if ("pulses" in message) batches.push(message.pulses);
      else [this.analysed, this.pulses] = [message.findings, batches.flat()];
    });
    this.thread.on("error", ({ message }: Error) => {
      this.failures.add(
        `the analysis failed, so these are the recorder's own findings: ${message}`,
      );
    });
    this.thread.on("exit", () => {
      this.isAnalysing = false;
    });
    void this.readOutline();
  }

  get progress(): Progress {
    return { outlineShare: this.outline.share, isAnalysing: this.isAnalysing };
  }

  get findings(): Findings {
    const findings = this.analysed ?? findingsOf(this.card);
    return { ...findings, warnings: [...this.failures, ...findings.warnings] };
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.thread.terminate();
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
