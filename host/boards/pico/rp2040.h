// The RP2040's registers that the board uses, by the names of its data sheet.

#pragma once

#include <stdint.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))
/** Writing to these aliases of a peripheral's register sets or clears bits in one step. */
#define SET_BITS(name) REGISTER((uintptr_t)&(name) + 0x2000)
#define CLEAR_BITS(name) REGISTER((uintptr_t)&(name) + 0x3000)

#define RESETS_RESET REGISTER(0x4000C000)
#define RESETS_DONE REGISTER(0x4000C008)
enum {
  RESET_ADC = 1 << 0,
  RESET_DMA = 1 << 2,
  RESET_IO_BANK0 = 1 << 5,
  RESET_PADS_BANK0 = 1 << 8,
  RESET_PIO0 = 1 << 10,
  RESET_PLL_SYS = 1 << 12,
  RESET_SPI0 = 1 << 16,
  RESET_SPI1 = 1 << 17,
  RESET_TIMER = 1 << 21,
};

#define XOSC_CTRL REGISTER(0x40024000)
#define XOSC_STATUS REGISTER(0x40024004)
#define XOSC_STARTUP REGISTER(0x4002400C)
#define XOSC_STABLE (1u << 31)
enum { XOSC_1_TO_15_MHZ = 0xAA0, XOSC_ENABLE = 0xFAB << 12 };

#define PLL_CS REGISTER(0x40028000)
#define PLL_PWR REGISTER(0x40028004)
#define PLL_FBDIV_INT REGISTER(0x40028008)
#define PLL_PRIM REGISTER(0x4002800C)
#define PLL_LOCK (1u << 31)
#define PLL_POSTDIV(first, second) ((first) << 16 | (second) << 12)
enum { PLL_PD = 1 << 0, PLL_POSTDIVPD = 1 << 3, PLL_VCOPD = 1 << 5 };

#define CLK_REF_CTRL REGISTER(0x40008030)
#define CLK_REF_SELECTED REGISTER(0x40008038)
#define CLK_SYS_CTRL REGISTER(0x4000803C)
#define CLK_SYS_SELECTED REGISTER(0x40008044)
#define CLK_PERI_CTRL REGISTER(0x40008048)
#define CLK_ADC_CTRL REGISTER(0x40008060)
#define CLOCKS_WAKE_EN0 REGISTER(0x400080A0)
#define CLOCKS_WAKE_EN1 REGISTER(0x400080A4)
enum { CLK_REF_FROM_XOSC = 2, CLK_SYS_FROM_REF = 0, CLK_SYS_FROM_AUX = 1 };
enum { CLK_ADC_FROM_XOSC = 3 << 5, CLK_ENABLE = 1 << 11 };
enum { WAKE0_I2C = 3 << 6, WAKE0_PIO1 = 1 << 13, WAKE0_PWM = 1 << 17, WAKE0_RTC = 3 << 21 };
enum { WAKE1_UARTS = 15 << 6, WAKE1_USB = 3 << 10 };

#define PSM_WDSEL REGISTER(0x40010008)
enum { PSM_ALL_BUT_OSCILLATORS = 0x1FFFC };

#define WATCHDOG_CTRL REGISTER(0x40058000)
#define WATCHDOG_LOAD REGISTER(0x40058004)
#define WATCHDOG_REASON REGISTER(0x40058008)
#define WATCHDOG_SCRATCH0 REGISTER(0x4005800C)
#define WATCHDOG_TICK REGISTER(0x4005802C)
#define WATCHDOG_TRIGGER (1u << 31)
enum { WATCHDOG_ENABLE = 1 << 30, WATCHDOG_TICK_ENABLE = 1 << 9 };

#define TIMER_ALARM0 REGISTER(0x40054010)
#define TIMER_TIMERAWL REGISTER(0x40054028)
#define TIMER_INTR REGISTER(0x40054034)
#define TIMER_INTE REGISTER(0x40054038)

#define GPIO_CTRL(pin) REGISTER(0x40014004 + 8 * (pin))
#define PAD(pin) REGISTER(0x4001C004 + 4 * (pin))
#define SIO_GPIO_IN REGISTER(0xD0000004)
#define SIO_GPIO_OUT_SET REGISTER(0xD0000014)
#define SIO_GPIO_OUT_CLR REGISTER(0xD0000018)
#define SIO_GPIO_OE_SET REGISTER(0xD0000024)
enum { FUNCTION_SPI = 1, FUNCTION_SIO = 5, FUNCTION_NONE = 31 };
enum { PAD_SCHMITT = 1 << 1, PAD_PULL_DOWN = 1 << 2, PAD_PULL_UP = 1 << 3, PAD_4_MA = 1 << 4 };
enum { PAD_INPUT = 1 << 6, PAD_NO_OUTPUT = 1 << 7 };

#define ADC_CS REGISTER(0x4004C000)
#define ADC_RESULT REGISTER(0x4004C004)
#define ADC_AINSEL(channel) ((channel) << 12)
enum { ADC_EN = 1 << 0, ADC_START_ONCE = 1 << 2, ADC_READY = 1 << 8 };

typedef volatile struct {
  uint32_t cr0, cr1, dr, sr, cpsr, imsc, ris, mis, icr, dmacr;
} Spi;
#define SPI0 ((Spi *)0x4003C000)
#define SPI1 ((Spi *)0x40040000)
#define SPI_SCR(divisor) (((divisor) - 1) << 8)
enum { SPI_MODE_0 = 0, SPI_MODE_1 = 1 << 7, SPI_SSE = 1 << 1, SPI_DMA_BOTH_WAYS = 3 };
enum { SPI_RNE = 1 << 2, SPI_BSY = 1 << 4 };

/** A channel's four registers appear four times. Writing the last of a row starts the channel. */
typedef volatile struct {
  uint32_t read_addr, write_addr, trans_count, ctrl_trig;
  uint32_t al1_ctrl, al1_read_addr, al1_write_addr, al1_trans_count_trig;
  uint32_t al2_ctrl, al2_trans_count, al2_read_addr, al2_write_addr_trig;
  uint32_t al3_ctrl, al3_write_addr, al3_trans_count, al3_read_addr_trig;
} DmaChannel;
#define DMA ((DmaChannel *)0x50000000)
#define DMA_INTE0 REGISTER(0x50000404)
#define DMA_INTS0 REGISTER(0x5000040C)
#define DMA_CHAN_ABORT REGISTER(0x50000444)
/** A channel that chains to itself does not chain. */
#define DMA_PACED(channel, request) (DMA_EN | (channel) << 11 | (request) << 15)
enum { DMA_EN = 1, DMA_HALFWORDS = 1 << 2, DMA_WORDS = 2 << 2, DMA_INCR_WRITE = 1 << 5 };
enum { DMA_BUSY = 1 << 24, DREQ_PIO0_RX0 = 4, DREQ_SPI0_TX = 16, DREQ_SPI0_RX = 17 };

#define PIO0_CTRL REGISTER(0x50200000)
#define PIO0_FSTAT REGISTER(0x50200004)
#define PIO0_RXF0 REGISTER(0x50200020)
#define PIO0_INSTR_MEM(at) REGISTER(0x50200048 + 4 * (at))
#define PIO_JMP(to) (to)
#define PIO_WAIT_GPIO(level, pin) (0x2000 | (level) << 7 | (pin))
#define PIO_SET_X(value) (0xE020 | (value))
enum { PIO_MOV_ISR_X = 0xA0C1, PIO_PUSH_NOBLOCK = 0x8000 };
enum { PIO_SM0_ENABLE = 1, PIO_RX0_EMPTY = 1 << 8 };

#define NVIC_ISER REGISTER(0xE000E100)
enum { IRQ_TIMER_0 = 0, IRQ_DMA_0 = 11 };
