// Makes a mounted card ready for a board: the set-up, and an empty file of the recording's full size.

import { closeSync, existsSync, fsyncSync, openSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { EnvironmentError, InputError } from "../base/errors.js";
import { causeOf, openFile } from "../base/node/files.js";
import { Drafts } from "../base/node/output.js";
import { findOnCard, RECORDING_FILE } from "../card/file.js";
import type { CardLabel } from "../card/label.js";
import { isBlank } from "../card/scan.js";
import type { ChannelMap } from "./boards.js";
import { encodeSetup, SETUP_FILE } from "./engine/pico/setup.js";
import { type RecorderSettings, startCommandOf } from "./recorder.js";
import { volumeOf, volumeWarnings } from "./volume.js";

const MIB = 2 ** 20;
/** Three leads then take 3.75 GiB, and a file on FAT32 must be under 4. */
export const MAX_DAYS = 30;
/** A day's room for each lead, and once more for notes and captures: twice what clean ECG takes. */
const DAY_MIB = 32;
const PERIODS_PER_DAY = 86_400 * SLOW_RATE_HZ;

export interface Preparation {
  readonly label: CardLabel;
  readonly settings: RecorderSettings;
  readonly days: number;
  /** Without it, the board chooses by its chip. */
  readonly channels?: ChannelMap;
}

/** Written in full: the board takes whatever an old file left in the sectors for a recording. */
async function* zeros(
  mebibytes: number,
  onProgress: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  const piece = new Uint8Array(MIB);
  for (let done = 0; done < mebibytes; done++) {
    onProgress(done / mebibytes);
    yield piece;
  }
}

/** Waits until the card itself has a file's bytes, or a folder's names. */
function sync(path: string, isFolder = false): void {
  try {
    const descriptor = openSync(path, isFolder ? "r" : "r+");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    // Windows and some file systems cannot sync a folder.
    const { code = "" } = error as NodeJS.ErrnoException;
    if (isFolder && ["EINVAL", "EISDIR", "ENOTSUP", "EPERM"].includes(code)) return;
    throw new EnvironmentError(`${path}: cannot be written: ${causeOf(error)}`);
  }
}

/** Returns the recording's file and its size, and why a board might not find it. */
export async function prepareCard(
  folder: string,
  { label, settings, days, channels }: Preparation,
  onProgress: (share: number) => void = () => {},
): Promise<{ path: string; bytes: number; warnings: string[] }> {
  if (!existsSync(`${folder}/.`))
    throw new InputError(folder, "no such folder: name the one at which the card is mounted");
  const old = findOnCard(folder, RECORDING_FILE);
  if (old && !isBlank(openFile(old)))
    throw new InputError(old, "it holds a recording; move it off the card, or delete it, first");
  const mebibytes = Math.ceil(days * DAY_MIB * (label.leads.length + 1));
  const setup = encodeSetup(
    startCommandOf(label, settings),
    Math.ceil(days * PERIODS_PER_DAY),
    channels,
  );
  const setupPath = findOnCard(folder, SETUP_FILE) ?? join(folder, SETUP_FILE);
  const path = old ?? join(folder, RECORDING_FILE);
  await Drafts.publish(async (drafts) => {
    await drafts.write(setupPath, [setup]);
    // The card may not have room for two.
    if (old) rmSync(old);
    await drafts.write(path, zeros(mebibytes, onProgress));
  });
  sync(path);
  sync(setupPath);
  sync(folder, true);
  return { path, bytes: mebibytes * MIB, warnings: volumeWarnings(folder, volumeOf(folder)) };
}
