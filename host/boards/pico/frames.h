// The converter's frames, a period at a time, and the gaps between them.

#pragma once

#include "ads129x.h"
#include "board.h"

#define PERIOD_MICROS 4000

/** Finds the converter and sets it up. Returns false if there is none. */
bool frames_init(const AdsLeads *leads, AdsInput input);
const AdsFormat *frames_format(void);
void frames_start(void);
void frames_stop(void);

/** Gives `BOARD_SAMPLES` for one period, or `BOARD_GAP`. Returns false if there is neither. */
bool frames_next(BoardEvent *event);

/** Moves the period that was announced to `to`, in the firmware's counts. */
void frames_read(int32_t *to);

/** When the periods given or lost so far ended, by `now_micros`. */
uint32_t frames_end_micros(void);

/** Of the latest period. */
bool frames_is_lead_off(void);
/** The converter has stopped, and has not come back yet. */
bool frames_is_silent(void);

void on_dma(void);
