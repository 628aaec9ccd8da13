/* A small Cortex-M4. The addresses are those of Arm's MPS2 board, and of many chips. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 64K
}

STACK_BYTES = 1K;

ENTRY(on_reset)

SECTIONS {
  .text : {
    KEEP(*(.vectors))
    KEEP(*(.vectors.board))
    *(.text* .rodata*)
  } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH

  .stack (NOLOAD) : { stack_start = .; . += STACK_BYTES; stack_end = .; } > RAM
  .data : { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
  data_image = LOADADDR(.data);
  .bss (NOLOAD) : { bss_start = .; *(.bss* COMMON) bss_end = .; } > RAM
}
