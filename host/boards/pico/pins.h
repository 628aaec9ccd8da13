// The wiring, by GPIO number; docs/pico.md has it by the Pico's pins.

#pragma once

enum {
  // The card, on SPI1.
  PIN_SD_SCK = 10,
  PIN_SD_MOSI = 11,
  PIN_SD_MISO = 12,
  PIN_SD_CS = 13,

  PIN_BUTTON = 15,

  // The converter, on SPI0.
  PIN_ADS_DOUT = 16,
  PIN_ADS_CS = 17,
  PIN_ADS_SCLK = 18,
  PIN_ADS_DIN = 19,
  PIN_ADS_DRDY = 20,
  PIN_ADS_RESET = 21,

  // On the Pico itself: its LED, and a third of VSYS.
  PIN_LED = 25,
  PIN_VSYS = 29,
  ADC_CHANNEL_VSYS = 3,
};
