// Readings to write reports of: real ones, and one stretched to what no test has time to record.

import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { memorySource } from "../../../../host/base/bytes.js";
import { Card } from "../../../../host/card/card.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { holter } from "../../../support/cli.js";

/** Runs an input, or a scenario given as an object, into `folder`, and returns its analysis. */
export function run(input, folder, ...options) {
  const path = typeof input === "string" ? input : `${folder}.json`;
  if (path !== input) writeFileSync(path, JSON.stringify(input));
  const { status, stderr } = holter("run", path, "--out", folder, ...options);
  expect(status, stderr).toBe(0);
  return analyse(new Card(memorySource("card.img", readFileSync(`${folder}/card.img`))));
}

/** The words that a reader sees, of the whole report or of one section. */
export function wordsOf(report, id?) {
  const part = id ? new RegExp(`<section id="${id}">.*?</section>`, "s") : /<main>.*/s;
  return (part.exec(report)?.[0] ?? "")
    .replace(/<\/?(strong|b|span)\b[^>]*>/g, "")
    .replace(/<[^>]*>/g, " ")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
}

const KINDS = [
  ...["pause", "failure-to-pace", "failure-to-capture", "failure-to-sense", "ventricular-run"],
  ...["atrial-fibrillation", "button", "noise"],
  ...Array.from({ length: 22 }, (_, at) => `rule-with-a-long-name-${at}`),
];

/** Ten days of `analysis`'s first capture over and over, all at 1 kHz, with 6,000 events. */
export function tenBusyDays(analysis) {
  const { card, rhythm } = analysis;
  const durationSeconds = 10 * 86_400;
  const [{ firstPeriod }] = card.captures;
  const events = Array.from({ length: 6000 }, (_, at) => ({
    type: KINDS[at % KINDS.length],
    startSeconds: 140 * at + 20,
    endSeconds: 140 * at + 21 + (at % 17),
  }));
  const captures = Array.from({ length: durationSeconds / 240 }, (_, at) => ({
    number: at + 1,
    startSeconds: at * 240,
    endSeconds: (at + 1) * 240,
    firstPeriod: at * 60_000,
    periods: 60_000,
  }));
  const long = Object.assign(Object.create(card), {
    durationSeconds,
    periods: durationSeconds * 250,
    captures,
    readKilohertz: (_first, periods) => card.readKilohertz(firstPeriod, periods),
  });
  const hours = Array.from({ length: 240 }, (_, at) => ({
    ...rhythm.hours[0],
    startSeconds: at * 3600,
    endSeconds: (at + 1) * 3600,
    beats: 10_000,
  }));
  const warnings = Array.from({ length: 500 }, () => "a warning that goes on and on, ".repeat(20));
  const [longestRun, fastestRun] = [4, 34].map((at) => ({
    ...events[at],
    beats: 100 - at,
    rateBpm: 160 + at,
  }));
  const runs = [longestRun, fastestRun];
  const ectopy = {
    beats: 123_456,
    percent: 12.3,
    singles: 100_000,
    couplets: 10_000,
    runs,
    longestRun,
    fastestRun,
  };
  const episodes = events.filter(({ type }) => type === "atrial-fibrillation");
  const late = 9.5 * 86_400;
  return {
    ...analysis,
    card: long,
    events,
    warnings,
    heartRate: { ...analysis.heartRate, minAtSeconds: late, maxAtSeconds: late + 60 },
    rhythm: {
      ...rhythm,
      hours,
      analysablePercent: 55.5,
      ventricular: ectopy,
      supraventricular: ectopy,
      fibrillation: { episodes, longest: episodes[0], seconds: 45_000, burdenPercent: 10.5 },
    },
  };
}

/** Three leads under muscle noise, with the largest unipolar pulses and a slow tail. */
export const ROUGH = {
  seconds: 60,
  heart: { block: "complete", escapeBpm: 0 },
  pacemaker: {
    mode: "VVI",
    ventricularPulse: { polarity: "unipolar", millivolts: 700, tailMs: 60 },
  },
  noise: { muscleMv: 0.15 },
  changes: [{ atSeconds: 20, button: true }],
};
