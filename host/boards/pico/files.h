// Reads what `holter prepare` put on the card, and what has been recorded there since.

#pragma once

#include "board.h"
#include "constants.h"

/** `HOLTER.CFG`, as host/recorder/engine/pico/setup.ts writes it. */
typedef struct {
  uint32_t magic;
  /** The recording ends when its clock reaches this. */
  int32_t end_period;
  uint32_t setting_count;
  struct BoardSetting settings[SETUP_MAX_SETTINGS];
  uint32_t lengths[ATTACHMENT_COUNT];
  uint8_t attachments[ATTACHMENT_COUNT][BODY_BYTES];
  uint32_t crc;
} SetupFile;

/** How `HOLTER.IMG` stands. */
typedef struct {
  uint32_t capacity_blocks, used_blocks;
  /** The end of the signal in it, or 0. */
  int32_t end_period;
  bool is_finished;
} Recording;

/** Returns `NULL` if it is absent or damaged. */
const SetupFile *read_setup(void);

/** Opens `HOLTER.IMG`, which then stays open. Its capacity is 0 if it cannot be used. */
Recording open_recording(void);
