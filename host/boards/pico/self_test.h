// Measures each lead's gain on the converter's own test signal, and its noise with the inputs shorted.

#pragma once

#include "ads129x.h"
#include "board.h"

/** Takes a little over a second. Returns false if no converter gives frames. */
bool self_test_run(const AdsLeads *leads, BoardSelfTest results[MAX_LEADS]);
