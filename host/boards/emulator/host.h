// The emulator's standard input and output, through Arm semihosting.

#pragma once

#include <stdint.h>

void host_open(void);
/** Ends the emulator if the host has gone, so that it never outlives its parent. */
void host_read(void *to, uint32_t bytes);
void host_write(const void *from, uint32_t bytes);
_Noreturn void host_exit(void);
