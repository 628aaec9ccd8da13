// Measures the work done on samples. A real board needs none of this.

#pragma once

#include <stdint.h>

void meter_init(void);

/** Instructions count between these two. Both may be called when they change nothing. */
void meter_resume(void);
void meter_pause(void);

/** Closes the account of one delivery of samples. */
void meter_end_delivery(void);

/**
 * The meter is off at first, since it slows the emulator. Given an interval, it also notes the
 * program counter that often, and the notes count as work.
 */
void meter_switch_on(uint32_t sample_every_instructions);

/** Sends the host its readings; wire.ts has their layout. */
void meter_send(void);
