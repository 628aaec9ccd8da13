// The RP2040 itself: clocks, time, pins, SPI, sleep and the watchdog.

#pragma once

#include <stdbool.h>

#include "rp2040.h"

#define CLOCK_HZ 24000000
#define MILLIS 1000u

/** Starts the clocks, the peripherals and the watchdog. */
void system_init(void);

/** Resets the chip. `is_planned` tells the next start that nothing has crashed or hung. */
_Noreturn void system_restart(bool is_planned);
bool system_has_crashed(void);

/** The watchdog restarts a board that goes for a second without this, or without sleeping. */
void feed_watchdog(void);

/** Wraps after 71 minutes, so only differences count. */
static inline uint32_t now_micros(void) { return TIMER_TIMERAWL; }
static inline uint32_t micros_since(uint32_t then) { return now_micros() - then; }

/** Returns after the next interrupt, or at once if there has been one since the last call. */
void sleep_until_interrupt(void);
/** Waits for at least this long. */
void pause_micros(uint32_t micros);

/** `pull` is `PAD_PULL_UP`, `PAD_PULL_DOWN` or 0. */
void pin_connect(uint32_t pin, uint32_t function, uint32_t pull);
void pin_make_output(uint32_t pin, bool is_high);

static inline void pin_set(uint32_t pin, bool is_high) {
  if (is_high) SIO_GPIO_OUT_SET = 1u << pin;
  else SIO_GPIO_OUT_CLR = 1u << pin;
}

/** The clock is the fastest that is not above `hz`. */
void spi_configure(Spi *spi, uint32_t mode, uint32_t bits, uint32_t hz);
uint8_t spi_exchange(Spi *spi, uint8_t byte);
