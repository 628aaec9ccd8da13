// A review on disk, and the card that it belongs to.

import { createHash } from "node:crypto";
import { basename } from "node:path";
import { encodingOf } from "../base/encoding.js";
import { InputError } from "../base/errors.js";
import { openFile } from "../base/node/files.js";
import { readText } from "../base/text.js";
import type { Card } from "../card/card.js";
import { parseReview, type Review } from "./analysis/review/format.js";

export const MAX_REVIEW_BYTES = 64 << 20;
/** The record is sampled in this many stretches of 10 s. Stored reviews rest on these numbers. */
const SAMPLED = { stretches: 64, periods: 2500 };

/** Accents as they look when one stray byte has made a file of UTF-8 pass for a Western code page. */
const GARBLED = /Ã[\u00a0-\u00bf]/;

/** Names a card by its length and its samples, so that a copy, or a padded image, is the same. */
export function identityOf(card: Card): NonNullable<Review["card"]> {
  const hash = createHash("sha256").update(String(card.periods));
  const step = Math.max(Math.floor(card.periods / SAMPLED.stretches), SAMPLED.periods);
  for (let first = 0; first < card.periods; first += step)
    for (const lead of card.readRecord(first, SAMPLED.periods)) hash.update(`;${lead.join()}`);
  return {
    name: card.label.source ?? basename(card.name),
    fingerprint: hash.digest("hex").slice(0, 32),
  };
}

/** A review that names no card, as one written by hand, is taken for any. */
export function reviewFor(card: Card, file: string, text: string): Review {
  const review = parseReview(file, text);
  if (review.card && review.card.fingerprint !== identityOf(card).fingerprint) {
    const made = `this review was made for another card (${JSON.stringify(review.card.name)})`;
    throw new InputError(file, `${made}, not for ${card.name}; give --review another file`);
  }
  return review;
}

export function readReview(path: string, card: Card): Review {
  const source = openFile(path);
  const text = readText(source, MAX_REVIEW_BYTES);
  if (GARBLED.test(text) && encodingOf(source.read(0, source.size)) === "windows-1252")
    throw new InputError(path, "it mixes UTF-8 with other bytes; save it as UTF-8");
  return reviewFor(card, path, text);
}
