// The converter's commands and registers: an ADS1292 (Texas Instruments, SBAS502), or an ADS1294,
// ADS1296 or ADS1298 (SBAS459), with or without the R.

#pragma once

#include <stdbool.h>

#include "constants.h"

/** From power to the first reset. The reference's capacitor takes longer than the logic's 128 ms. */
#define ADS_POWER_UP_MICROS 1000000

/** How to read the frames of the chip that was found. */
typedef struct {
  uint32_t channels;
  /** Turns its counts into the firmware's, in 16384ths. */
  int32_t scale;
  /** For each lead, its electrodes' bits in the status: its first 12 bits, and 16 up its last 12. */
  uint32_t lead_off_bits[MAX_LEADS];
} AdsFormat;

void ads_connect(void);

/** Resets the chip and sets it up. Returns false if none answers that has so many channels. */
bool ads_configure(uint32_t leads, AdsFormat *format);

/** From here on, each fall of DRDY offers a frame. */
void ads_start(void);

/** Resets the chip, which stops it and powers its reference down. */
void ads_stop(void);
