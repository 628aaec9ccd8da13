// Builds the Raspberry Pi Pico's image of a module.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as card from "../../../../assembly/contract/card.js";
import {
  FAST_COUNTS_PER_MV,
  FAST_MISSING,
  MAX_LEADS,
} from "../../../../assembly/contract/signal.js";
import { BINARY_FILE, type Board, imageOf } from "../cortex-m/image.js";
import { cHeader } from "../cortex-m/translate.js";
import { SETUP_CHANNELS, SETUP_MAGIC, SETUP_MAX_SETTINGS } from "./setup.js";
import { uf2Of } from "./uf2.js";

export const UF2_FILE = "holter.uf2";

const { BODY_AT, BODY_BYTES, BYTE_COUNT_AT, CRC_AT, FIRST_PERIOD_AT, PERIODS_AT } = card;
const { KIND_AT, KIND_MASK, NOTE_KIND_BITS, BlockKind, NoteKind } = card;

const PICO: Board = {
  folder: "pico",
  flags: ["-mcpu=cortex-m0plus", "-Tpico/link.ld"],
  written: {
    "constants.h": cHeader(
      {
        ...{ BODY_AT, BODY_BYTES, BYTE_COUNT_AT, CRC_AT, FIRST_PERIOD_AT, PERIODS_AT },
        ...{ KIND_AT, KIND_MASK, NOTE_KIND_BITS, FAST_COUNTS_PER_MV, FAST_MISSING, MAX_LEADS },
        ...{ SETUP_CHANNELS, SETUP_MAGIC, SETUP_MAX_SETTINGS },
      },
      { BlockKind, NoteKind },
    ),
  },
};

/** The file to flash, and a folder with its ELF and all of its sources. */
export function picoImageOf(module: Uint8Array<ArrayBuffer>): { folder: string; uf2: Uint8Array } {
  const folder = imageOf(module, PICO);
  return { folder, uf2: uf2Of(readFileSync(join(folder, BINARY_FILE))) };
}
