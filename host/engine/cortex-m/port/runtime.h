// The translated module, as the main loop sees it.

#pragma once

#include "firmware.h"
#include "memory.h"

extern Z_firmware_instance_t firmware_instance;

/** Calls one of the module's exports, such as `FIRMWARE(commitSlow, 4)`. */
#define FIRMWARE(name, ...) ((int32_t)Z_firmwareZ_##name(&firmware_instance, ##__VA_ARGS__))

void firmware_init(void);

/** The place in RAM of an address that the firmware returned. */
static inline void *firmware_at(int32_t address) { return &firmware_memory[address]; }
