// All that the recorder needs of a board: converters in, flash out, and a button.
// Only the main loop calls these functions, so none of them has to be re-entrant.

#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "contract.h"

/** What a recording starts with. Settings that are not listed keep their defaults. */
typedef struct {
  uint32_t setting_count;
  const struct BoardSetting {
    int32_t key;
    int32_t value;
  } *settings;
  /** By `Attachment`: the label and the trigger table. */
  struct {
    uint32_t length;
    const uint8_t *bytes;
  } attachments[ATTACHMENT_COUNT];
} BoardSetup;

/** One lead's check at the start; docs/abi.md has each field. */
typedef struct {
  int32_t lead, chip, channel, gain_permille, noise_nanovolts, usual_noise_nanovolts;
} BoardSelfTest;

typedef enum {
  BOARD_START,
  /** Frames have arrived, or the flash has become ready. There may be no frames. */
  BOARD_SAMPLES,
  /** The converters gave nothing for a while, or their buffers overran. */
  BOARD_GAP,
  BOARD_BUTTON,
  BOARD_STOP,
  /** A board need not raise these two. */
  BOARD_CLOCK,
  BOARD_SELF_TEST,
} BoardEventKind;

typedef struct {
  BoardEventKind kind;
  union {
    const BoardSetup *setup;
    struct {
      uint32_t slow_frames;
      uint32_t fast_frames;
    };
    int32_t gap_periods;
    /** The true time since `BOARD_START`, less 4 ms for each period given or lost. */
    int32_t lag_millis;
    const BoardSelfTest *self_test;
  };
} BoardEvent;

void board_init(void);

/** Sleeps until something happens. */
BoardEvent board_wait(void);

/** Moves the oldest frames that have arrived to `to`, with their leads interleaved. */
void board_read_slow(int16_t *to, uint32_t frames);
void board_read_fast(int32_t *to, uint32_t frames);

/**
 * Appends `BLOCK_BYTES` to the card, or returns false at once if the flash is busy.
 * The block's memory is reused after the call.
 */
bool board_write_block(const uint8_t *block);

/** Tells how the last event ended. After `STATUS_CARD_FULL`, the next should be `BOARD_STOP`. */
void board_report(Status status);

/** The firmware trapped or the processor faulted. A device would reset, and append to its card. */
__attribute__((cold)) _Noreturn void board_fail(const char *cause);
