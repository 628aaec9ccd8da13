// The recording counts the converter's periods, whose oscillator may be 1.5% out. This holds them
// against the crystal, so that the card can say how far they have fallen behind.

#pragma once

#include "board.h"

void clock_start(int32_t first_period);

/** Takes the periods that the frames have just given or lost. */
void clock_count(int32_t periods);

/** The periods since the recording began, by the crystal as far as it has been read. */
int32_t clock_periods(void);

/** True soon after the start, so that even a short recording has a reading, and then once a minute. */
bool clock_is_due(void);

BoardEvent clock_read(void);
