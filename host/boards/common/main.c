// The recorder's main loop: the board's events in, the firmware's blocks out to flash.

#include "board.h"
#include "firmware.h"
#include "memory.h"

_Alignas(8) uint8_t firmware_memory[MEMORY_BYTES];
static w2c_firmware globals;

/** Calls one of the module's exports, such as `FIRMWARE(commitSlow, 4)`. */
#define FIRMWARE(name, ...) ((int32_t)w2c_firmware_##name(&globals, ##__VA_ARGS__))

/** The place in RAM of an address that the firmware returned. */
static void *firmware_at(int32_t address) { return &firmware_memory[address]; }

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

/** Blocks that a busy flash refuses stay in the firmware until the next try. */
static void write_blocks(void) {
  while (FIRMWARE(blocksWaiting) > 0 && board_write_block(firmware_at(FIRMWARE(blockAddress)))) {
    FIRMWARE(releaseBlock);
  }
}

static Status start(const BoardSetup *setup) {
  Status status = FIRMWARE(reset);
  for (uint32_t at = 0; at < setup->setting_count && status == STATUS_OK; at++) {
    status = FIRMWARE(configure, setup->settings[at].key, setup->settings[at].value);
  }
  for (uint32_t which = 0; which < ATTACHMENT_COUNT; which++) {
    for (uint32_t at = 0; at < setup->attachments[which].length && status == STATUS_OK; at++) {
      status = FIRMWARE(attachByte, which, setup->attachments[which].bytes[at]);
    }
  }
  return status == STATUS_OK ? FIRMWARE(start) : status;
}

/** The board writes straight into the firmware's rings. It takes a second turn where one wraps. */
static Status feed(uint32_t slow_left, uint32_t fast_left) {
  Status status = STATUS_OK;
  write_blocks();
  while (slow_left + fast_left > 0 && status == STATUS_OK) {
    const uint32_t slow = least(slow_left, FIRMWARE(slowRoom));
    const uint32_t fast = least(fast_left, FIRMWARE(fastRoom));
    if (slow + fast == 0) return STATUS_INPUT_FULL;
    if (fast > 0) {
      board_read_fast(firmware_at(FIRMWARE(fastAddress)), fast);
      status = FIRMWARE(commitFast, fast);
      write_blocks();
    }
    if (slow > 0 && status == STATUS_OK) {
      board_read_slow(firmware_at(FIRMWARE(slowAddress)), slow);
      status = FIRMWARE(commitSlow, slow);
      write_blocks();
    }
    slow_left -= slow;
    fast_left -= fast;
  }
  return status;
}

static Status skip(int32_t periods) {
  while (periods != 0) {
    const int32_t taken = FIRMWARE(skip, periods);
    if (taken < 0) return taken;
    periods -= taken;
    write_blocks();
  }
  return STATUS_OK;
}

/** Nothing else is left to do, so this alone waits for a busy flash. */
static Status stop(void) {
  Status status = STATUS_AGAIN;
  while (status == STATUS_AGAIN || FIRMWARE(blocksWaiting) > 0) {
    write_blocks();
    if (status == STATUS_AGAIN) status = FIRMWARE(stop);
  }
  return status;
}

static Status note_self_test(const BoardSelfTest *test) {
  return FIRMWARE(noteSelfTest, test->lead, test->chip, test->channel, test->gain_permille,
                  test->noise_nanovolts, test->usual_noise_nanovolts);
}

static Status handle(BoardEvent event) {
  switch (event.kind) {
    case BOARD_START: return start(event.setup);
    case BOARD_SAMPLES: return feed(event.slow_frames, event.fast_frames);
    case BOARD_GAP: return skip(event.gap_periods);
    case BOARD_BUTTON: return FIRMWARE(pressButton);
    case BOARD_STOP: return stop();
    case BOARD_CLOCK: return FIRMWARE(noteClock, event.lag_millis);
    case BOARD_SELF_TEST: return note_self_test(event.self_test);
  }
  return STATUS_OUT_OF_RANGE;
}

int main(void) {
  board_init();
  wasm2c_firmware_instantiate(&globals);
  for (;;) {
    const Status status = handle(board_wait());
    write_blocks();
    board_report(status);
  }
}
