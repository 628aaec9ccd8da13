// The pulses again, through the noise, range and bandwidth of each board that has a name.

import type { Random } from "../../../../host/base/random.js";
import { BOARDS, type BoardName } from "../../../../host/recorder/boards.js";
import { virtualPatient } from "../../../patient/patient.js";
import { record } from "../../../player/record.js";
import { total } from "../../counting.js";
import { percent, rowsOf } from "../cells.js";
import type { SuiteResult } from "../suite.js";
import { detectionFigures, detectionTrial, NOISES, type Trial } from "./detection.js";
import type { Recorder } from "./matching.js";
import { randomMake, TAILS } from "./shapes.js";
import { type TailFigures, tailTrial } from "./tails.js";

/** Pacemakers leave the factory with pulses of this width. */
const USUAL_WIDTH_MS = 0.4;
const SECONDS_PER_TAIL_TRIAL = 10;

async function trialsOn(board: BoardName, random: Random, seconds: number, seed: number) {
  const play: Recorder = (recording) => record(recording, { seed, board });
  const leads = (["II", "V1", "V5"] as const).slice(0, BOARDS[board].channels.length);
  const trials: Trial[] = [];
  for (const noise of Object.values(NOISES)) {
    const patient = virtualPatient({ seconds, noise, leads }, { seed: random.int32() });
    trials.push(await detectionTrial(play, random, patient, { seconds }));
  }
  const tails: TailFigures[] = [];
  for (let at = 0; at < seconds / SECONDS_PER_TAIL_TRIAL; at++) {
    const make = { ...randomMake(random, leads.length), tail: TAILS[at % TAILS.length] };
    tails.push(await tailTrial(play, random, make));
  }
  // Every false pulse counts against the usual ones.
  const usual = trials.map(({ pairs, extra }) => ({
    pairs: pairs.filter(([real]) => real.widthMs >= USUAL_WIDTH_MS),
    extra,
  }));
  return { usual: detectionFigures(usual), all: detectionFigures(trials), tails: total(tails) };
}

export async function boards(random: Random, seconds: number, seed: number): Promise<SuiteResult> {
  const figures: Record<string, Awaited<ReturnType<typeof trialsOn>>> = {};
  for (const board of Object.keys(BOARDS) as BoardName[])
    figures[board] = await trialsOn(board, random, seconds, seed);
  const rows = rowsOf(figures, ({ usual, all, tails }) => [
    usual.pulses,
    percent(usual.found, usual.pulses),
    percent(usual.found, usual.found + usual.falsePulses),
    percent(usual.onTime, usual.found),
    percent(usual.rightWidth, usual.wide),
    percent(all.found, all.pulses),
    `${tails.falseBeats}/${tails.lonePulses}`,
    percent(tails.beatsFound, tails.beats),
  ]);
  const headings = ["Board", "Pulses", "Se", "+P", "Time", "Width"];
  return {
    figures,
    tables: [
      {
        title: `Pulses of ${USUAL_WIDTH_MS} ms or more, through each board's converter (%)`,
        rows: [[...headings, "Se, any width", "False beats", "QRS Se"], ...rows],
      },
    ],
  };
}
