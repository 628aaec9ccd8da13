// The converter's commands and registers: an ADS1292 (Texas Instruments, SBAS502), or an ADS1294,
// ADS1296 or ADS1298 (SBAS459), with or without the R.

#pragma once

#include <stdbool.h>

#include "constants.h"

/** From power to the first reset. The reference's capacitor takes longer than the logic's 128 ms. */
#define ADS_POWER_UP_MICROS 1000000
#define ADS_SCALE_BITS 19

typedef struct {
  uint32_t count;
  /** Each lead's channel, from 1, and negative to invert it; or 0, to leave it to the chip. */
  int8_t channels[MAX_LEADS];
} AdsLeads;

/** What the leads' channels are switched to. The values are the multiplexer's. */
typedef enum { ADS_ELECTRODES = 0, ADS_SHORTED = 1, ADS_TEST_SIGNAL = 5 } AdsInput;

/** The chip that was found, and how to read its frames. */
typedef struct {
  uint32_t id, channels;
  /** In the firmware's counts, from the low level to the high one. */
  int32_t test_signal;
  /** By the data sheet, RMS. */
  int32_t noise_nanovolts;
  struct {
    /** From 1, which is also its word in a frame. */
    uint32_t channel;
    /** Turns its counts into the firmware's, with `ADS_SCALE_BITS` of fraction. */
    int32_t scale;
    /** Its electrodes' bits in the status: the first 12 bits, and 16 up the last 12. */
    uint32_t lead_off_bits;
  } leads[MAX_LEADS];
} AdsFormat;

void ads_connect(void);

/** Resets the chip and sets it up. Returns false if none answers that has those channels. */
bool ads_configure(const AdsLeads *leads, AdsInput input, AdsFormat *format);

/** From here on, each fall of DRDY offers a frame. */
void ads_start(void);

/** Resets the chip, which stops it and powers its reference down. */
void ads_stop(void);
