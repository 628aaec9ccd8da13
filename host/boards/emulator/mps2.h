// The parts of Arm's MPS2 board (AN386) that the emulated recorder uses.

#pragma once

#include <stdint.h>

/** Every timer runs at 25 MHz. */
#define NANOS_PER_TICK 40u

typedef volatile struct { uint32_t control, value, reload; } Timer;
#define TIMER ((Timer *)0x40000000)
#define TIMER_ON 1u

typedef volatile struct { uint32_t load, value, control; } Watchdog;
#define WATCHDOG ((Watchdog *)0x40008000)
#define WATCHDOG_RAISES_NMI 1u

typedef volatile struct { uint32_t control, reload; } SysTick;
#define SYSTICK ((SysTick *)0xE000E010)
#define SYSTICK_INTERRUPTS 7u

// The board's 16 MiB of outer RAM stand in for the world. The recorder's own RAM is in link.ld.
/** How often the meter found the processor at each halfword of flash. */
#define HITS ((uint32_t *)0x21000000)
/** The host's latest request. */
#define REQUEST ((uint32_t *)0x21100000)
