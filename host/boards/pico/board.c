// The recorder on a Raspberry Pi Pico, with an ADS129x and a microSD card; docs/pico.md builds it.

#include "board.h"

#include <stddef.h>
#include <string.h>

#include "ads129x.h"
#include "clock.h"
#include "fat.h"
#include "files.h"
#include "frames.h"
#include "panel.h"
#include "sd.h"
#include "self_test.h"
#include "system.h"
#include "writer.h"

/** A restart takes longer than this, a second, but no clock says by how much. */
#define RESTART_PERIODS 250
#define OWN_SETTINGS 6

static enum { STARTING, RECORDING, ENDING, STOPPING } state;
/** Why the recording is to end, or `LIGHT_OFF`. */
static Light ending;
static int32_t first_period, end_period;
static AdsLeads leads = {.count = 1};
static BoardSelfTest self_tests[MAX_LEADS];
static uint32_t self_tests_told;
static struct BoardSetting settings[SETUP_MAX_SETTINGS + OWN_SETTINGS];
static BoardSetup setup = {.settings = settings};

static void add_setting(Setting key, int32_t value) {
  settings[setup.setting_count++] = (struct BoardSetting){key, value};
}

/** Returns false if it has no possible number of leads. */
static bool take_setup(const SetupFile *file) {
  for (uint32_t at = 0; at < file->setting_count; at++) {
    const struct BoardSetting setting = file->settings[at];
    if (setting.key == SETTING_LEADS) leads.count = setting.value;
    if (setting.key != SETUP_CHANNELS) add_setting(setting.key, setting.value);
    else memcpy(leads.channels, &setting.value, sizeof leads.channels);
  }
  for (uint32_t which = 0; which < ATTACHMENT_COUNT; which++) {
    setup.attachments[which].length = file->lengths[which];
    setup.attachments[which].bytes = file->attachments[which];
  }
  end_period = file->end_period;
  return leads.count >= 1 && leads.count <= MAX_LEADS;
}

static void append_to(const Recording *recording) {
  const bool has_signal = recording->end_period > 0;
  first_period = has_signal ? recording->end_period + RESTART_PERIODS : 0;
  add_setting(SETTING_CONVERTERS, 1);
  add_setting(SETTING_CAPACITY_BLOCKS, recording->capacity_blocks);
  add_setting(SETTING_FIRST_BLOCK, recording->used_blocks);
  add_setting(SETTING_FIRST_PERIOD, first_period);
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
  if (!file || !take_setup(file)) panel_fail(LIGHT_NOT_PREPARED);
  const Recording recording = open_recording();
  if (recording.capacity_blocks == 0) panel_fail(LIGHT_NOT_PREPARED);
  if (recording.is_finished) panel_end(LIGHT_FINISHED);
  append_to(&recording);
  const bool has_converter = self_test_run(&leads, self_tests) && frames_init(&leads, ADS_ELECTRODES);
  if (!has_converter) panel_fail(LIGHT_NO_CONVERTER);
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
  if (state == ENDING) {
    state = STOPPING;
    return (BoardEvent){.kind = BOARD_STOP};
  }
  if (self_tests_told < leads.count) {
    return (BoardEvent){BOARD_SELF_TEST, .self_test = &self_tests[self_tests_told++]};
  }
  if (clock_is_due()) return clock_read();
  if (clock_periods() >= end_period) ending = LIGHT_FINISHED;
  feed_watchdog();
  while (!ending) {
    BoardEvent event;
    if (frames_next(&event)) {
      clock_count(event.kind == BOARD_GAP ? event.gap_periods : 1);
      show_state();
      return event;
    }
    write_on();
    if (panel_take_press()) return (BoardEvent){.kind = BOARD_BUTTON};
    if (panel_is_battery_low()) ending = LIGHT_LOW_BATTERY;
    else sleep_until_interrupt();
  }
  frames_stop();
  state = ENDING;
  return clock_read();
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
    clock_start(first_period);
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
