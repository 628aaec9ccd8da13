// The recorder on a Raspberry Pi Pico, with an ADS129x and a microSD card; docs/pico.md builds it.

#include "board.h"

#include <stddef.h>

#include "ads129x.h"
#include "fat.h"
#include "files.h"
#include "frames.h"
#include "panel.h"
#include "sd.h"
#include "system.h"
#include "writer.h"

/** A restart takes longer than this, a second, but no clock says by how much. */
#define RESTART_PERIODS 250
#define OWN_SETTINGS 6

static enum { STARTING, RECORDING, STOPPING } state;
/** Why the recording is to end, or `LIGHT_OFF`. */
static Light ending;
static int32_t period, end_period;
static struct BoardSetting settings[SETUP_MAX_SETTINGS + OWN_SETTINGS];
static BoardSetup setup = {.settings = settings};

static void add_setting(Setting key, int32_t value) {
  settings[setup.setting_count++] = (struct BoardSetting){key, value};
}

/** Returns the number of leads. */
static uint32_t take_setup(const SetupFile *file) {
  uint32_t leads = 1;
  for (uint32_t at = 0; at < file->setting_count; at++) {
    add_setting(file->settings[at].key, file->settings[at].value);
    if (file->settings[at].key == SETTING_LEADS) leads = file->settings[at].value;
  }
  for (uint32_t which = 0; which < ATTACHMENT_COUNT; which++) {
    setup.attachments[which].length = file->lengths[which];
    setup.attachments[which].bytes = file->attachments[which];
  }
  end_period = file->end_period;
  return leads;
}

static void append_to(const Recording *recording) {
  const bool has_signal = recording->end_period > 0;
  period = has_signal ? recording->end_period + RESTART_PERIODS : 0;
  add_setting(SETTING_CONVERTERS, 1);
  add_setting(SETTING_CAPACITY_BLOCKS, recording->capacity_blocks);
  add_setting(SETTING_FIRST_BLOCK, recording->used_blocks);
  add_setting(SETTING_FIRST_PERIOD, period);
  // The last capture may lie days back, but there are always fewer captures than blocks.
  add_setting(SETTING_FIRST_CAPTURE, recording->used_blocks + 1);
  add_setting(SETTING_UNKNOWN_GAP, recording->used_blocks > 0);
  writer_init(recording->used_blocks);
}

void board_init(void) {
  system_init();
  panel_init();
  ads_connect();
  // That is also time for a card to finish the write that a restart came in the middle of.
  pause_micros(ADS_POWER_UP_MICROS);
  if (system_has_crashed()) panel_show_once(LIGHT_CRASHED);
  if (panel_is_battery_low()) panel_end(LIGHT_LOW_BATTERY);

  if (!sd_init()) panel_fail(LIGHT_NO_CARD);
  const SetupFile *file = fat_mount() ? read_setup() : NULL;
  const uint32_t leads = file ? take_setup(file) : 0;
  if (leads < 1 || leads > MAX_LEADS) panel_fail(LIGHT_NOT_PREPARED);
  const Recording recording = open_recording();
  if (recording.capacity_blocks == 0) panel_fail(LIGHT_NOT_PREPARED);
  if (recording.is_finished) panel_end(LIGHT_FINISHED);
  append_to(&recording);
  if (!frames_init(leads)) panel_fail(LIGHT_NO_CONVERTER);
}

/** Returns whether blocks still wait. A card that has failed is mounted afresh, as it may be another. */
static bool write_on(void) {
  const bool is_writing = writer_poll();
  if (writer_has_failed()) {
    frames_stop();
    panel_fail(LIGHT_WRITE_FAILED);
  }
  return is_writing;
}

static _Noreturn void finish(void) {
  while (write_on()) sleep_until_interrupt();
  panel_end(ending);
}

static void show_state(void) {
  if (frames_is_silent()) panel_show(LIGHT_NO_CONVERTER);
  else panel_show(frames_is_lead_off() ? LIGHT_LEAD_OFF : LIGHT_RECORDING);
}

BoardEvent board_wait(void) {
  if (state == STARTING) return (BoardEvent){BOARD_START, .setup = &setup};
  if (state == STOPPING) finish();
  if (period >= end_period) ending = LIGHT_FINISHED;
  feed_watchdog();
  while (!ending) {
    BoardEvent event;
    if (frames_next(&event)) {
      period += event.kind == BOARD_GAP ? event.gap_periods : 1;
      show_state();
      return event;
    }
    write_on();
    if (panel_take_press()) return (BoardEvent){.kind = BOARD_BUTTON};
    if (panel_is_battery_low()) ending = LIGHT_LOW_BATTERY;
    else sleep_until_interrupt();
  }
  frames_stop();
  state = STOPPING;
  return (BoardEvent){.kind = BOARD_STOP};
}

void board_read_slow(int16_t *to, uint32_t frames) { board_fail("there is no slow converter"); }

/** The firmware's ring holds whole periods, so the one that was announced is never cut. */
void board_read_fast(int32_t *to, uint32_t frames) { frames_read(to); }

bool board_write_block(const uint8_t *block) {
  if (writer_add(block)) return true;
  // While the main loop stops, it calls nothing else until this succeeds.
  if (state == STOPPING) {
    write_on();
    feed_watchdog();
  }
  return false;
}

void board_report(Status status) {
  if (state == STARTING) {
    if (status == STATUS_CARD_FULL) panel_end(LIGHT_CARD_FULL);
    if (status != STATUS_OK) panel_fail(LIGHT_NOT_PREPARED);
    state = RECORDING;
    frames_start();
  } else if (status == STATUS_CARD_FULL) {
    ending = LIGHT_CARD_FULL;
  } else if (status != STATUS_OK) {
    board_fail("the firmware refused its input");
  }
}

void board_fail(const char *cause) { system_restart(false); }

__attribute__((used, section(".vectors.board"))) static void (*const interrupts[])(void) = {
    [IRQ_TIMER_0] = on_timer,
    [IRQ_DMA_0] = on_dma,
};
