// `holter score --suite pulses`: the firmware on modelled pulses.

import { DEFAULT_SEED, Random } from "../../../../host/base/random.js";
import type { Recording } from "../../../../host/base/recording.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { SCENARIOS } from "../../../patient/built-in.js";
import { virtualPatient } from "../../../patient/patient.js";
import type { Scenario } from "../../../patient/scenario.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import { total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite, SuiteResult } from "../suite.js";
import { boards } from "./boards.js";
import { type ChamberFigures, chamberTrial, withFaults } from "./chambers.js";
import {
  type DetectionFigures,
  detectionFigures,
  detectionTrial,
  figuresBySize,
  NOISES,
  type Trial,
} from "./detection.js";
import type { Recorder } from "./matching.js";
import { AMPLITUDES_MV, randomMake, TAILS, WIDTHS_MS } from "./shapes.js";
import { type TailFigures, tailTrial } from "./tails.js";

const DEFAULT_SECONDS = 600;
const FILE_RATES_HZ = [8000, 32_000, 128_000];
/** These keep too little of a small, narrow pulse, so they stay out of the totals. */
const SLOW_FILE_RATES_HZ = [4000, 2000];
const MODES = ["aai", "vvi", "voo", "vdd", "ddd", "doo", "biventricular", "exercise"] as const;
/** Each kind of tail is tried on one make of pulse for this much of the suite's length. */
const SECONDS_PER_TAIL = 10;

interface Setup {
  readonly play: Recorder;
  readonly random: Random;
  readonly seconds: number;
}

function detectionCells(row: DetectionFigures): (string | number)[] {
  return [
    row.pulses,
    percent(row.found, row.pulses),
    percent(row.found, row.found + row.falsePulses),
    percent(row.onTime, row.found),
    percent(row.rightWidth, row.wide),
  ];
}

async function detection(setup: Setup, records: readonly Recording[]): Promise<SuiteResult> {
  const { play, random, seconds } = setup;
  const modelled = (noise: Scenario["noise"]): Recording =>
    virtualPatient({ seconds, noise, leads: ["II", "V1", "V5"] }, { seed: random.int32() });
  const trials: Trial[] = [];
  const bySignal: Record<string, DetectionFigures> = {};
  const run = async (
    name: string,
    backgrounds: readonly Recording[],
    rateHz?: number,
  ): Promise<Trial[]> => {
    const own: Trial[] = [];
    for (const background of backgrounds)
      own.push(await detectionTrial(play, random, background, { seconds, rateHz }));
    if (own.length > 0) bySignal[name] = detectionFigures(own);
    return own;
  };
  for (const [name, noise] of Object.entries(NOISES))
    trials.push(...(await run(`Modelled ECG, ${name}`, [modelled(noise)])));
  trials.push(...(await run("The records given", records)));
  for (const rateHz of FILE_RATES_HZ)
    trials.push(...(await run(`Sampled at ${rateHz / 1000} kHz`, [modelled({})], rateHz)));
  bySignal["All of these"] = detectionFigures(trials);
  for (const rateHz of SLOW_FILE_RATES_HZ)
    await run(`Sampled at ${rateHz / 1000} kHz`, [modelled({})], rateHz);

  const bySize = figuresBySize(trials);
  const sizeRows = bySize.map((row, at) => [
    `${AMPLITUDES_MV[at]} mV`,
    ...row.map((cell) => percent(cell.found, cell.pulses)),
  ]);
  return {
    figures: { bySignal, amplitudesMv: AMPLITUDES_MV, widthsMs: WIDTHS_MS, bySize },
    tables: [
      {
        title: "Modelled pulses among ventilation pulses (%)",
        rows: [
          ["Signal", "Pulses", "Se", "+P", "Time to 0.25 ms", "Width to 0.15 ms"],
          ...rowsOf(bySignal, detectionCells),
        ],
      },
      {
        title: "Sensitivity by amplitude and width (%)",
        rows: [["Amplitude", ...WIDTHS_MS.map((width) => `${width} ms`)], ...sizeRows],
      },
    ],
  };
}

async function tails({ play, random, seconds }: Setup): Promise<SuiteResult> {
  const figures: Record<string, TailFigures> = {};
  for (const tail of TAILS) {
    const trials: TailFigures[] = [];
    for (let at = 0; at < seconds / SECONDS_PER_TAIL; at++)
      trials.push(await tailTrial(play, random, { ...randomMake(random, 1 + (at % 3)), tail }));
    figures[tail] = total(trials);
  }
  figures.All = total(Object.values(figures));
  const rows = rowsOf(figures, (row) => [
    row.lonePulses,
    row.falseBeats,
    `${row.pausesReported}/${row.trials}`,
    percent(row.beatsFound, row.beats),
    percent(row.beatsOnTime, row.beats),
  ]);
  const headings = ["Tail", "Pulses with no QRS", "False beats", "Pauses", "QRS Se", "To 20 ms"];
  return {
    figures,
    tables: [{ title: "Pulses and tails against beats", rows: [headings, ...rows] }],
  };
}

async function chambers({ play, random, seconds }: Setup): Promise<SuiteResult> {
  const figures: Record<string, ChamberFigures> = {};
  for (const mode of MODES) {
    const sound = { ...SCENARIOS[mode], seconds };
    figures[mode] = await chamberTrial(play, sound, random.int32());
    figures[`${mode}, faulty`] = await chamberTrial(play, withFaults(sound), random.int32());
  }
  figures.All = total(Object.values(figures));
  const rows = rowsOf(figures, (row) => [
    row.pulses,
    percent(row.rightChamber, row.pulses),
    percent(row.rightPacing, row.beats),
    `${row.failuresSuspected}/${row.failures}`,
    row.falseSuspicions,
  ]);
  const headings = [
    "Patient",
    "Pulses",
    "Chamber",
    "Beat's pacing",
    "Failures suspected",
    "False suspicions",
  ];
  return {
    figures,
    tables: [{ title: "The firmware on virtual patients (%)", rows: [headings, ...rows] }],
  };
}

export const suite: Suite = async (paths, options) => {
  const { seed = DEFAULT_SEED, seconds = DEFAULT_SECONDS } = options;
  const records = await Promise.all(listRecords(paths).map((path) => openInput(path, options)));
  const setup = (stream: number): Setup => ({
    play: (recording) => record(recording, { seed, converters: options.converters }),
    random: new Random(seed, stream),
    seconds,
  });
  const parts = {
    detection: await detection(setup(1), records),
    tails: await tails(setup(2)),
    chambers: await chambers(setup(3)),
    boards: await boards(new Random(seed, 4), seconds, seed),
  };
  return {
    figures: Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part.figures])),
    tables: Object.values(parts).flatMap((part) => part.tables),
  };
};
