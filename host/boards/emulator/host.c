#include "host.h"

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_READ = 0x06, SYS_EXIT = 0x18 };
enum { MODE_READ = 1, MODE_WRITE = 5, APPLICATION_EXIT = 0x20026 };

static uint32_t input, output;

static uint32_t call(uint32_t operation, const void *arguments) {
  register uint32_t r0 __asm__("r0") = operation;
  register const void *r1 __asm__("r1") = arguments;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

static uint32_t open_console(uint32_t mode) {
  static const char name[] = ":tt";
  return call(SYS_OPEN, (uint32_t[]){(uintptr_t)name, mode, sizeof name - 1});
}

/** A pipe may move only a part. Each call returns how many bytes are left. */
static void transfer(uint32_t operation, uint32_t handle, uintptr_t address, uint32_t bytes) {
  while (bytes > 0) {
    const uint32_t left = call(operation, (uint32_t[]){handle, address, bytes});
    if (left >= bytes) host_exit();
    address += bytes - left;
    bytes = left;
  }
}

void host_open(void) {
  input = open_console(MODE_READ);
  output = open_console(MODE_WRITE);
}

void host_read(void *to, uint32_t bytes) { transfer(SYS_READ, input, (uintptr_t)to, bytes); }

void host_write(const void *from, uint32_t bytes) {
  transfer(SYS_WRITE, output, (uintptr_t)from, bytes);
}

void host_exit(void) {
  for (;;) call(SYS_EXIT, (void *)APPLICATION_EXIT);
}
