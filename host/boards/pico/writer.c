#include "writer.h"

#include <string.h>

#include "fat.h"
#include "sd.h"
#include "system.h"

/** Three leads of full-scale noise make 26 blocks a second during a capture, after 38 of history. */
#define QUEUE_BLOCKS 128
/** A write is specified to take 250 ms at most, but Linux has learnt to wait for 3 s. */
#define MAX_BUSY_MICROS (3500 * MILLIS)
#define MAX_TRIES 8

static _Alignas(4) uint8_t queue[QUEUE_BLOCKS][BLOCK_BYTES];
/** Both count the file's blocks. */
static uint32_t added, written;
static uint32_t tries, begun_micros;
static bool is_writing, is_accepted, has_failed;

void writer_init(uint32_t first_block) { added = written = first_block; }

bool writer_add(const uint8_t *block) {
  if (added - written == QUEUE_BLOCKS) return false;
  memcpy(queue[added++ % QUEUE_BLOCKS], block, BLOCK_BYTES);
  return true;
}

bool writer_poll(void) {
  if (written == added || has_failed) return false;
  if (!is_writing) {
    begun_micros = now_micros();
    tries++;
    // Even after a refusal the card may be busy, so the next step is always to ask.
    const SdResult result = sd_begin_write(fat_sector_of(written), queue[written % QUEUE_BLOCKS]);
    is_writing = true;
    is_accepted = result == SD_BUSY;
    return true;
  }
  const SdResult result = sd_poll_write();
  is_writing = result == SD_BUSY;
  if (result == SD_DONE && is_accepted) {
    written++;
    tries = 0;
  }
  has_failed = is_writing ? micros_since(begun_micros) > MAX_BUSY_MICROS : tries == MAX_TRIES;
  return true;
}

bool writer_has_failed(void) { return has_failed; }
