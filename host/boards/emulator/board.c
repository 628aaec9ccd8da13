// The board in QEMU. Its converters, flash and button are the host's requests (wire.ts).

#include "board.h"

#include <string.h>

#include "host.h"
#include "meter.h"
#include "mps2.h"

/** Feeding the watchdog is slow in QEMU, so it is done once in this many events. */
#define WATCHDOG_EVENTS 32
/** 84 million instructions: several times what those events take even if each is a long gap. */
#define WATCHDOG_TICKS (1u << 28)

typedef struct {
  const uint8_t *next;
  uint32_t frames_left;
  uint32_t frame_bytes;
} Converter;

static Converter slow, fast;
static BoardSetup setup;
/** How many more blocks the flash takes during this request. */
static uint32_t block_budget;
static bool is_delivering;

static void send(Message kind, const void *body, uint32_t bytes) {
  host_write((uint32_t[]){kind, bytes}, 8);
  host_write(body, bytes);
}

static BoardEvent read_setup(const uint32_t *words) {
  setup.setting_count = *words++;
  setup.settings = (const struct BoardSetting *)words;
  words += 2 * setup.setting_count;
  const uint8_t *bytes = (const uint8_t *)(words + ATTACHMENT_COUNT);
  for (int which = 0; which < ATTACHMENT_COUNT; which++) {
    setup.attachments[which].length = words[which];
    setup.attachments[which].bytes = bytes;
    bytes += words[which];
  }
  return (BoardEvent){BOARD_START, .setup = &setup};
}

static uint32_t next_frames(const Converter *converter, uint32_t most) {
  return converter->frames_left < most ? converter->frames_left : most;
}

/** A request's samples arrive a few periods at a time, as they would by DMA. */
static BoardEvent deliver(void) {
  const BoardEvent event = {
      BOARD_SAMPLES,
      .slow_frames = next_frames(&slow, DELIVERY_PERIODS),
      .fast_frames = next_frames(&fast, DELIVERY_PERIODS * FAST_FRAMES_PER_PERIOD),
  };
  is_delivering = true;
  meter_resume();
  return event;
}

static BoardEvent read_samples(const uint32_t *words) {
  const uint32_t leads = words[0];
  fast = (Converter){(const uint8_t *)&words[3], words[1], leads * sizeof(int32_t)};
  slow = (Converter){fast.next + words[1] * fast.frame_bytes, words[2], leads * sizeof(int16_t)};
  return deliver();
}

void board_init(void) {
  host_open();
  meter_init();
  WATCHDOG->load = WATCHDOG_TICKS;
  WATCHDOG->control = WATCHDOG_RAISES_NMI;
}

BoardEvent board_wait(void) {
  static uint32_t events;
  if (++events % WATCHDOG_EVENTS == 0) WATCHDOG->load = WATCHDOG_TICKS;
  if (is_delivering) return deliver();
  for (;;) {
    struct { uint32_t kind, block_budget, bytes; } head;
    host_read(&head, sizeof head);
    host_read(REQUEST, head.bytes);
    block_budget = head.block_budget;
    switch (head.kind) {
      case REQUEST_START: return read_setup(REQUEST);
      case REQUEST_SAMPLES: return read_samples(REQUEST);
      case REQUEST_GAP: return (BoardEvent){BOARD_GAP, .gap_periods = REQUEST[0]};
      case REQUEST_BUTTON: return (BoardEvent){.kind = BOARD_BUTTON};
      case REQUEST_STOP: return (BoardEvent){.kind = BOARD_STOP};
      case REQUEST_METER:
        meter_switch_on(REQUEST[0]);
        meter_send();
    }
  }
}

/** Moving samples and blocks is the work of a board's DMA, so the meter leaves it out. */
static void read_frames(Converter *converter, void *to, uint32_t frames) {
  meter_pause();
  memcpy(to, converter->next, frames * converter->frame_bytes);
  converter->next += frames * converter->frame_bytes;
  converter->frames_left -= frames;
  meter_resume();
}

void board_read_slow(int16_t *to, uint32_t frames) { read_frames(&slow, to, frames); }

void board_read_fast(int32_t *to, uint32_t frames) { read_frames(&fast, to, frames); }

bool board_write_block(const uint8_t *block) {
  if (block_budget == 0) return false;
  meter_pause();
  block_budget--;
  send(MESSAGE_BLOCK, block, BLOCK_BYTES);
  if (is_delivering) meter_resume();
  return true;
}

void board_report(Status status) {
  if (is_delivering) meter_end_delivery();
  is_delivering &= status == STATUS_OK && slow.frames_left + fast.frames_left > 0;
  if (!is_delivering) send(MESSAGE_DONE, &(int32_t){status}, sizeof(int32_t));
}

void board_fail(const char *cause) {
  send(MESSAGE_FAILED, cause, strlen(cause));
  host_exit();
}

void on_nmi(void) { board_fail("it hung, and the watchdog ended it"); }
