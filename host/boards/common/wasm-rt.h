// All that wasm2c's code needs of a runtime, for an integer module with no tables or imports.
// It stands in for wabt's header of this name. A module that needs more fails to compile.

#pragma once

#include <assert.h>
#include <string.h>

#include "board.h"
#include "memory.h"

#define UNREACHABLE board_fail("unreachable code was reached")

// Calls are not counted, because the stack has a guard below it (startup.c).
#define FUNC_PROLOGUE
#define FUNC_EPILOGUE

// There is one memory, and it is static.
typedef struct {
} wasm_rt_memory_t;
typedef const char *wasm_rt_func_type_t;
#define wasm_rt_allocate_memory(...)
#define LOAD_DATA(memory, at, bytes, length)                              \
  _Static_assert((at) + (length) <= STATIC_BYTES, "data outside memory"); \
  memcpy(&firmware_memory[at], bytes, length)

// The firmware's accesses are aligned. Not knowing that, a Cortex-M0+ would take them byte by byte.
#define PLACE(Stored) \
  __builtin_assume_aligned(checked(pointer, offset), sizeof(Stored) < 4 ? sizeof(Stored) : 4)
#define LOAD(name, Stored, Value)                                                              \
  __attribute__((always_inline)) static inline Value name(uint32_t pointer, uint32_t offset) { \
    Stored stored;                                                                             \
    memcpy(&stored, PLACE(Stored), sizeof stored);                                             \
    return stored;                                                                             \
  }
#define STORE(name, Stored)                                                                 \
  __attribute__((always_inline)) static inline void name(uint32_t pointer, uint32_t offset, \
                                                         Stored value) {                    \
    memcpy(PLACE(Stored), &value, sizeof value);                                            \
  }
#define ACCESSES(type, bits, Value)                  \
  LOAD(type##_load##bits##_s, int##bits##_t, Value)  \
  LOAD(type##_load##bits##_u, uint##bits##_t, Value) \
  STORE(type##_store##bits, uint##bits##_t)

LOAD(i32_load, uint32_t, uint32_t)
STORE(i32_store, uint32_t)
ACCESSES(i32, 8, uint32_t)
ACCESSES(i32, 16, uint32_t)
LOAD(i64_load, uint64_t, uint64_t)
STORE(i64_store, uint64_t)
ACCESSES(i64, 8, uint64_t)
ACCESSES(i64, 16, uint64_t)
ACCESSES(i64, 32, uint64_t)

// The instructions that C lacks, or leaves undefined for some values. `l` is a builtin's suffix.
#define OPERATION(Type) __attribute__((always_inline)) static inline Type
#define NOT_ZERO(y) ((y) == 0 ? board_fail("division by zero"), 1 : (y))
#define ARITHMETIC(I, U, S, bits, l)                                            \
  OPERATION(U) I##_CLZ(U x) { return x ? __builtin_clz##l(x) : bits; }          \
  OPERATION(U) I##_CTZ(U x) { return x ? __builtin_ctz##l(x) : bits; }          \
  OPERATION(U) I##_POPCNT(U x) { return __builtin_popcount##l(x); }             \
  OPERATION(U) I##_ROTL(U x, U by) { return x << by % bits | x >> -by % bits; } \
  OPERATION(U) I##_ROTR(U x, U by) { return x >> by % bits | x << -by % bits; } \
  OPERATION(U) I##_REM_S(S x, S y) { return y == -1 ? 0 : x % NOT_ZERO(y); }    \
  OPERATION(U) I##_DIV_S(S x, S y) {                                            \
    if (y == -1 && x == INT##bits##_MIN) board_fail("integer overflow");        \
    return x / NOT_ZERO(y);                                                     \
  }

ARITHMETIC(I32, uint32_t, int32_t, 32, l)
ARITHMETIC(I64, uint64_t, int64_t, 64, ll)
#define DIV_U(x, y) ((x) / NOT_ZERO(y))
#define REM_U(x, y) ((x) % NOT_ZERO(y))
