// Stands in for wabt's header of this name, with only what an integer module without tables or
// imports uses. A module that needs more fails to compile.

#pragma once

#include <stdbool.h>
#include <stdint.h>

// Calls are not counted: the stack has a guard below it instead (startup.c).
#define WASM_RT_USE_STACK_DEPTH_COUNT 0

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define wasm_rt_memcpy __builtin_memcpy
#define wasm_rt_unreachable __builtin_unreachable

// Function types matter only to indirect calls, and nothing is ever freed.
#define wasm_rt_register_func_type(...) 0
#define wasm_rt_free_memory(memory)

typedef enum {
  WASM_RT_TRAP_OOB,
  WASM_RT_TRAP_INT_OVERFLOW,
  WASM_RT_TRAP_DIV_BY_ZERO,
  WASM_RT_TRAP_UNREACHABLE,
} wasm_rt_trap_t;

typedef struct {
  uint8_t *data;
  uint32_t pages;
  uint32_t max_pages;
  uint32_t size;
} wasm_rt_memory_t;

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint32_t pages, uint32_t max_pages);
_Noreturn void wasm_rt_trap(wasm_rt_trap_t trap);
