// Makes a mounted card ready for a board: the set-up, and an empty file of the recording's full size.

import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { InputError } from "../base/errors.js";
import { openFile } from "../base/node/files.js";
import { Drafts } from "../base/node/output.js";
import { findOnCard, RECORDING_FILE } from "../card/file.js";
import type { CardLabel } from "../card/label.js";
import { isBlank } from "../card/scan.js";
import { encodeSetup, SETUP_FILE } from "./engine/pico/setup.js";
import { type RecorderSettings, startCommandOf } from "./recorder.js";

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

/** Returns the recording's file and its size. */
export async function prepareCard(
  folder: string,
  { label, settings, days }: Preparation,
  onProgress: (share: number) => void = () => {},
): Promise<{ path: string; bytes: number }> {
  if (!existsSync(`${folder}/.`))
    throw new InputError(folder, "no such folder: name the one at which the card is mounted");
  const old = findOnCard(folder, RECORDING_FILE);
  if (old && !isBlank(openFile(old)))
    throw new InputError(old, "it holds a recording; move it off the card, or delete it, first");
  const mebibytes = Math.ceil(days * DAY_MIB * (label.leads.length + 1));
  const setup = encodeSetup(startCommandOf(label, settings), Math.ceil(days * PERIODS_PER_DAY));
  const path = old ?? join(folder, RECORDING_FILE);
  await Drafts.publish(async (drafts) => {
    await drafts.write(findOnCard(folder, SETUP_FILE) ?? join(folder, SETUP_FILE), [setup]);
    // The card may not have room for two.
    if (old) rmSync(old);
    await drafts.write(path, zeros(mebibytes, onProgress));
  });
  return { path, bytes: mebibytes * MIB };
}
