#include "panel.h"

#include "pins.h"
#include "system.h"

#define TICK_MICROS (10 * MILLIS)
// The LED's times, in ticks.
enum { FLASH = 3, FLASH_PITCH = 25, BLINK = 30, BLINK_PITCH = 60, REST = 150 };
/** A contact that has kept still for 30 ms has stopped bouncing. */
#define STEADY_TICKS 3
/** Three alkaline or NiMH cells, or one of lithium, are nearly spent at 3.2 V. */
#define LOW_MILLIVOLTS 3200
/** The ADC has 12 bits for 3.3 V, and sees a third of the supply. */
#define LOW_COUNTS (LOW_MILLIVOLTS * 4096 / (3 * 3300))
/** Longer than the dip of a card's write, which is specified to take at most 250 ms. */
#define LOW_TICKS 30

static volatile Light wanted, once;
static volatile uint32_t rounds_begun, presses, low_ticks;

static void serve_led(void) {
  static uint32_t ticks_left, lit_ticks, pitch, marks_left;
  if (ticks_left == 0 && marks_left == 0) {
    const Light light = once ? once : wanted;
    const bool is_error = light >= BLINKS(0);
    once = LIGHT_OFF;
    rounds_begun++;
    if (light == LIGHT_OFF) return;
    marks_left = light & ~BLINKS(0);
    lit_ticks = is_error ? BLINK : FLASH;
    pitch = is_error ? BLINK_PITCH : FLASH_PITCH;
  }
  static uint32_t ticks_lit;
  if (ticks_left == 0) {
    ticks_left = pitch + (--marks_left == 0 ? REST : 0);
    ticks_lit = 0;
    pin_set(PIN_LED, true);
  }
  ticks_left--;
  if (ticks_lit++ == lit_ticks) pin_set(PIN_LED, false);
}

static void serve_button(void) {
  static bool is_down;
  static uint32_t ticks_changed;
  const bool reads_down = !(SIO_GPIO_IN & 1u << PIN_BUTTON);
  ticks_changed = reads_down == is_down ? 0 : ticks_changed + 1;
  if (ticks_changed < STEADY_TICKS) return;
  ticks_changed = 0;
  is_down = reads_down;
  if (is_down) presses++;
}

static void measure_battery(void) { ADC_CS = ADC_EN | ADC_AINSEL(ADC_CHANNEL_VSYS) | ADC_START_ONCE; }

void on_timer(void) {
  TIMER_INTR = 1;
  TIMER_ALARM0 = now_micros() + TICK_MICROS;
  serve_led();
  serve_button();
  low_ticks = ADC_RESULT < LOW_COUNTS ? low_ticks + 1 : 0;
  measure_battery();
}

void panel_init(void) {
  pin_make_output(PIN_LED, false);
  pin_connect(PIN_BUTTON, FUNCTION_SIO, PAD_PULL_UP);
  // A pull would load the divider.
  PAD(PIN_VSYS) = PAD_NO_OUTPUT;
  ADC_CS = ADC_EN;
  while (!(ADC_CS & ADC_READY)) {}
  measure_battery();
  TIMER_INTE = 1;
  TIMER_ALARM0 = now_micros() + TICK_MICROS;
  NVIC_ISER = 1 << IRQ_TIMER_0;
}

void panel_show(Light light) { wanted = light; }

void panel_show_once(Light light) { once = light; }

void panel_fail(Light light) {
  wanted = LIGHT_OFF;
  once = light;
  while (once) sleep_until_interrupt();
  for (const uint32_t round = rounds_begun; rounds_begun == round;) sleep_until_interrupt();
  system_restart(true);
}

void panel_end(Light light) {
  wanted = light;
  for (;;) sleep_until_interrupt();
}

bool panel_take_press(void) {
  static uint32_t taken;
  if (taken == presses) return false;
  taken++;
  return true;
}

bool panel_is_battery_low(void) { return low_ticks >= LOW_TICKS; }
