// The hourly table. A long record gets a row a day, and its hours as an appendix.

import type { Card } from "../../card/card.js";
import { DAY_SECONDS, parseStartTime } from "../../formats/start-time.js";
import type { Analysis } from "../analysis/analyse.js";
import type { Hour } from "../analysis/rhythm/rhythm.js";
import { lengthOf } from "../analysis/spans.js";
import { html, type Markup } from "../drawing/markup.js";
import { note, type Section, wide } from "./parts.js";
import { ABSENT, clock, number } from "./words.js";

/** This many rows still fit one page. */
const PAGE_HOURS = 50;

/** A cell's text, from the hours of its row. */
type Cell = (hours: readonly Hour[]) => string;
type Field = (hour: Hour) => number | null;

const sumOf = (hours: readonly Hour[], field: Field): number =>
  hours.reduce((sum, hour) => sum + (field(hour) ?? 0), 0);

/** Nothing is a dot, so that the eye finds the hours in which something happened. */
const orDot = (value: number): string => {
  if (value === 0) return "·";
  return value < 0.5 ? "<1" : number(value);
};

const total =
  (key: keyof Hour): Cell =>
  (hours) =>
    orDot(sumOf(hours, (hour) => hour[key]));

function meanOf(hours: readonly Hour[], field: Field, weight: Field): number {
  return sumOf(hours, (hour) => (field(hour) ?? 0) * (weight(hour) ?? 0)) / sumOf(hours, weight);
}

const analysableSeconds: Field = (hour) => (lengthOf(hour) * hour.analysablePercent) / 100;

const extreme =
  (key: "minBpm" | "maxBpm", pick: typeof Math.min): Cell =>
  (hours) =>
    number(pick(...hours.flatMap((hour) => hour[key] ?? [])));

const meanRate: Cell = (hours) => {
  const rated = hours.filter((hour) => hour.meanBpm !== null);
  return number(meanOf(rated, (hour) => hour.meanBpm, analysableSeconds));
};

const ectopy = (kind: "ventricular" | "supraventricular"): Record<string, Cell> => ({
  Beats: total(`${kind}Beats`),
  Couplets: total(`${kind}Couplets`),
  Runs: total(`${kind}Runs`),
});

/** Groups of columns, by their headings. */
const GROUPS: readonly [string, Record<string, Cell>][] = [
  [
    "Analysed",
    {
      "Time %": (hours) => number((100 * sumOf(hours, analysableSeconds)) / sumOf(hours, lengthOf)),
      Beats: total("beats"),
    },
  ],
  [
    "Rate, bpm",
    { Min: extreme("minBpm", Math.min), Mean: meanRate, Max: extreme("maxBpm", Math.max) },
  ],
  ["Ventricular", ectopy("ventricular")],
  ["Supraventricular", ectopy("supraventricular")],
  [
    "Rhythm",
    {
      Pauses: total("pauses"),
      "AF %": (hours) =>
        orDot(meanOf(hours, (hour) => hour.fibrillationPercent, analysableSeconds)),
      "Paced %": (hours) => {
        const beats = sumOf(hours, (hour) => hour.beats);
        return beats > 0 ? orDot((100 * sumOf(hours, (hour) => hour.pacedBeats)) / beats) : ABSENT;
      },
    },
  ],
];

/** A row for each of `parts`, and one for them all. */
function hoursTable(card: Card, parts: readonly (readonly Hour[])[]): Markup {
  const opens = (at: number): Markup | false => at === 0 && html` class="group"`;
  const row = (name: string, within: readonly Hour[]): Markup =>
    html`<th scope="row">${name}</th>${GROUPS.map(([, cells]) =>
      Object.values(cells).map((cell, at) => html`<td${opens(at)}>${cell(within)}</td>`),
    )}`;
  const rows = parts.map(
    (within) => html`<tr>${row(clock(card, within[0].startSeconds).slice(0, -3), within)}</tr>\n`,
  );
  const groups = GROUPS.map(
    ([name, cells]) =>
      html`<th scope="colgroup" class="group" colspan="${Object.keys(cells).length}">${name}</th>`,
  );
  const headings = GROUPS.map(([, cells]) =>
    Object.keys(cells).map((name, at) => html`<th scope="col"${opens(at)}>${name}</th>`),
  );
  return wide(html`<table class="hours"><thead><tr><th></th>${groups}</tr><tr><th scope="col">From</th>${headings}</tr></thead>
<tbody>${rows}${rows.length > 1 && html`<tr class="total">${row("All", parts.flat())}</tr>`}</tbody></table>`);
}

const singly = (hours: readonly Hour[]): Hour[][] => hours.map((hour) => [hour]);

/** From midnight to midnight. */
function daysOf({ label }: Card, hours: readonly Hour[]): Hour[][] {
  const start = parseStartTime(label.startTime).seconds;
  const days: Hour[][] = [];
  for (const hour of hours) {
    const day = Math.floor((start + hour.startSeconds + lengthOf(hour) / 2) / DAY_SECONDS);
    if (!days[day]?.push(hour)) days[day] = [hour];
  }
  return days.filter(Boolean);
}

export function hoursSections({ card, rhythm, beats }: Analysis): {
  table?: Section;
  appendix?: Section;
} {
  const { hours } = rhythm;
  if (beats.length === 0) return {};
  const hourly = { id: "hours", title: "Hour by hour" };
  if (hours.length <= PAGE_HOURS)
    return { table: { ...hourly, body: hoursTable(card, singly(hours)) } };
  const days = daysOf(card, hours);
  const body = [
    hoursTable(card, days),
    note(html`<a href="#hours">Each hour</a> is in the tables after the strips.`),
  ];
  return {
    table: { id: "days", title: "Day by day", body },
    appendix: {
      ...hourly,
      body: days.map((day) => hoursTable(card, singly(day))),
    },
  };
}
