// Finds where a file lies on a FAT32 card. Nothing here writes, so no power cut can harm the tables.

#pragma once

#include <stdbool.h>
#include <stdint.h>

/** Takes the whole card, or else the first FAT32 partition of its MBR. */
bool fat_mount(void);

/**
 * Maps a file of the root folder, in place of the last one. `name` is as a folder holds it, such as
 * "HOLTER  IMG". Returns its bytes, or 0 if it is absent, broken or in too many pieces.
 */
uint32_t fat_open(const char *name);

/** The card's sector that holds this one of the open file's. */
uint32_t fat_sector_of(uint32_t index);

/** Little-endian, at any address. */
static inline uint32_t number_at(const uint8_t *bytes, uint32_t length) {
  uint32_t value = 0;
  while (length-- > 0) value = value << 8 | bytes[length];
  return value;
}
