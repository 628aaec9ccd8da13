// The firmware's linear memory, and the bounds check on every load and store.
//
//   0                    STATIC_BYTES   MEMORY_LIMIT   MEMORY_BYTES              65536
//   ┌────────────────────┬──────────────┬──────────────┬ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ┐
//   │ in use             │ rounding     │ margin       │ no RAM: an access traps
//   └────────────────────┴──────────────┴──────────────┴ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ─ ┘
//
// An access is a pointer plus a constant offset. Only the pointer is compared, and the margin
// takes what a small offset adds, so all fields of a structure share one check, and none can
// reach outside the array.

#pragma once

#include "board.h"

/** A multiple of 256 fits inside a Thumb-2 compare instruction. */
#define MEMORY_LIMIT ((STATIC_BYTES + 255u) & ~255u)
#define MEMORY_SMALL_OFFSETS 128u
#define MEMORY_BYTES (MEMORY_LIMIT + MEMORY_SMALL_OFFSETS + sizeof(uint64_t))

extern uint8_t firmware_memory[MEMORY_BYTES];

__attribute__((always_inline)) static inline void *checked(uint32_t pointer, uint32_t offset) {
  const uint32_t large_part = offset - offset % MEMORY_SMALL_OFFSETS;
  if (large_part >= MEMORY_LIMIT || pointer >= MEMORY_LIMIT - large_part) {
    board_fail("memory access out of bounds");
  }
  return &firmware_memory[pointer] + offset;
}
