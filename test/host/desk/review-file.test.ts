// A review written by any release applies in every later one. Never change the golden file.

import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { memorySource } from "../../../host/base/bytes";
import { Card } from "../../../host/card/card";
import { analyse as analyseCard } from "../../../host/desk/analysis/analyse";
import { editSchema, parseReview, reviewText } from "../../../host/desk/analysis/review/format";
import { reportHtml } from "../../../host/desk/report/report";
import { readReview } from "../../../host/desk/review-file";
import { analyse, record } from "../../../sim/library/index";
import { holter, readCsv, scratchFolder } from "../../support/cli";
import { ecgOf, every, recordingOf } from "../../support/signals";

const [CARD, REVIEW] = ["img", "review.json"].map(
  (end) => `test/host/card/golden/version-1.${end}`,
);
const text = readFileSync(REVIEW, "utf8");
const card = new Card(memorySource("golden", readFileSync(CARD)));
const at = scratchFolder();

describe("a review of version 1", () => {
  it("has every action, and is written back as it was read", () => {
    const review = readReview(REVIEW, card);
    expect(new Set(review.edits.map(({ action }) => action)).size).toBe(editSchema.options.length);
    expect(JSON.parse(reviewText(review))).toEqual(JSON.parse(text));
  });

  it("applies whole, alike in `read` and in the library", async () => {
    const { status, stdout } = holter(
      "read",
      CARD,
      "--review",
      REVIEW,
      "--out",
      at("out"),
      "--json",
    );
    const summary = JSON.parse(stdout);
    expect([status, summary.review.unappliedEdits]).toEqual([0, 0]);
    const labels = readCsv(at("out", "beats.csv")).map(({ label }) => label);
    expect(labels.join("")).toBe("ffV/S///SSS//////////");
    const events = readCsv(at("out", "events.csv"));
    expect(events).toContainEqual(expect.objectContaining({ type: "st-episode", lead: "2" }));
    expect(
      events.filter(({ type }) => type === "failure-to-capture").map((one) => one.start_s),
    ).not.toContain("7.594");
    for (const review of [REVIEW, JSON.parse(text)])
      expect(JSON.parse(JSON.stringify((await analyse(CARD, { review })).summary))).toEqual(
        summary,
      );
  });

  it("goes into an export, with its warnings", () => {
    const edits = [
      { action: "add-episode", type: "my-finding", startSeconds: 1, endSeconds: 2 },
      { action: "delete-beat", atSeconds: 7 },
    ];
    writeFileSync(at("own.json"), JSON.stringify({ version: 1, edits }));
    const { stderr } = holter(
      "export",
      CARD,
      "--review",
      at("own.json"),
      "--format",
      "edf",
      "--out",
      at("a.edf"),
    );
    expect(stderr).toContain("edit 2, delete-beat at 7 s, does not apply");
    expect(readFileSync(at("a.edf"), "latin1")).toContain("my-finding");
  });

  it("is refused for another card, but not for a padded copy of its own", async () => {
    const other = await record(recordingOf(ecgOf(every(1, 0.5, 24)), { seconds: 24 }));
    await expect(analyse(other, { review: REVIEW })).rejects.toThrow(
      /review\.json: .*made for another card/,
    );
    const padded = Buffer.concat([readFileSync(CARD), Buffer.alloc(4096)]);
    expect((await analyse(padded, { review: REVIEW })).summary.review.edits).toBe(13);
  });

  it("does not let a stray byte misspell the patient's name", () => {
    const [head, tail] = ['{"version": 1, "patient": {"name": "Zoë"}, "conclusion": "', '"}'];
    writeFileSync(
      at("mixed.json"),
      Buffer.concat([head, [0x92], tail].map((part) => Buffer.from(part))),
    );
    expect(() => readReview(at("mixed.json"), card)).toThrow("save it as UTF-8");
  });

  it.each([
    ['{"version": 1,\n"edits": [}', "r.json: the review is not valid JSON"],
    ["[]", "the review must be an object"],
    ['{"version": 2, "new": 1}', "version 2 needs a later release"],
    ['{"version": 1, "edit": []}', 'has no key "edit"'],
    [
      '{"version": 1, "edits": [{"action": "relabel"}]}',
      /edits\[0\].action must be one of .*not "relabel"/,
    ],
    ['{"version": 1, "edits": [{"action": "delete-beat"}]}', "edits[0].atSeconds is missing"],
    [
      '{"version": 1, "edits": [{"action": "mark-noise", "startSeconds": 2, "endSeconds": 1}]}',
      "ends before",
    ],
    ['{"version": 1, "diary": [{"time": "noon", "symptom": ""}]}', "diary[0].time must be a time"],
  ])("says what is wrong with %s", (wrong, message) => {
    expect(() => parseReview("r.json", wrong)).toThrow(message);
  });
});

describe("the report of a review", () => {
  const reportOf = (review) => reportHtml(analyseCard(card, { review }));
  const wordsOf = (report) =>
    report.replace(/<style.*<\/style>|<[^>]+>/gs, " ").replace(/\s+/g, " ");

  it("gives the patient, the conclusion, the edits, and each symptom beside its rhythm", () => {
    const words = wordsOf(reportOf(parseReview(REVIEW, text)));
    expect(words).toMatch(/Patient The virtual patient .* ward 4 indication Dizzy spells/);
    expect(words).toContain(
      "Reviewed by The golden test, with 13 edits: 6 beats relabelled, 1 beat added, 5 beats removed",
    );
    expect(words).toContain("Conclusion Capture is lost once.");
    expect(words).toMatch(
      /03:04:09 Button pressed \d+ .* 03:04:12 Dizzy \d+ \(.*?Pause [^;]*2.5 s/,
    );
    expect(words).toContain("After the noise");
    expect(wordsOf(reportOf(undefined))).toContain("Not edited");
  });

  it("drops a strip, and the later of a pin and a drop holds", () => {
    const [pin, drop] = ["pin", "drop"].map((verb) => ({ action: `${verb}-strip`, atSeconds: 7 }));
    const stripsOf = (...edits) => wordsOf(reportOf({ version: 1, edits }).split('id="strips"')[1]);
    expect(stripsOf()).toMatch(/Pause [^·]*2.5 s/);
    expect(stripsOf(pin, drop)).not.toMatch(/Pause [^·]*2.5 s|Chosen by/);
    expect(stripsOf(drop, pin)).toContain("Chosen by the reviewer");
  });

  it("keeps every text as text", () => {
    const markup = '</style><script>"';
    const report = reportOf({
      ...{ version: 1, indication: markup, reviewer: markup, conclusion: markup },
      patient: { name: markup, [markup]: markup },
      diary: [
        { time: "3:04", symptom: markup },
        { time: "9:00", symptom: markup },
      ],
      edits: [{ action: "pin-strip", atSeconds: 12, caption: markup }],
    });
    expect([report.match(/<\/style>/g).length, report.includes("<script")]).toEqual([1, false]);
    expect(report).toContain("Outside the recording");
  });
});
