// A recording's set-up as a file, for a board that has no host. docs/card-format.md has its bytes.

import { ATTACHMENT_COUNT } from "../../../../assembly/contract/abi.js";
import { BODY_BYTES } from "../../../../assembly/contract/card.js";
import { viewOf } from "../../../base/bytes.js";
import { crc32 } from "../../../card/block.js";
import type { ChannelMap } from "../../boards.js";
import type { StartCommand } from "../engine.js";

export const SETUP_FILE = "HOLTER.CFG";
/** "HWS1": the last character is the version. */
export const SETUP_MAGIC = 0x3153_5748;
export const SETUP_MAX_SETTINGS = 16;
/** The key of the one setting that is the board's own: each lead's channel, as a signed byte. */
export const SETUP_CHANNELS = 256;

const SETTINGS_AT = 12;
const LENGTHS_AT = SETTINGS_AT + 8 * SETUP_MAX_SETTINGS;
const ATTACHMENTS_AT = LENGTHS_AT + 4 * ATTACHMENT_COUNT;
const CRC_AT = ATTACHMENTS_AT + ATTACHMENT_COUNT * BODY_BYTES;

/** The recording ends when its clock reaches `endPeriod`. */
export function encodeSetup(
  command: StartCommand,
  endPeriod: number,
  channels?: ChannelMap,
): Uint8Array {
  const map = channels?.reduce((word, channel, lead) => word | ((channel & 0xff) << (8 * lead)), 0);
  const settings = [...command.settings, ...(map ? [[SETUP_CHANNELS, map]] : [])];
  const bytes = new Uint8Array(CRC_AT + 4);
  const view = viewOf(bytes);
  for (const [at, word] of [SETUP_MAGIC, endPeriod, settings.length, ...settings.flat()].entries())
    view.setInt32(4 * at, word, true);
  for (const [which, content] of command.attachments) {
    view.setInt32(LENGTHS_AT + 4 * which, content.length, true);
    bytes.set(content, ATTACHMENTS_AT + which * BODY_BYTES);
  }
  view.setUint32(CRC_AT, crc32(bytes, CRC_AT), true);
  return bytes;
}
