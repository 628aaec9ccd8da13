// The library's way from a card to its signals and its reading.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { memorySource } from "../../host/base/bytes.js";
import { UsageError } from "../../host/base/errors.js";
import { openFile } from "../../host/base/node/files.js";
import { Drafts } from "../../host/base/node/output.js";
import { captureOf, cardRecording, toMillivolts } from "../../host/card/as-recording.js";
import { Card as OwnCard } from "../../host/card/card.js";
import { imagePathOf } from "../../host/card/file.js";
import { analyse as analyseCard } from "../../host/desk/analysis/analyse.js";
import type { Review } from "../../host/desk/analysis/review/format.js";
import { analysisOptionsOf } from "../../host/desk/options.js";
import { draftResults } from "../../host/desk/results/drafts.js";
import { summarise } from "../../host/desk/results/summary.js";
import { readReview, reviewFor } from "../../host/desk/review-file.js";
import type { AnalyseOptions, Card, Reading } from "./types.js";

/** What stands behind each card that was handed out. */
const ownCards = new WeakMap<Card, OwnCard>();

/** Opens a card image by its path or its bytes. Samples are read only when they are asked for. */
export function readCard(image: string | Uint8Array): Card {
  const own = new OwnCard(
    typeof image === "string" ? openFile(imagePathOf(image)) : memorySource("card", image),
  );
  const { leads, durationSeconds, beats, pulses, events, captures, warnings } = own;
  const periodAt = (seconds: number): number =>
    Math.min(Math.max(Math.round(seconds * SLOW_RATE_HZ) || 0, 0), own.periods);
  const card: Card = {
    ...{ leads, durationSeconds, beats, pulses, events, captures, warnings },
    signal(startSeconds = 0, endSeconds = durationSeconds) {
      const first = periodAt(startSeconds);
      const counts = own.readRecord(first, Math.max(periodAt(endSeconds) - first, 0));
      return {
        rateHz: SLOW_RATE_HZ,
        startSeconds: first / SLOW_RATE_HZ,
        leads: counts.map(toMillivolts),
      };
    },
    capture(number) {
      const { firstPeriod, periods } = captureOf(own, number);
      const { rateHz, offsetSeconds } = cardRecording(own, number);
      return {
        rateHz,
        startSeconds: offsetSeconds,
        leads: own.readKilohertz(firstPeriod, periods).map(toMillivolts),
      };
    },
  };
  ownCards.set(card, own);
  return card;
}

function reviewOf(given: AnalyseOptions["review"], card: OwnCard): Review | undefined {
  if (given === undefined) return undefined;
  return typeof given === "string"
    ? readReview(given, card)
    : reviewFor(card, "review", JSON.stringify(given));
}

/** Does what `holter read` does, to a card from `readCard`, or to one by its path or its bytes. */
export async function analyse(
  card: Card | string | Uint8Array,
  options: AnalyseOptions = {},
): Promise<Reading> {
  const own = ownCards.get(
    typeof card === "string" || card instanceof Uint8Array ? readCard(card) : card,
  );
  if (!own) throw new UsageError("analyse takes a card from readCard, a path or a card's bytes");
  const review = reviewOf(options.review, own);
  const analysis = analyseCard(own, { ...analysisOptionsOf(options), review });
  const { beats, pulses, events } = analysis;
  return {
    ...{ beats, pulses, events },
    summary: summarise(analysis),
    write: async (folder) =>
      void (await Drafts.publish((drafts) => draftResults(analysis, folder, drafts))),
  };
}
