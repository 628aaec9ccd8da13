// Appends blocks to the open file. They wait in RAM for as long as the card is busy.

#pragma once

#include "board.h"

void writer_init(uint32_t first_block);

/** Takes a copy, or returns false if the queue is full. */
bool writer_add(const uint8_t *block);

/** Moves the writing on by a step, without waiting. Returns whether anything is left to write. */
bool writer_poll(void);

/** The card has refused a block several times over, or has been busy for too long. */
bool writer_has_failed(void);
