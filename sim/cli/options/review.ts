// `--review`, for `read` and `export`.

import type { Command } from "commander";
import type { Card } from "../../../host/card/card.js";
import type { Review } from "../../../host/desk/analysis/review/format.js";

export interface ReviewFlags {
  readonly review?: string;
}

export function addReviewOption(command: Command): void {
  command.option("--review <file>", "a reader's corrections, as `holter view` saves them");
}

export async function reviewOf({ review }: ReviewFlags, card: Card): Promise<Review | undefined> {
  if (review === undefined) return undefined;
  const { readReview } = await import("../../../host/desk/review-file.js");
  return readReview(review, card);
}
