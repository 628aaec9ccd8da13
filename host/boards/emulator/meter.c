// QEMU's clock moves by a fixed step for each instruction. The step is longer than a tick of the
// board's timer, so the timer gives the exact count.

#include "meter.h"

#include <stdbool.h>

#include "contract.h"
#include "host.h"
#include "mps2.h"

#define NANOS_PER_INSTRUCTION (1u << ICOUNT_SHIFT)
#define UNTOUCHED 0xa5a5a5a5u

extern uint32_t stack_start[], stack_end[];
extern uint8_t data_image[];

static struct {
  uint64_t instructions;
  uint32_t worst_two_deliveries;
  uint32_t stack_bytes;
} readings;
static bool is_on;
static volatile bool is_running;
static uint32_t resumed_at, this_delivery, last_delivery;

void meter_init(void) {
  TIMER->reload = UINT32_MAX;
  TIMER->control = TIMER_ON;
  uint32_t *in_use;
  __asm__("mov %0, sp" : "=r"(in_use));
  for (volatile uint32_t *word = stack_start; word < in_use; word++) *word = UNTOUCHED;
}

void meter_resume(void) {
  if (!is_on) return;
  is_running = true;
  resumed_at = TIMER->value;
}

void meter_pause(void) {
  if (!is_running) return;
  const uint32_t now = TIMER->value;
  is_running = false;
  const uint64_t nanos = (uint64_t)(resumed_at - now) * NANOS_PER_TICK;
  this_delivery += (nanos + NANOS_PER_INSTRUCTION / 2) / NANOS_PER_INSTRUCTION;
}

void meter_end_delivery(void) {
  meter_pause();
  readings.instructions += this_delivery;
  if (last_delivery + this_delivery > readings.worst_two_deliveries) {
    readings.worst_two_deliveries = last_delivery + this_delivery;
  }
  last_delivery = this_delivery;
  this_delivery = 0;
}

void meter_switch_on(uint32_t sample_every_instructions) {
  is_on = true;
  if (sample_every_instructions == 0) return;
  SYSTICK->reload = sample_every_instructions * NANOS_PER_INSTRUCTION / NANOS_PER_TICK;
  SYSTICK->control = SYSTICK_INTERRUPTS;
}

__attribute__((used)) void note_address(uint32_t address) {
  if (is_running) HITS[address / 2]++;
}

/** The interrupted address is the seventh word that the processor has pushed. */
__attribute__((naked)) void on_systick(void) { __asm__("ldr r0, [sp, #24]; b note_address"); }

void meter_send(void) {
  const uint32_t *deepest = stack_start;
  while (*deepest == UNTOUCHED) deepest++;
  readings.stack_bytes = (uintptr_t)stack_end - (uintptr_t)deepest;
  const uint32_t hit_bytes = (uintptr_t)data_image / 2 * sizeof *HITS;
  host_write((uint32_t[]){MESSAGE_READINGS, sizeof readings + hit_bytes}, 8);
  host_write(&readings, sizeof readings);
  host_write(HITS, hit_bytes);
}
