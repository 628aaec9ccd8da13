#include "files.h"

#include <stddef.h>

#include "fat.h"
#include "panel.h"
#include "sd.h"

/** The recording's end has this many blank blocks after it, so a blanked sector is not taken for it. */
#define BLANK_RUN 16
/** A capture's blocks, history and all, may follow the last of the timeline. */
#define MAX_LOOK_BACK 256

static uint32_t crc32_of(const uint8_t *bytes, uint32_t length) {
  uint32_t crc = ~0u;
  for (uint32_t at = 0; at < length; at++) {
    crc ^= bytes[at];
    for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
  }
  return ~crc;
}

/** Returns false for a sector that the card calls unreadable, as a power cut may leave it. */
static bool read_block(uint32_t index, uint8_t *to) {
  const SdResult result = sd_read(fat_sector_of(index), to);
  if (result == SD_LOST) panel_fail(LIGHT_NO_CARD);
  return result == SD_DONE;
}

const SetupFile *read_setup(void) {
  static union {
    SetupFile file;
    uint8_t bytes[(sizeof(SetupFile) + SECTOR_BYTES - 1) / SECTOR_BYTES * SECTOR_BYTES];
  } setup;
  if (fat_open("HOLTER  CFG") != sizeof setup.file) return NULL;
  for (uint32_t at = 0; at < sizeof setup.bytes; at += SECTOR_BYTES) {
    if (!read_block(at / SECTOR_BYTES, setup.bytes + at)) return NULL;
  }
  const bool is_sound = setup.file.magic == SETUP_MAGIC &&
                        setup.file.crc == crc32_of(setup.bytes, offsetof(SetupFile, crc)) &&
                        setup.file.setting_count <= SETUP_MAX_SETTINGS;
  return is_sound ? &setup.file : NULL;
}

static uint8_t block[BLOCK_BYTES];

static bool is_blank(uint32_t index) {
  if (!read_block(index, block) || (block[0] != 0x00 && block[0] != 0xFF)) return false;
  for (uint32_t at = 1; at < BLOCK_BYTES; at++) {
    if (block[at] != block[0]) return false;
  }
  return true;
}

/** Blocks are written in order, so the end is found by halving. */
static uint32_t count_used(uint32_t capacity) {
  for (uint32_t low = 0;;) {
    for (uint32_t high = capacity; low < high;) {
      const uint32_t middle = (low + high) / 2;
      if (is_blank(middle)) high = middle;
      else low = middle + 1;
    }
    uint32_t next = low + 1;
    while (next < capacity && next < low + BLANK_RUN && is_blank(next)) next++;
    if (next >= capacity || next == low + BLANK_RUN) return low;
    low = next + 1;
  }
}

/** Notes run backwards from the body's end: a head, a time and some fields. */
static bool has_end_note(void) {
  const int32_t end = CRC_AT - number_at(block + BYTE_COUNT_AT, 2);
  for (int32_t at = CRC_AT; at > end && at > BODY_AT;) {
    const uint8_t head = block[--at];
    if ((head & ((1 << NOTE_KIND_BITS) - 1)) == NOTE_KIND_END) return true;
    for (int numbers = 1 + (head >> NOTE_KIND_BITS); numbers > 0 && at > BODY_AT;) {
      if (!(block[--at] & 0x80)) numbers--;
    }
  }
  return false;
}

Recording open_recording(void) {
  Recording recording = {.capacity_blocks = fat_open("HOLTER  IMG") / BLOCK_BYTES};
  recording.used_blocks = count_used(recording.capacity_blocks);
  for (uint32_t back = 1; back <= recording.used_blocks; back++) {
    // Whatever this is, it is not ours to write on.
    if (back > MAX_LOOK_BACK) return (Recording){0};
    if (!read_block(recording.used_blocks - back, block)) continue;
    if (number_at(block + CRC_AT, 4) != crc32_of(block, CRC_AT)) continue;
    const int32_t end = number_at(block + FIRST_PERIOD_AT, 4) + number_at(block + PERIODS_AT, 2);
    if (end > recording.end_period) recording.end_period = end;
    if ((block[KIND_AT] & KIND_MASK) != BLOCK_KIND_TIMELINE) continue;
    recording.is_finished = has_end_note();
    break;
  }
  return recording;
}
