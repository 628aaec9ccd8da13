// Measures the work done on samples. A real board needs none of this.

#pragma once

#include <stdint.h>

void meter_init(void);

/** Instructions count between these two. Both may be called when they change nothing. */
void meter_resume(void);
void meter_pause(void);

/** Closes the account of one delivery of samples. */
void meter_end_delivery(void);

/** From now on, notes the program counter at this interval. The notes count as work. */
void meter_sample_every(uint32_t instructions);

/** Sends the host its readings; wire.ts has their layout. */
void meter_send(void);
