// The desk's reading of a card: a slow survey of its samples, and a quick account of what it found.

import type { Card } from "../../card/card.js";
import { type Analysis, type AnalysisOptions, accountOf } from "./account.js";
import { surveyOf } from "./survey.js";

export type { Analysis, AnalysisOptions };

export function analyse(card: Card, options: AnalysisOptions = {}): Analysis {
  return accountOf(surveyOf(card, options), options);
}
