// The second-stage loader. The boot ROM copies the flash's first 256 bytes to the top of RAM, and
// runs them if their checksum, which the build adds, is right. This one makes the flash readable
// by the command that every serial flash knows, and copies the whole program to RAM. From then on
// the flash is idle, and no instruction waits for its cache.

.syntax unified
.cpu cortex-m0plus
.thumb

.equ SSI, 0x18000000
.equ CTRLR0, 0x00
.equ CTRLR1, 0x04
.equ SSIENR, 0x08
.equ BAUDR, 0x14
.equ SPI_CTRLR0, 0xF4
.equ VTOR, 0xE000ED08

// Frames of 32 bits on one wire, each after a command and an address.
.equ FRAMES, (31 << 16) | (3 << 8)
// The command 03h in 8 bits, and an address of 6 nibbles.
.equ READ_COMMAND, (0x03 << 24) | (2 << 8) | (6 << 2)
.equ CLOCK_DIVISOR, 4

.section .boot2, "ax"
  ldr r0, =SSI
  movs r1, #0
  str r1, [r0, #SSIENR]
  str r1, [r0, #CTRLR1]
  movs r1, #CLOCK_DIVISOR
  str r1, [r0, #BAUDR]
  ldr r1, =FRAMES
  str r1, [r0, #CTRLR0]
  ldr r1, =READ_COMMAND
  movs r2, #SPI_CTRLR0
  str r1, [r0, r2]
  movs r1, #1
  str r1, [r0, #SSIENR]

  ldr r0, =program_image
  ldr r1, =program_start
  ldr r2, =data_end
copy:
  ldmia r0!, {r3}
  stmia r1!, {r3}
  cmp r1, r2
  blo copy

  ldr r0, =program_start
  ldr r1, =VTOR
  str r0, [r1]
  ldmia r0!, {r1, r2}
  msr msp, r1
  bx r2
.ltorg

// Fails to assemble if the code has reached the checksum's place.
.org 252
.word 0
