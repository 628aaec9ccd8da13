import { describe, expect, it } from "vitest";
import { after, cardOf, pulsesAt } from "../../support/pacing";
import { every } from "../../support/signals";

const seconds = 20.9;
const cycles = every(1, 0.3, 21);
const ATRIAL = { millivolts: 4, gains: [0.6, 1] };

const without = (times, ...indexes) => times.filter((_, at) => !indexes.includes(at));
const distinct = (items, key) => [...new Set(items.map((item) => item[key]))];
const suspicions = (card) =>
  card.events
    .filter((event) => event.type.startsWith("failure-to-"))
    .map((event) => [event.type, Math.round(event.startSeconds * 10) / 10, event.capture > 0]);

describe("a sound pacemaker raises no suspicion, and", () => {
  it.each([0.02, 0.09, 0.16])("is ventricular with a wide R peak %d s later", async (latency) => {
    const card = await cardOf({
      seconds,
      wide: after(cycles, latency),
      transients: pulsesAt(cycles),
    });
    expect(distinct(card.pulses, "chamber")).toEqual(["ventricular"]);
    expect(card.beats.map((beat) => beat.pacing)).toEqual(cycles.map(() => "ventricular-paced"));
    expect(suspicions(card)).toEqual([]);
  });

  it.each([0.14, 0.35])("is atrial with a narrow R peak %d s later", async (latency) => {
    const card = await cardOf({
      seconds,
      narrow: after(cycles, latency),
      transients: pulsesAt(cycles),
    });
    expect(distinct(card.pulses, "chamber")).toEqual(["atrial"]);
    expect(card.beats.map((beat) => beat.pacing)).toEqual(cycles.map(() => "atrial-paced"));
    expect(suspicions(card)).toEqual([]);
  });

  it.each([ATRIAL, {}])("is dual with pairs of pulses, alike or not: %o", async (atrial) => {
    const paced = without(cycles, 8, 9, 10);
    const transients = [...pulsesAt(paced, atrial), ...pulsesAt(after(cycles, 0.16))];
    const card = await cardOf({ seconds, wide: after(cycles, 0.24), transients });
    expect(card.pulses.map((pulse) => pulse.chamber)).toEqual(
      cycles.flatMap((at) => (paced.includes(at) ? ["atrial", "ventricular"] : ["ventricular"])),
    );
    expect(card.beats.map((beat) => beat.pacing)).toEqual(
      cycles.map((at) => (paced.includes(at) ? "dual-paced" : "ventricular-paced")),
    );
    expect(suspicions(card)).toEqual([]);
  });

  it("gives fusion when its pulse lands on the heart's own beat", async () => {
    const paced = without(cycles, 6, 7, 8);
    const narrow = [6.2, 7.2, 8.2, 9.21];
    const times = paced.map((at) => (at > 9 ? at - 0.1 : at));
    const wide = after(without(times, 6), 0.09);
    const card = await cardOf({ seconds, narrow, wide, transients: pulsesAt(times) });
    expect(
      card.beats
        .slice(5, 11)
        .map((beat) => beat.label)
        .join(""),
    ).toBe("/NNNf/");
    expect(suspicions(card)).toEqual([]);
  });
});

describe("a pulse with no beat keeps its chamber", () => {
  it.each([
    ["ventricular", "wide", 0.08],
    ["atrial", "narrow", 0.22],
  ])("when that is %s, even before the first beat", async (chamber, kind, latency) => {
    const beats = after(without(cycles, 0, 1, 2, 12), latency);
    const card = await cardOf({ seconds, [kind]: beats, transients: pulsesAt(cycles) });
    expect(card.pulses.map((pulse) => pulse.chamber)).toEqual(cycles.map(() => chamber));
  });

  it("by its timing, when both outputs look alike and the ventricular one drops", async () => {
    const partners = after(without(cycles, 10, 11), 0.16);
    const wide = after(without(cycles, 10, 11, 15), 0.24);
    const transients = pulsesAt([...cycles, ...partners]);
    const card = await cardOf({ seconds, wide, transients });
    const atrial = card.pulses.filter((pulse) => pulse.chamber === "atrial");
    expect(atrial.map((pulse) => pulse.seconds.toFixed(1))).toEqual(
      cycles.map((at) => at.toFixed(1)),
    );
    expect(suspicions(card)).toEqual([
      ["failure-to-pace", 10.3, true],
      ["failure-to-pace", 11.3, true],
      ["failure-to-capture", 15.5, true],
    ]);
  });

  it("or has none, if the record never tells", async () => {
    const card = await cardOf({ seconds, transients: pulsesAt(cycles) });
    expect(card.pulses.map((pulse) => pulse.chamber)).toEqual(cycles.map(() => "unknown"));
  });
});

describe("a suspicion comes with a capture, for a failure", () => {
  const wide = after(cycles, 0.08);

  it("to capture, though an escape beat follows as a conducted one would", async () => {
    const transients = pulsesAt(cycles.slice(0, 11).concat(after(cycles.slice(11), 0.3)));
    const beats = wide.slice(0, 10).concat(after(wide.slice(11), 0.3));
    const card = await cardOf({ seconds, wide: beats, narrow: [10.6], transients });
    expect(distinct(card.pulses, "chamber")).toEqual(["ventricular"]);
    expect(suspicions(card)).toEqual([["failure-to-capture", 10.3, true]]);
  });

  it("to sense, which is not also one to capture", async () => {
    const heart = { seconds, wide: without(wide, 10), narrow: [10.1] };
    const card = await cardOf({ ...heart, transients: pulsesAt(cycles) });
    expect(suspicions(card)).toEqual([["failure-to-sense", 10.3, true]]);
  });

  it("to pace", async () => {
    const transients = pulsesAt(without(cycles, 10));
    const card = await cardOf({ seconds, wide: without(wide, 10), transients });
    expect(suspicions(card)).toEqual([["failure-to-pace", 9.3, true]]);
  });
});
