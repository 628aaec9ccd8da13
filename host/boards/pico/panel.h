// What a person sees and touches: the LED, the button and the battery. A timer serves all three.

#pragma once

#include <stdbool.h>

/** A state is a few short flashes, and an error some long blinks. */
#define BLINKS(count) (0x10 | (count))
typedef enum {
  LIGHT_OFF = 0,
  LIGHT_RECORDING = 1,
  LIGHT_LEAD_OFF = 2,
  LIGHT_FINISHED = 3,
  LIGHT_LOW_BATTERY = BLINKS(1),
  LIGHT_NO_CARD = BLINKS(2),
  LIGHT_NOT_PREPARED = BLINKS(3),
  LIGHT_WRITE_FAILED = BLINKS(4),
  LIGHT_CARD_FULL = BLINKS(5),
  LIGHT_NO_CONVERTER = BLINKS(6),
  LIGHT_CRASHED = BLINKS(7),
} Light;

void panel_init(void);

/** The pattern repeats, from the end of the one that is under way. */
void panel_show(Light light);
/** Puts in one round of a pattern. */
void panel_show_once(Light light);
/** Shows an error once, and restarts the board to try again. */
_Noreturn void panel_fail(Light light);
/** Shows how the recording ended, until the power goes. */
_Noreturn void panel_end(Light light);

/** True once for each press. */
bool panel_take_press(void);
bool panel_is_battery_low(void);

void on_timer(void);
