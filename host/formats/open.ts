// Opens a recording by its path, whatever its format.

import type { FileStore } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import type { Recording } from "../base/recording.js";
import { absent } from "../base/statistics.js";
import { type Calibration, calibrate } from "./calibrate.js";
import { chooseLeads, ecgChannels, findChannel } from "./leads.js";
import { checkDuration, MAX_RATE_HZ, MIN_ECG_RATE_HZ } from "./limits.js";
import { type Measure, preview, typical } from "./preview.js";
import { MAX_HEART_BPM } from "./racing.js";
import { openSignalFile } from "./recognise.js";
import {
  BLOCK_SAMPLES,
  type Channel,
  type Selection,
  type SignalFile,
  type Warn,
} from "./signal-file.js";
import type { VoltageUnit } from "./units.js";

export interface InputOptions {
  /** Names, or numbers from 1. By default, the first three ECG leads. */
  readonly leads?: readonly string[];
  /** In Hz. It and `unit` stand in for what the file does not state, and overrule what it does. */
  readonly rate?: number;
  readonly unit?: VoltageUnit;
}

export interface FileRecording extends Recording {
  /** The rate that a WFDB record's annotations count in. A lead may have several samples a frame. */
  readonly frameRateHz: number;
}

export interface ChannelInfo extends Pick<Channel, "name" | "unit" | "rateHz"> {
  /** Whether it is among those that the leads are chosen from by default. */
  readonly isEcg: boolean;
}

/** A rate that is given and one that is stated or measured are the same within this fraction. */
const SAME_RATE = 1e-4;
/** A shorter gap is quick enough to play through. */
const LEAST_JUMP_SECONDS = 60;
/** A record of thousands of segments may have something to say of each. */
const MAX_WARNINGS = 50;

async function open(
  path: string,
  store: FileStore,
): Promise<{ file: SignalFile; warnings: string[]; warn: Warn }> {
  const warnings: string[] = [];
  const warn: Warn = (warning) => {
    if (warnings.length > MAX_WARNINGS || warnings.includes(warning)) return;
    warnings.push(warnings.length < MAX_WARNINGS ? warning : "further warnings were left out");
  };
  return { file: await openSignalFile(path, store, warn), warnings, warn };
}

function rateOf(
  file: string,
  channels: readonly Channel[],
  { given, least }: { given: number | undefined; least: number },
  warn: Warn,
): number {
  const stated = Math.max(...channels.map(({ rateHz }) => rateHz ?? 0));
  const rateHz = given ?? stated;
  if (rateHz === 0)
    throw new InputError(file, "the file states no sampling rate; give it with --rate HZ");
  if (stated > 0 && Math.abs(rateHz / stated - 1) > SAME_RATE)
    warn(`read at ${rateHz} Hz, as --rate says, though the file gives ${stated} Hz`);
  if (rateHz >= least && rateHz <= MAX_RATE_HZ) return rateHz;
  const limits = `the limits of ${least} to ${MAX_RATE_HZ} Hz`;
  throw new InputError(file, `a rate of ${rateHz} Hz is outside ${limits}; if wrong, give --rate`);
}

function select(file: SignalFile, indexes: number[], rateHz: number, warn: Warn): Selection {
  const selection = file.select(indexes);
  if (selection.frameCount === 0) throw new InputError(file.name, "the file holds no samples");
  checkDuration(file.name, (selection.frameCount ?? 0) / rateHz);
  for (const { caveat } of indexes.map((index) => file.channels[index])) if (caveat) warn(caveat);
  return selection;
}

function rescale(samples: Float32Array, { offset, scale }: Calibration): void {
  if (offset === 0 && scale === 1) return;
  for (let at = 0; at < samples.length; at++) samples[at] = (samples[at] - offset) * scale;
}

function recordingOf(
  file: SignalFile,
  selection: Selection,
  facts: Pick<Recording, "rateHz" | "leads" | "warnings">,
  calibrations: readonly Calibration[],
): FileRecording {
  return {
    ...facts,
    name: file.name,
    anonymousName: file.anonymousName,
    frameRateHz: file.frameRateHz ?? facts.rateHz,
    frameCount: selection.frameCount,
    startTime: file.startTime,
    async *chunks({ jumpsGaps = false, borrows = false } = {}) {
      const missing = (count: number): Float32Array[] => facts.leads.map(() => absent(count));
      let frames = 0;
      for await (const block of selection.blocks(borrows)) {
        frames += typeof block === "number" ? block : block[0].length;
        checkDuration(file.name, frames / facts.rateHz);
        if (typeof block !== "number") {
          for (const [lead, calibration] of calibrations.entries())
            rescale(block[lead], calibration);
          yield { leads: block };
        } else if (jumpsGaps && block > LEAST_JUMP_SECONDS * facts.rateHz)
          yield { leads: missing(0), gapFrames: block };
        else
          for (let left = block; left > 0; left -= BLOCK_SAMPLES)
            yield { leads: missing(Math.min(left, BLOCK_SAMPLES)) };
      }
    },
  };
}

function checkHeartRate(measures: readonly Measure[][], warn: Warn): void {
  const bpm = measures.map((lead) => typical(lead)?.racingBpm).find(Boolean);
  if (!bpm) return;
  const limit = `the recorder is for human hearts of up to ${MAX_HEART_BPM} a minute`;
  const advice = "its beats and rates are wrong here (if this is a human's ECG, check --rate)";
  warn(`the complexes come about ${Math.round(bpm)} times a minute; ${limit}, so ${advice}`);
}

/** The ECG leads in mV. Leads of different rates all come at the highest. */
export async function openRecording(
  path: string,
  store: FileStore,
  options: InputOptions = {},
): Promise<FileRecording> {
  const { file, warnings, warn } = await open(path, store);
  const indexes = chooseLeads(file, options.leads, warn);
  const channels = indexes.map((index) => file.channels[index]);
  const rateHz = rateOf(file.name, channels, { given: options.rate, least: MIN_ECG_RATE_HZ }, warn);
  const selection = select(file, indexes, rateHz, warn);
  const measures = await preview(selection, channels.length, rateHz);
  const calibrations = calibrate(measures, channels, options.unit, warn);
  checkHeartRate(measures, warn);
  const leads = channels.map(({ name }) => name);
  return recordingOf(file, selection, { rateHz, leads, warnings }, calibrations);
}

/** Every channel, in the order that `--leads` numbers them. */
export async function listChannels(path: string, store: FileStore): Promise<ChannelInfo[]> {
  const { channels } = (await open(path, store)).file;
  const ecg = ecgChannels(channels);
  return channels.map(({ name, unit, rateHz }, index) => ({
    name,
    unit,
    rateHz,
    isEcg: ecg.includes(index),
  }));
}

/** One channel of any kind, by name or number, at its own rate and in its own `unit`, not in mV. */
export async function openChannel(
  path: string,
  store: FileStore,
  label: string,
  options: Pick<InputOptions, "rate"> = {},
): Promise<FileRecording & { readonly unit: string }> {
  const { file, warnings, warn } = await open(path, store);
  const index = findChannel(file, label);
  const channel = file.channels[index];
  const rateHz = rateOf(file.name, [channel], { given: options.rate, least: 0 }, warn);
  const facts = { rateHz, leads: [channel.name], warnings };
  return {
    ...recordingOf(file, select(file, [index], rateHz, warn), facts, []),
    unit: channel.unit,
  };
}
