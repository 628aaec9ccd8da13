import { describe, expect, it } from "vitest";
import { scoreEpisodes } from "../../../../sim/score/suites/triggers/episodes";
import { suite } from "../../../../sim/score/suites/triggers/suite";
import { dataPath, has } from "../../../support/needs";

it("events are matched with labelled episodes by overlap", () => {
  const labels = Object.entries({ 10: "(B", 20: "(N", 40: "(B" }).map(([seconds, text]) => ({
    seconds: Number(seconds),
    symbol: "+",
    text,
  }));
  const event = (type, startSeconds, endSeconds) => ({ type, startSeconds, endSeconds });
  const events = [event("bigeminy", 15, 22), event("bigeminy", 30, 33), event("couplet", 41, 42)];
  expect(scoreEpisodes("bigeminy", events, labels, 60)).toEqual({
    episodes: 2,
    episodesMatched: 1,
    events: 2,
    eventsMatched: 1,
    labelledSeconds: 30,
    eventSeconds: 10,
    sharedSeconds: 5,
  });
});

describe.skipIf(!has.data)("the default program on MIT-BIH", () => {
  const run = async (...names) =>
    (
      await suite(
        names.map((name) => dataPath("mitdb", name)),
        {},
      )
    ).figures;

  it("raises nothing on sinus rhythm, with or without sinus arrhythmia", async () => {
    const { records } = await run("100", "103", "112", "115", "122");
    expect(records.flatMap(({ counts }) => Object.values(counts))).toEqual(Array(40).fill(0));
  });

  it("covers atrial fibrillation", async () => {
    const score = (await run("210", "221")).gross.find(({ type }) => type === "irregular-rhythm");
    expect(score.sharedSeconds / score.labelledSeconds).toBeGreaterThan(0.8);
  });
});
