// The converter's frames, a period at a time, and the gaps between them.

#pragma once

#include "board.h"

/** Finds the converter and sets it up. Returns false if there is none. */
bool frames_init(uint32_t leads);
void frames_start(void);
void frames_stop(void);

/** Gives `BOARD_SAMPLES` for one period, or `BOARD_GAP`. Returns false if there is neither. */
bool frames_next(BoardEvent *event);

/** Moves the period that was announced to `to`, in the firmware's counts. */
void frames_read(int32_t *to);

/** Of the latest period. */
bool frames_is_lead_off(void);
/** The converter has stopped, and has not come back yet. */
bool frames_is_silent(void);

void on_dma(void);
