// An SDHC or SDXC card in SPI mode, with CRCs on commands and on data if it will have them.

#pragma once

#include <stdbool.h>
#include <stdint.h>

#define SECTOR_BYTES 512

typedef enum {
  SD_DONE,
  SD_BUSY,
  /** The card answered that it cannot do it. */
  SD_REFUSED,
  /** No answer, or a garbled one. */
  SD_LOST,
} SdResult;

bool sd_init(void);

/** Waits for the sector, and tries again if it is garbled. */
SdResult sd_read(uint32_t sector, uint8_t *to);

/** Hands a sector over, in about a millisecond. `SD_BUSY` says that the card is now writing it. */
SdResult sd_begin_write(uint32_t sector, const uint8_t *from);
/** How that write stands. It never waits. */
SdResult sd_poll_write(void);
