// The desk's reading of a card: a slow survey of its samples, a reviewer's edits, a quick account.

import type { Card } from "../../card/card.js";
import { type Account, type AccountOptions, accountOf } from "./account.js";
import { AppliedReview, type Reviewed } from "./review/apply.js";
import type { Review } from "./review/format.js";
import { type Survey, surveyOf } from "./survey.js";

export interface AnalysisOptions extends AccountOptions {
  readonly review?: Review;
}

export interface Analysis extends Account {
  readonly review?: Reviewed;
}

/** All that follows the survey, which it leaves as it was. */
export function analysisOf(survey: Survey, options: AnalysisOptions = {}): Analysis {
  if (!options.review) return accountOf(survey, options);
  const applied = new AppliedReview(survey, options.review);
  const account = accountOf(applied.survey, options);
  const { events, review } = applied.conclude(account.events);
  return { ...account, events, review, warnings: [...account.warnings, ...review.warnings] };
}

export function analyse(card: Card, options: AnalysisOptions = {}): Analysis {
  return analysisOf(surveyOf(card, options), options);
}
