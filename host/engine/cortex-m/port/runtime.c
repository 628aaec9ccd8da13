// What wasm2c's output needs at run time, with no heap: one static memory, and a way to trap.

#include "runtime.h"

#include "board.h"

Z_firmware_instance_t firmware_instance;
_Alignas(8) uint8_t firmware_memory[MEMORY_BYTES];

void firmware_init(void) {
  Z_firmware_init_module();
  Z_firmware_instantiate(&firmware_instance);
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint32_t pages, uint32_t max_pages) {
  *memory = (wasm_rt_memory_t){firmware_memory, pages, max_pages, MEMORY_BYTES};
}

/** Types matter only to indirect calls, and the firmware makes none. */
uint32_t wasm_rt_register_func_type(uint32_t parameters, uint32_t results, ...) { return 0; }

void wasm_rt_trap(wasm_rt_trap_t trap) {
  switch (trap) {
    case WASM_RT_TRAP_OOB: board_fail("memory access out of bounds");
    case WASM_RT_TRAP_INT_OVERFLOW: board_fail("integer overflow");
    case WASM_RT_TRAP_DIV_BY_ZERO: board_fail("division by zero");
    default: board_fail("unreachable code was reached");
  }
}
