// The reading in a few plain sentences.

import type { Analysis } from "../analysis/analyse.js";
import { isObservation } from "../analysis/pacing/observations.js";
import type { PacingSummary } from "../analysis/pacing/summary.js";
import type { Ectopy, Run } from "../analysis/rhythm/ectopy.js";
import { PAUSE_SECONDS } from "../analysis/rhythm/pauses.js";
import type { Burden } from "../analysis/rhythm/rhythm.js";
import { lengthOf } from "../analysis/spans.js";
import { type Content, html } from "../drawing/markup.js";
import { formatDuration } from "../drawing/time.js";
import { conductionLines } from "./conduction.js";
import type { Finding } from "./findings.js";
import { clock, counted, listed, number, quantity, share, shareOfSome } from "./words.js";

/** With less than this to go on, "none found" must not be read as "none". */
const RELIABLE_PERCENT = 80;
/** The rhythm over less time than this is too short to be called fibrillation, by convention. */
const FIBRILLATION_SECONDS = 30;

const strong = (text: string): Content => html`<strong>${text}</strong>`;

/** Such as `DDDR`, if there is a sign of a pacemaker. */
export function modeOf({ mode, rateResponse }: PacingSummary): string | undefined {
  return mode === null ? undefined : `${mode}${rateResponse ? "R" : ""}`;
}

export function canJudgeFibrillation({ beats, rhythm }: Analysis): boolean {
  return beats.length > 0 && rhythm.analysableSeconds >= FIBRILLATION_SECONDS;
}

function rate({ card, beats, heartRate, rhythm }: Analysis): Content {
  const { meanBpm, minBpm, maxBpm } = heartRate;
  const span = `${counted(beats.length, "beat")} in ${formatDuration(card.durationSeconds)}`;
  return [
    meanBpm === null
      ? `${span}, too few in clean signal to give a rate.`
      : `${span}, at a mean rate of ${quantity(meanBpm, "bpm")} (${number(minBpm)} to ${number(maxBpm)}).`,
    rhythm.analysablePercent < RELIABLE_PERCENT &&
      strong(
        ` Only ${share(rhythm.analysablePercent)} of the recording could be analysed, so events may have been missed.`,
      ),
  ];
}

export function isJudged({ judgedPercent }: Analysis["pacing"]): boolean {
  return Object.values(judgedPercent).some(Boolean);
}

function pacemaker({ pacing, pulses }: Analysis, findings: readonly Finding[]): Content {
  const mode = modeOf(pacing);
  const isSmeared = !mode && !pacing.pulsesTrusted && pacing.pacedPercent > 0;
  if (!mode && !isSmeared && pulses.length === 0) {
    return pacing.pulsesTrusted
      ? "No pacing pulses were found."
      : "No pacing pulses were found, but the input is sampled too slowly to rule pacing out. A paced beat whose spike was lost would count as normal or ventricular.";
  }
  const faults = findings
    .filter(({ type }) => /^(failure-to|pacing|pacemaker)-/.test(type) && !isObservation(type))
    .map(({ title, episodes }) => `${title.toLowerCase()} (${number(episodes.length)})`);
  const observed = findings
    .filter(({ type }) => isObservation(type))
    .map(({ title }) => title.replace(/^.(?=[a-z])/, (letter) => letter.toLowerCase()));
  const { atrial, ventricular } = pacing.judgedPercent;
  const partly = Object.entries({ atrium: atrial, ventricle: ventricular }).flatMap(
    ([chamber, percent]) =>
      percent !== null && percent < RELIABLE_PERCENT
        ? `in the ${chamber} for ${share(percent)}`
        : [],
  );
  const effective = pacing.effectiveBiventricularPercent;
  const lower = pacing.lowerRateBpm === null ? "" : ` at ${quantity(pacing.lowerRateBpm, "bpm")}`;
  return [
    mode
      ? `${share(pacing.pacedPercent)} of beats are paced, in ${mode}${lower} (${pacing.source}). `
      : isSmeared
        ? `${share(pacing.pacedPercent)} of beats are paced${lower}, going by their shape. `
        : observed.length === 0 &&
          `${counted(pulses.length, "pulse")} fit no pacing mode, and may be artefact. `,
    effective !== null && `Biventricular pacing is effective in ${share(effective)} of beats. `,
    observed.length > 0 && `Observed: ${listed(observed)}. `,
    faults.length > 0 && strong(`Suspected malfunction: ${listed(faults)}. `),
    faults.length === 0 && isJudged(pacing) && "No failure to capture, sense or pace was found. ",
    partly.length > 0 &&
      isJudged(pacing) &&
      `Pacing could be judged ${listed(partly)} of the time.`,
    !pacing.pulsesTrusted &&
      !isJudged(pacing) &&
      "The input is sampled too slowly for the pacemaker to be judged.",
  ];
}

function arrestSentence({ seconds }: Finding): Content {
  return [strong("Ventricular fibrillation"), ` for ${formatDuration(seconds)}. `];
}

function burden(name: string, { episodes, burdenPercent, seconds }: Burden): Content {
  return (
    episodes.length > 0 && [
      strong(name),
      ` for ${shareOfSome(burdenPercent)} of the analysable time (${formatDuration(seconds)} in ${counted(episodes.length, "episode")}). `,
    ]
  );
}

function rhythmSentences(analysis: Analysis, findings: readonly Finding[]): Content {
  const { card, rhythm } = analysis;
  const { episodes: pauses, longest } = rhythm.pauses;
  const { episodes } = rhythm.fibrillation;
  const irregular = findings.find(({ type }) => type === "irregular-rhythm");
  const canTell = canJudgeFibrillation(analysis);
  const absent = listed([
    !longest && `no pause of ${PAUSE_SECONDS} s or more`,
    canTell && episodes.length === 0 && "no atrial fibrillation",
  ]);
  return [
    longest !== null && [
      strong(counted(pauses.length, "pause")),
      `${pauses.length > 1 ? ", the longest" : " of"} ${formatDuration(lengthOf(longest))} at ${clock(card, longest.startSeconds)}. `,
    ],
    burden("Atrial fibrillation", rhythm.fibrillation),
    burden("Atrial flutter", rhythm.flutter),
    absent && `The analysis found ${absent}. `,
    irregular &&
      episodes.length === 0 &&
      `The rhythm was irregular for ${formatDuration(irregular.seconds)}. `,
    !canTell && episodes.length === 0 && "The record is too short to judge atrial fibrillation.",
  ];
}

function ectopy(kind: string, found: Ectopy): Content {
  const { beats, percent, couplets, runs, longestRun, fastestRun } = found;
  const size = (run: Run): string =>
    `${number(run.beats)} beats at ${quantity(run.rateBpm, "bpm")}`;
  const fastest =
    fastestRun && fastestRun !== longestRun ? `, the fastest ${size(fastestRun)}` : "";
  if (beats === 0) return `No ${kind} ectopy. `;
  const run =
    longestRun &&
    `${counted(runs.length, "run")}${runs.length > 1 ? ", the longest" : " of"} ${size(longestRun)}${fastest}`;
  return [
    `${counted(beats, `${kind} beat`)} (${shareOfSome(percent)})`,
    (couplets > 0 || run !== null) && ", with ",
    couplets > 0 && `${counted(couplets, "couplet")}${run ? " and " : ""}`,
    run !== null && (kind === "ventricular" ? strong(run) : run),
    ". ",
  ];
}

/** Each line's topic, and what there is to say of it. */
export function synopsisOf(analysis: Analysis, findings: readonly Finding[]): [string, Content][] {
  const { beats, rhythm, pulses, card } = analysis;
  const pacing: [string, Content] = ["Pacing", pacemaker(analysis, findings)];
  const arrest = findings.find(({ type }) => type === "ventricular-fibrillation");
  if (beats.length === 0 && arrest) return [["Rhythm", arrestSentence(arrest)]];
  if (beats.length === 0) {
    const nothing = html`<strong>No beats were found in ${formatDuration(card.durationSeconds)}.</strong> That is either asystole or no ECG at all: look at the strips, and check the electrodes and the input's leads, rate and unit.`;
    return [["Rhythm", nothing], ...(pulses.length > 0 ? [pacing] : [])];
  }
  const { ventricular, supraventricular } = rhythm;
  return [
    ["Rate", rate(analysis)],
    [
      "Rhythm",
      [arrest !== undefined && arrestSentence(arrest), rhythmSentences(analysis, findings)],
    ],
    ...conductionLines(analysis),
    [
      "Ectopy",
      ventricular.beats + supraventricular.beats === 0
        ? "No ventricular or supraventricular ectopy was found."
        : html`${ectopy("ventricular", ventricular)}<br>${ectopy("supraventricular", supraventricular)}`,
    ],
    pacing,
  ];
}
