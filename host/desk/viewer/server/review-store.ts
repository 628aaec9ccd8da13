// The one file that the viewer writes. Each change is on the disk before it is answered.

import { statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../../base/errors.js";
import { isSame } from "../../../base/lists.js";
import { causeOf } from "../../../base/node/files.js";
import { replaceFile } from "../../../base/node/output.js";
import type { Card } from "../../../card/card.js";
import {
  type Details,
  type Edit,
  REVIEW_VERSION,
  type Review,
  reviewText,
} from "../../analysis/review/format.js";
import { identityOf, MAX_REVIEW_BYTES, readReview } from "../../review-file.js";
import { BadRequest, Conflict } from "../../web/server/query.js";
import type { ReviewState } from "../data/protocol.js";

export class ReviewStore {
  /** Absent until there is a file. */
  review: Review | undefined;
  /** Grows with each change that the findings show, also from one run of the server to the next. */
  revision = Date.now();
  readonly identity: NonNullable<Review["card"]>;
  /** How many edits each of this run's actions made. Older edits are undone one by one. */
  private stepSizes: number[] = [];
  private undone: (readonly Edit[])[] = [];
  private stamp: string | undefined;

  constructor(
    private readonly path: string,
    private readonly card: Card,
  ) {
    this.identity = identityOf(card);
    this.takeUpFile();
  }

  get state(): ReviewState {
    const { version: _version, card: _card, edits, ...details } = this.present;
    return {
      fileName: basename(this.path),
      revision: this.revision,
      editCount: edits.length,
      canRedo: this.undone.length > 0,
      details,
    };
  }

  /** Reads the file again if an editor or another viewer has changed it. */
  takeUpFile(): void {
    const stamp = this.stampOnDisk();
    // A file that has been taken away is written again, whole, with the next change.
    if (stamp === undefined || stamp === this.stamp) return;
    this.review = readReview(this.path, this.card);
    [this.stamp, this.stepSizes, this.undone] = [stamp, [], []];
    this.revision++;
  }

  append(step: readonly Edit[]): void {
    const { edits } = this.present;
    // A page sends a step again if the answer was lost.
    if (isSame(edits.slice(-step.length), step)) return;
    this.save({ edits: [...edits, ...step] });
    this.stepSizes.push(step.length);
    this.undone = [];
  }

  /** `revision` is the one that the page shows, so that it never undoes what it has not seen. */
  step(direction: "undo" | "redo", revision: number): void {
    if (revision !== this.revision)
      throw new Conflict("The review was changed elsewhere. Look at it again, and then undo.");
    const { edits } = this.present;
    if (direction === "undo" && edits.length > 0) {
      const size = this.stepSizes.at(-1) ?? 1;
      this.save({ edits: edits.slice(0, -size) });
      this.stepSizes.pop();
      this.undone.push(edits.slice(-size));
    } else if (direction === "redo" && this.undone.length > 0) {
      const step = this.undone[this.undone.length - 1];
      this.save({ edits: [...edits, ...step] });
      this.undone.pop();
      this.stepSizes.push(step.length);
    }
  }

  /** `were` are the values that the page began from. Another tab's words are never overwritten. */
  describe(details: Details, were: Details): void {
    for (const key of Object.keys(details) as (keyof Details)[]) {
      if (![were[key], details[key]].some((value) => isSame(value, this.present[key])))
        throw new Conflict(`The ${key} was changed elsewhere.`);
    }
    this.save(details);
  }

  private get present(): Review {
    return this.review ?? { version: REVIEW_VERSION, edits: [] };
  }

  private save(change: Partial<Review>): void {
    const review = { ...this.present, ...change, card: this.identity };
    const text = reviewText(review);
    if (Buffer.byteLength(text) > MAX_REVIEW_BYTES)
      throw new BadRequest(`A review holds at most ${MAX_REVIEW_BYTES >> 20} MiB.`);
    replaceFile(this.path, text);
    if (change.edits || change.diary) this.revision++;
    [this.review, this.stamp] = [review, this.stampOnDisk()];
  }

  private stampOnDisk(): string | undefined {
    try {
      const stats = statSync(this.path, { throwIfNoEntry: false });
      return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs}`;
    } catch (error) {
      throw new InputError(this.path, `cannot be read: ${causeOf(error)}`);
    }
  }
}
