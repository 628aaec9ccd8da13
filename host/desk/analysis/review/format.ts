// A review as it is stored. docs/review.md explains each key. Every later release must read these.

import { z } from "zod";
import { InputError } from "../../../base/errors.js";
import { checked, parseJson } from "../../../base/json.js";
import { NAME_PATTERN } from "../../../program/program.js";

export const REVIEW_VERSION = 1;
/** A line of a form, and some pages of prose. */
const LINE_CHARACTERS = 500;
const PROSE_CHARACTERS = 20_000;

const time = z.number().min(0);
const line = z.string().max(LINE_CHARACTERS);
const label = z.enum(["N", "S", "V", "F", "Q", "/", "f"]);
const type = line.regex(NAME_PATTERN, "must be an event's type, such as ventricular-run");
const span = { startSeconds: time, endSeconds: time };
/** `lead` counts from 1, and tells apart episodes that happen together. */
const episode = { type, ...span, lead: z.int().min(1).optional() };

function action<Name extends string, Shape extends z.ZodRawShape>(name: Name, shape: Shape) {
  return z.strictObject({ action: z.literal(name), ...shape });
}

export const editSchema = z
  .discriminatedUnion("action", [
    action("relabel-beat", { atSeconds: time, label }),
    action("add-beat", { atSeconds: time, label: label.optional() }),
    action("delete-beat", { atSeconds: time }),
    action("relabel-family", { atSeconds: time, label, members: z.array(time).optional() }),
    action("delete-family", { atSeconds: time, members: z.array(time).optional() }),
    action("mark-noise", span),
    action("accept-episode", episode),
    action("reject-episode", episode),
    action("retype-episode", { ...episode, newType: type }),
    action("add-episode", episode),
    action("pin-strip", { atSeconds: time, caption: line.optional() }),
    action("drop-strip", { atSeconds: time }),
  ])
  .refine((edit) => !("endSeconds" in edit) || edit.endSeconds >= edit.startSeconds, {
    message: "ends before it starts",
  });

const CLOCK = /^\s*(day\s*\d+\s+)?\d+:[0-5]\d(:[0-5]\d(\.\d+)?)?\s*$/i;
const diaryEntry = z.strictObject({
  time: line.regex(CLOCK, 'must be a time of the clock, such as "14:30" or "day 2 02:15:00"'),
  symptom: line,
});

export const detailsSchema = z.strictObject({
  patient: z.record(line, z.union([line, z.number()], "must be a line of text")).optional(),
  indication: z.string().max(PROSE_CHARACTERS).optional(),
  reviewer: line.optional(),
  conclusion: z.string().max(PROSE_CHARACTERS).optional(),
  diary: z.array(diaryEntry).optional(),
});

const reviewSchema = z.strictObject({
  version: z.literal(REVIEW_VERSION),
  card: z.strictObject({ name: line, fingerprint: line }).optional(),
  ...detailsSchema.shape,
  edits: z.array(editSchema).default([]),
});

export type Edit = z.output<typeof editSchema>;
export type Details = z.output<typeof detailsSchema>;
export type Review = z.output<typeof reviewSchema>;

export function parseReview(file: string, text: string): Review {
  const value = parseJson(file, text, "the review");
  const version = (value as Partial<Review> | null)?.version;
  if (typeof version === "number" && version > REVIEW_VERSION)
    throw new InputError(file, `a review of version ${version} needs a later release than this`);
  return checked(reviewSchema, value, file, "the review");
}

/** An edit a line, so that the file can be read and compared. */
export function reviewText({ version, card, edits, ...details }: Review): string {
  const head = JSON.stringify({ version, card, ...details }, null, 2).slice(0, -2);
  const lines = edits.map((edit) => `\n    ${JSON.stringify(edit)}`);
  return `${head},\n  "edits": [${lines.join(",")}\n  ]\n}\n`;
}
