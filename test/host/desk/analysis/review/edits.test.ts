import { beforeAll, describe, expect, it } from "vitest";
import { analysisOf } from "../../../../../host/desk/analysis/analyse";
import { parseReview } from "../../../../../host/desk/analysis/review/format";
import { surveyOf } from "../../../../../host/desk/analysis/survey";
import { summarise } from "../../../../../host/desk/results/summary";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { surveyWith } from "../../../../support/surveys";

const span = (startSeconds, endSeconds) => ({ startSeconds, endSeconds });
const episode = (action, type, ...ends) => ({
  action: `${action}-episode`,
  type,
  ...span(...ends),
});

function reviewed(survey, ...edits) {
  const review = parseReview("review", JSON.stringify({ version: 1, edits }));
  const analysis = analysisOf(survey, { review });
  const labels = analysis.beats.map(({ label }) => label).join("");
  return { ...analysis, labels, summary: summarise(analysis), problems: analysis.review.warnings };
}

let made: Awaited<ReturnType<typeof surveyWith>>;
beforeAll(async () => {
  made = await surveyWith();
});

describe("an edit of a beat", () => {
  it("means the nearest within 150 ms, and otherwise gives a warning", () => {
    const edits = [1.85, 4.16, 99].map((atSeconds) => ({
      action: "relabel-beat",
      atSeconds,
      label: "V",
    }));
    const { labels, summary } = reviewed(made("NNNNN"), ...edits);
    expect(labels).toMatch(/^NVN+$/);
    expect(summary.warnings.slice(-2)).toEqual([
      "the review's edit 2, relabel-beat at 4.16 s, does not apply: there is no beat within 150 ms",
      "the review's edit 3, relabel-beat at 99 s, does not apply: the record ends at 40 s",
    ]);
    expect(summary.review).toMatchObject({ edits: 3, unappliedEdits: 2, relabelledBeats: 1 });
  });

  it("is followed by the episodes, the rates and the variability, and leaves the survey alone", () => {
    const survey = made("NNVVVNN  NN");
    const before = structuredClone([survey.beats, survey.waves, survey.events]);
    expect(reviewed(survey).summary.eventCounts).toEqual({ "ventricular-run": 1, pause: 1 });
    const { summary, waves, beats } = reviewed(
      survey,
      { action: "relabel-beat", atSeconds: 5, label: "N" },
      { action: "add-beat", atSeconds: 8 },
      { action: "add-beat", atSeconds: 9 },
      // A later analysis has found this one by itself.
      { action: "add-beat", atSeconds: 10.1 },
    );
    expect(summary).toMatchObject({
      eventCounts: { couplet: 1 },
      pauses: { count: 0 },
      beatCount: 39,
    });
    expect([summary.heartRate.minBpm, summary.hrv.sdnnMs]).toEqual([60, 0]);
    expect(waves.marks.qrsEnd).toHaveLength(beats.length);
    expect([6, 7, 9].map((at) => Number.isNaN(waves.marks.qrsEnd[at]))).toEqual([
      false,
      true,
      false,
    ]);
    expect([survey.beats, survey.waves, survey.events]).toEqual(before);
  });

  it("is followed by the pacemaker's findings, whatever a second look would say", async () => {
    const scenario = {
      durationSeconds: 30,
      heart: { block: "complete" },
      pacemaker: { mode: "VVI" },
    };
    const survey = surveyOf(await record(virtualPatient(scenario)));
    const { seconds } = survey.beats[15];
    expect(reviewed(survey).summary.eventCounts).toEqual({});
    const { summary } = reviewed(survey, { action: "delete-beat", atSeconds: seconds });
    expect(summary.eventCounts["failure-to-capture"]).toBe(1);
    const relabel = { action: "relabel-beat", atSeconds: seconds, label: "N" };
    expect(reviewed(survey, relabel).pacing.pacedPercent).toBeLessThan(
      reviewed(survey).pacing.pacedPercent,
    );
  });
});

describe("an edit of a family", () => {
  const withFamilies = (labels, families) => {
    const survey = made(labels);
    survey.waves.family.set([...families].map(Number));
    return survey;
  };

  it("takes the beats of one shape and label", () => {
    const edit = { action: "relabel-family", atSeconds: 2, label: "V" };
    expect(reviewed(withFamilies("NSNSNSNN", "12121122"), edit).labels).toMatch(/^NVNVNSN+$/);
  });

  it("keeps to its members, however a later analysis groups them", () => {
    const edit = { action: "relabel-family", atSeconds: 2, members: [2.02, 3.98, 6.5], label: "V" };
    const { labels, problems } = reviewed(withFamilies("NNNNNN", "111111"), edit);
    expect(labels).toMatch(/^NVNVN+$/);
    expect(problems).toEqual([expect.stringContaining("for 1 of its members")]);
  });
});

describe("an edit of a span", () => {
  const fibrillation = { type: "atrial-fibrillation", ...span(10, 30) };

  it("that marks noise takes out its beats and events, but not the button", () => {
    const events = [
      fibrillation,
      { type: "mine", ...span(4, 5) },
      { type: "button", ...span(6, 6) },
    ];
    const { summary } = reviewed(made("NNNVVVNN", { events }), {
      action: "mark-noise",
      ...span(3.5, 13.5),
    });
    expect(summary.eventCounts).toEqual({ noise: 1, button: 1, "atrial-fibrillation": 1 });
    expect(summary).toMatchObject({
      analysablePercent: 75,
      ventricular: { beats: 0 },
      atrialFibrillation: { seconds: 16.5 },
      review: { deletedBeats: 10, noiseSeconds: 10 },
    });
  });

  it("gives the beats back when that noise is rejected", () => {
    const edits = [
      { action: "mark-noise", ...span(3.5, 9.5) },
      episode("reject", "noise", 3.5, 9.5),
    ];
    expect(reviewed(made("NNNVVVNN"), ...edits).summary.eventCounts).toEqual({
      "ventricular-run": 1,
    });
  });

  it.each([
    [
      episode("reject", "ventricular-run", 3, 5),
      { ventricular: { beats: 0, runs: 0 } },
      "ventricular-run",
    ],
    [
      episode("reject", "pause", 6, 9),
      { pauses: { count: 0 }, heartRate: { minBpm: 60 } },
      "pause",
    ],
    [
      episode("reject", fibrillation.type, 11, 29),
      { atrialFibrillation: { seconds: 0 } },
      fibrillation.type,
    ],
    [episode("reject", fibrillation.type, 10, 14), { atrialFibrillation: { seconds: 16 } }, ""],
    [episode("reject", "mine", 2, 2), { ventricular: { runs: 1 } }, "mine"],
    [
      { ...episode("retype", "ventricular-run", 3, 5), newType: "supraventricular-run" },
      { ventricular: { runs: 0 }, supraventricular: { runs: 1 } },
      "ventricular-run",
    ],
    [
      { ...episode("retype", fibrillation.type, 10, 30), newType: "atrial-flutter" },
      { eventCounts: { "atrial-flutter": 1 } },
      fibrillation.type,
    ],
    [
      episode("add", fibrillation.type, 28, 35),
      { atrialFibrillation: { count: 1, seconds: 25 } },
      "",
    ],
    [episode("add", "pause", 32, 36), { pauses: { count: 2, longestSeconds: 4 } }, ""],
    [episode("add", "bradycardia", 32, 36), { eventCounts: { bradycardia: 1 } }, ""],
    [
      episode("add", "ventricular-fibrillation", 2.5, 9.5),
      { ventricular: { beats: 0 }, eventCounts: { "ventricular-fibrillation": 1 } },
      "pause",
    ],
  ])("%j changes the figures with the events", (edit, figures, gone) => {
    const events = [fibrillation, { type: "mine", ...span(2, 2) }];
    const { summary, problems } = reviewed(made("NNVVVN  N", { events }), edit);
    expect(problems).toEqual([]);
    expect(summary).toMatchObject(figures);
    expect(summary.eventCounts[gone]).toBeUndefined();
  });

  it.each([
    episode("reject", "ventricular-run", 20, 23),
    episode("reject", "pause", 20, 23),
    episode("reject", "bigeminy", 20, 23),
    episode("reject", "gap", 30.2, 30.8),
    episode("add", "ventricular-run", 20.4, 21.4),
    { ...episode("retype", "atrial-fibrillation", 20, 23), newType: "atrial-flutter" },
  ])("%j gives a warning, and changes nothing", (edit) => {
    const survey = made("NNVVVN", { events: [{ type: "gap", ...span(30.2, 30.8) }] });
    const { events, labels, problems } = reviewed(survey, edit);
    expect(problems).toHaveLength(1);
    expect({ events, labels }).toEqual({
      events: reviewed(survey).events,
      labels: reviewed(survey).labels,
    });
  });
});
