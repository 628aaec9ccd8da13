/* A Raspberry Pi Pico. The program runs from RAM, where boot2.S puts it. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x10000000, LENGTH = 2M
  /* The 8 KiB above these hold the loader while it runs. */
  RAM (rwx) : ORIGIN = 0x20000000, LENGTH = 256K
}

/* A multiple of 256, as the address of the vectors after it must be. */
STACK_BYTES = 3K;

ENTRY(on_reset)

SECTIONS {
  .boot2 : { KEEP(*(.boot2)) } > FLASH

  .stack (NOLOAD) : { stack_start = .; . += STACK_BYTES; stack_end = .; } > RAM
  .text : {
    program_start = .;
    KEEP(*(.vectors))
    KEEP(*(.vectors.board))
    *(.text* .rodata* .data*)
    . = ALIGN(4);
    /* The loader has copied the data already, which leaves nothing for startup.c. */
    data_start = .; data_image = .; data_end = .;
  } > RAM AT > FLASH
  program_image = LOADADDR(.text);
  .bss (NOLOAD) : { bss_start = .; *(.bss* COMMON) bss_end = .; } > RAM

  /DISCARD/ : { *(.ARM.exidx*) }
}
