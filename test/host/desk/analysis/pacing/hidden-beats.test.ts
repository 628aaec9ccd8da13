// The recorder's list of beats is spoilt here, and the stored record has to put it right.

import { describe, expect, it } from "vitest";
import { analyse } from "../../../../../host/desk/analysis/analyse.js";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { pacemakerFindings } from "../../../../../sim/score/suites/pacing/findings";

const unipolar = { millivolts: 200, tailMs: 50 };

function patientWith(pacemaker, changes = [], rhythm = "sinus-arrest") {
  return virtualPatient({
    seconds: 40,
    heart: { rhythm, block: "complete", escapeBpm: 0 },
    pacemaker: { mode: "VVI", ventricularPulse: unipolar, ...pacemaker },
    noise: { mainsMv: 0.03, muscleMv: 0.02 },
    changes,
  });
}

/** The findings, once the first beat after 20 s is replaced by what `spoil` makes of it. */
async function typesWith(patient, spoil) {
  const card = await record(patient);
  const at = card.beats.findIndex((beat) => beat.seconds > 20);
  card.beats = card.beats.toSpliced(at, 1, ...spoil(card.beats[at]));
  return pacemakerFindings(analyse(card).events).map((event) => event.type);
}

const onT = (beat) => ({ ...beat, seconds: beat.seconds + 0.3, label: "V", pacing: "intrinsic" });

describe("it is no fault when the recorder", () => {
  it.each([
    ["loses a paced beat", {}, () => []],
    ["loses a beat under the second of a pair", { biventricularMs: 80 }, () => []],
    ["counts a T wave in place of its beat", {}, (beat) => [onT(beat)]],
    ["counts a T wave as well as its beat", {}, (beat) => [beat, onT(beat)]],
  ])("%s", async (_, pacemaker, spoil) => {
    expect(await typesWith(patientWith(pacemaker), spoil)).toEqual([]);
  });
});

it("a lost pulse's tail and a P wave do not pass for a paced beat", async () => {
  const changes = [{ atSeconds: 10, fault: { type: "loss-of-capture", seconds: 10 } }];
  const types = await typesWith(patientWith({}, changes, "sinus"), (beat) => [beat]);
  expect(types).toEqual(Array(10).fill("failure-to-capture"));
});

it("a single lost pulse is found in a heart that also conducts its own beats", async () => {
  const patient = virtualPatient({
    seconds: 60,
    heart: { rhythm: "atrial-fibrillation", rateBpm: 55 },
    pacemaker: { mode: "VVI", lowerRateBpm: 70, ventricularPulse: unipolar },
    changes: [{ atSeconds: 30, fault: { type: "loss-of-capture", seconds: 1.2 } }],
  });
  const card = await record(patient);
  const { beats, events } = analyse(card);
  expect(beats.filter(({ label }) => label === "N").length).toBeGreaterThan(5);
  expect(pacemakerFindings(events).map(({ type }) => type)).toEqual(["failure-to-capture"]);
});
