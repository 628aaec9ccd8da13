import { beforeAll, describe, expect, it } from "vitest";
import { accountOf } from "../../../../host/desk/analysis/account";
import { rhythmOf } from "../../../../host/desk/analysis/rhythm/rhythm";
import { summarise } from "../../../../host/desk/results/summary";
import { compileProgram } from "../../../../host/program/compile";
import { seriesOf } from "../../../support/beat-series";
import { surveyWith } from "../../../support/surveys";

const event = (type, startSeconds, endSeconds, more = {}) => ({
  type,
  startSeconds,
  endSeconds,
  ...more,
});
const typed = ({ events }, type) => events.filter((one) => one.type === type);

describe("the one account", () => {
  let made: Awaited<ReturnType<typeof surveyWith>>;
  beforeAll(async () => {
    made = await surveyWith();
  });

  it("counts the same beats and episodes in its lists and its figures", () => {
    const events = [
      event("ventricular-run", 30, 33),
      event("couplet", 35, 36),
      event("noise", 20.5, 22.5),
    ];
    const analysis = accountOf(made("NNVVNNVVVNN   NSSSNNVVNN", { events }));
    const summary = summarise(analysis);
    expect(summary.ventricular).toMatchObject({ beats: 5, couplets: 1, runs: 1 });
    expect(analysis.beats.filter(({ label }) => label === "V")).toHaveLength(5);
    expect(summary.pauses.count).toBe(1);
    expect(summary.eventCounts).toEqual({ couplet: 1, "ventricular-run": 1, pause: 1, noise: 1 });
  });

  it("runs the default program's patterns again on the desk's beats", () => {
    const analysis = accountOf(
      made("NNNVNVNVNVNNNNVNNVNNVNNN", { events: [event("bigeminy", 30, 35)] }),
    );
    expect(typed(analysis, "bigeminy")).toMatchObject([event("bigeminy", 4, 10)]);
    expect(typed(analysis, "trigeminy")).toMatchObject([event("trigeminy", 15, 21)]);
  });

  it("finds a fast rate from the beat that begins it, and a fast supraventricular run", () => {
    const analysis = accountOf(made("NSSSNNNNNNNN", { rrSeconds: 0.25 }));
    expect(typed(analysis, "tachycardia")).toMatchObject([event("tachycardia", 0.25, 3)]);
    expect(typed(analysis, "supraventricular-run")).toMatchObject([
      { startSeconds: 0.5, endSeconds: 1 },
    ]);
  });

  it("counts a pause that no beat ends, but no silence in noise or fibrillation", () => {
    const events = [event("noise", 2.5, 6), event("ventricular-fibrillation", 8.5, 12.5)];
    const analysis = accountOf(made(`NN    NN    NN${" ".repeat(30)}`, { events }));
    expect(typed(analysis, "pause")).toMatchObject([event("pause", 14, 40)]);
    expect(analysis.rhythm.hours[0].pauses).toBe(1);
  });

  it("links an episode to the recorder's capture of it, or to one that holds it", () => {
    const captures = [1, 2].map((number) => ({
      number,
      startSeconds: 10 * number - 10,
      endSeconds: 10 * number,
    }));
    const events = [event("ventricular-run", 9, 12, { capture: 2 })];
    const analysis = accountOf(made("NNVVNNNNVVVVNN", { events, card: { captures } }));
    expect(analysis.events).toMatchObject([
      { type: "couplet", capture: 1 },
      { type: "ventricular-run", capture: 2 },
    ]);
  });

  it("keeps a user's own rules as recorded, also under a name of the desk's", () => {
    const program = compileProgram(
      "event pause when pause > 5 s  event odd when width > 200 ms",
      "",
    );
    const events = [event("pause", 10, 16, { capture: 1 }), event("odd", 2, 2)];
    const analysis = accountOf(made("NN  NVVVNN     N", { events, card: { program } }));
    expect(analysis.events).toMatchObject([events[1], event("ventricular-run", 6, 8), events[0]]);
  });

  it("has hours that follow the clock", () => {
    const { hours } = rhythmOf({ ...seriesOf(() => 1, 5000), startClockSeconds: 14 * 3600 + 3000 });
    expect(hours.map((hour) => [hour.startSeconds, hour.beats])).toEqual([
      [0, 600],
      [600, 3600],
      [4200, 799],
    ]);
  });
});
