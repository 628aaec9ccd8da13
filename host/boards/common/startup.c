// From reset to `main` on any Cortex-M0+, M3, M4 or M7 that has a memory protection unit.

#include <string.h>

#include "board.h"

#define MPU_CTRL (*(volatile uint32_t *)0xE000ED94)
#define MPU_RBAR (*(volatile uint32_t *)0xE000ED9C)
#define MPU_RASR (*(volatile uint32_t *)0xE000EDA0)
#define MPU_ON_WITH_DEFAULT_MAP 0x5u
#define MPU_REGION_0 0x10u
#define MPU_NO_ACCESS(log2_bytes) (((log2_bytes) - 1u) << 1 | 1u)
#define GUARD_LOG2_BYTES 16

// From link.ld.
extern uint8_t stack_start[], stack_end[], data_start[], data_end[], data_image[];
extern uint8_t bss_start[], bss_end[];

int main(void);

/** The stack is first in RAM, so forbidding the addresses below it costs no memory. */
static void guard_stack(void) {
  MPU_RBAR = ((uintptr_t)stack_start - (1u << GUARD_LOG2_BYTES)) | MPU_REGION_0;
  MPU_RASR = MPU_NO_ACCESS(GUARD_LOG2_BYTES);
  MPU_CTRL = MPU_ON_WITH_DEFAULT_MAP;
  __asm__ volatile("dsb; isb" ::: "memory");
}

void on_reset(void) {
  memmove(data_start, data_image, data_end - data_start);
  memset(bss_start, 0, bss_end - bss_start);
  guard_stack();
  main();
}

__attribute__((used)) void report_fault(uintptr_t stack_pointer) {
  board_fail(stack_pointer < (uintptr_t)stack_start ? "stack overflow" : "processor fault");
}

/** Takes a fresh stack first, since the old one may be the cause. */
__attribute__((naked)) static void on_fault(void) {
  __asm__("mov r0, sp; ldr r1, =stack_end; mov sp, r1; bl report_fault; .ltorg");
}

// A board defines those that it uses, and puts its own interrupts in `.vectors.board`.
void on_nmi(void) __attribute__((weak, alias("on_fault")));
void on_systick(void) __attribute__((weak, alias("on_fault")));

__attribute__((used, section(".vectors"))) static const void *const vectors[16] = {
    stack_end, on_reset, on_nmi, on_fault, [15] = on_systick,
};
