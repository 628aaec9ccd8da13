#include "system.h"

#define CRYSTAL_MHZ 12
/** In units of 256 of the crystal's cycles: 64 ms, as some crystals are slow to start. */
#define CRYSTAL_STARTUP 3000
/** 12 MHz × 72 is 864 MHz, within the range of the PLL's oscillator, and a 36th is 24 MHz. */
#define PLL_MULTIPLIER 72
#define PLL_DIVIDERS PLL_POSTDIV(6, 6)
/** One second: by erratum RP2040-E1 the watchdog counts twice a microsecond. */
#define WATCHDOG_COUNT 2000000
/** The panel's timer ends any sleep within this. */
#define LONGEST_SLEEP_MICROS (10 * MILLIS)

static bool has_crashed;

static void reset_peripherals(uint32_t which) {
  SET_BITS(RESETS_RESET) = which;
  CLEAR_BITS(RESETS_RESET) = which;
  while ((RESETS_DONE & which) != which) {}
}

static void start_clocks(void) {
  XOSC_STARTUP = CRYSTAL_STARTUP;
  XOSC_CTRL = XOSC_1_TO_15_MHZ | XOSC_ENABLE;
  while (!(XOSC_STATUS & XOSC_STABLE)) {}

  // The processor must not be running from the PLL while that is reset.
  CLK_SYS_CTRL = CLK_SYS_FROM_REF;
  while (CLK_SYS_SELECTED != 1 << CLK_SYS_FROM_REF) {}
  CLK_REF_CTRL = CLK_REF_FROM_XOSC;
  while (CLK_REF_SELECTED != 1 << CLK_REF_FROM_XOSC) {}

  reset_peripherals(RESET_PLL_SYS);
  PLL_CS = 1;
  PLL_FBDIV_INT = PLL_MULTIPLIER;
  CLEAR_BITS(PLL_PWR) = PLL_PD | PLL_VCOPD;
  while (!(PLL_CS & PLL_LOCK)) {}
  PLL_PRIM = PLL_DIVIDERS;
  CLEAR_BITS(PLL_PWR) = PLL_POSTDIVPD;
  CLK_SYS_CTRL = CLK_SYS_FROM_AUX;
  while (CLK_SYS_SELECTED != 1 << CLK_SYS_FROM_AUX) {}

  // The SPIs and the ADC do not come out of reset without their clocks.
  CLK_PERI_CTRL = CLK_ENABLE;
  CLK_ADC_CTRL = CLK_ADC_FROM_XOSC;
  CLK_ADC_CTRL = CLK_ADC_FROM_XOSC | CLK_ENABLE;
  // This tick drives the timer too.
  WATCHDOG_TICK = WATCHDOG_TICK_ENABLE | CRYSTAL_MHZ;
  CLOCKS_WAKE_EN0 = ~(WAKE0_I2C | WAKE0_PIO1 | WAKE0_PWM | WAKE0_RTC);
  CLOCKS_WAKE_EN1 = ~(WAKE1_UARTS | WAKE1_USB);
}

void system_init(void) {
  has_crashed = WATCHDOG_REASON != 0 && WATCHDOG_SCRATCH0 != 0;
  WATCHDOG_SCRATCH0 = true;
  WATCHDOG_CTRL = 0;
  PSM_WDSEL = PSM_ALL_BUT_OSCILLATORS;
  start_clocks();
  feed_watchdog();
  WATCHDOG_CTRL = WATCHDOG_ENABLE;
  reset_peripherals(RESET_ADC | RESET_DMA | RESET_IO_BANK0 | RESET_PADS_BANK0 | RESET_PIO0 |
                    RESET_SPI0 | RESET_SPI1 | RESET_TIMER);
}

void system_restart(bool is_planned) {
  WATCHDOG_SCRATCH0 = !is_planned;
  WATCHDOG_CTRL = WATCHDOG_ENABLE | WATCHDOG_TRIGGER;
  for (;;) {}
}

bool system_has_crashed(void) { return has_crashed; }

void feed_watchdog(void) { WATCHDOG_LOAD = WATCHDOG_COUNT; }

void sleep_until_interrupt(void) {
  feed_watchdog();
  // Unlike `wfi`, this remembers an interrupt that came just before it.
  __asm__ volatile("wfe" ::: "memory");
}

void pause_micros(uint32_t micros) {
  const uint32_t start = now_micros();
  while (micros_since(start) <= micros) {
    if (micros >= LONGEST_SLEEP_MICROS) sleep_until_interrupt();
  }
}

void pin_connect(uint32_t pin, uint32_t function, uint32_t pull) {
  PAD(pin) = PAD_INPUT | PAD_SCHMITT | PAD_4_MA | pull;
  GPIO_CTRL(pin) = function;
}

void pin_make_output(uint32_t pin, bool is_high) {
  pin_set(pin, is_high);
  SIO_GPIO_OE_SET = 1u << pin;
  pin_connect(pin, FUNCTION_SIO, 0);
}

void spi_configure(Spi *spi, uint32_t mode, uint32_t bits, uint32_t hz) {
  while (spi->sr & (SPI_BSY | SPI_RNE)) (void)spi->dr;
  spi->cr1 = 0;
  spi->cpsr = 2;
  spi->cr0 = SPI_SCR((CLOCK_HZ / 2 + hz - 1) / hz) | mode | (bits - 1);
  spi->cr1 = SPI_SSE;
}

uint8_t spi_exchange(Spi *spi, uint8_t byte) {
  spi->dr = byte;
  while (!(spi->sr & SPI_RNE)) {}
  return spi->dr;
}
