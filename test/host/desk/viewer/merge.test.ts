import { expect, it } from "vitest";
import { merge } from "../../../../host/desk/viewer/page/review/merge";

it("keeps what two tabs wrote in the form at the same time", () => {
  const [old, gone, mine, theirs] = [1, 2, 3, 4].map((hour) => ({
    time: `${hour}:00`,
    symptom: "Dizzy",
  }));
  const were = { conclusion: "Old", reviewer: "A", patient: { name: "N" }, diary: [old, gone] };
  const here = { ...were, conclusion: "Mine", patient: { name: "N", id: "7" }, diary: [old, mine] };
  const there = {
    conclusion: "Theirs",
    reviewer: "B",
    patient: { name: "M" },
    diary: [old, gone, theirs],
  };
  expect(merge(were, here, there)).toMatchObject({
    conclusion: "Theirs\n\nMine",
    reviewer: "B",
    patient: { name: "M", id: "7" },
    diary: [old, theirs, mine],
  });
});
