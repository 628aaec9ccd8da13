#include "clock.h"

#include "frames.h"
#include "system.h"

#define FIRST_READING_PERIODS 1000
/** Far less than the 71 minutes after which the timer wraps. */
#define READING_PERIODS 15000

static int32_t period, read_period, due_period;
static uint32_t read_micros;
/** How far the periods are behind the crystal, and what is left of that under a millisecond. */
static int32_t lag_millis, spare_micros;

void clock_start(int32_t first_period) {
  period = read_period = first_period;
  due_period = period + FIRST_READING_PERIODS;
  read_micros = frames_end_micros();
}

void clock_count(int32_t periods) { period += periods; }

int32_t clock_periods(void) { return period + lag_millis / (int32_t)(PERIOD_MICROS / MILLIS); }

bool clock_is_due(void) { return period >= due_period; }

BoardEvent clock_read(void) {
  const uint32_t end = frames_end_micros();
  spare_micros += (int32_t)(end - read_micros) - (period - read_period) * PERIOD_MICROS;
  lag_millis += spare_micros / (int32_t)MILLIS;
  spare_micros %= (int32_t)MILLIS;
  read_micros = end;
  read_period = period;
  due_period = period + READING_PERIODS;
  return (BoardEvent){BOARD_CLOCK, .lag_millis = lag_millis};
}
