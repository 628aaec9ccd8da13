// The processor sleeps through the 8,000 frames of a second, and wakes once a period.
//
//   DRDY falls ─► PIO ─► DMA "kick" ─► DMA "clock" ─► SPI0 ─► DMA "store" ─► ring ─► interrupt
//
// SPI0 works in words of 12 bits, so that each half of a sample lands in a halfword of its own.

#include "frames.h"

#include "pins.h"
#include "system.h"

enum { KICK, CLOCK, STORE };
/** The longest frame, of 216 bits, then takes 54 of its 125 µs. */
#define FRAME_HZ 4000000
#define MAX_FRAME_WORDS 9
/** 64 ms: several times what the firmware takes at its worst. */
#define RING_PERIODS 16

/** The converter has a clock of its own, which is followed while it is within 3% of the crystal. */
#define MAX_DRIFT_MICROS 120
/** A period that is half a frame longer or shorter than usual has lost or gained one. */
#define MAX_JITTER_MICROS 62
#define SILENCE_MICROS (500 * MILLIS)
/** Every sound frame begins with 1100. */
enum { HEADER_BITS = 0xF00, HEADER = 0xC00 };

/** In two halves, which the compiler unrolls. */
#define FOR_EACH_FRAME                  \
  for (int half = 0; half < 2; half++) \
    for (int at = 0; at < FAST_FRAMES_PER_PERIOD / 2; at++)

static uint32_t ring[RING_PERIODS][FAST_FRAMES_PER_PERIOD * MAX_FRAME_WORDS];
static volatile uint32_t end_micros[RING_PERIODS];
static volatile uint32_t filled, taken;

static AdsLeads leads;
static AdsInput input;
static AdsFormat format;
static uint32_t frame_words;
/** Each bit that was set in any status of the latest period. */
static uint32_t status;
static uint32_t last_end_micros;
static int32_t usual_micros = PERIOD_MICROS;
/** What rounding has left over from the gaps so far. */
static int32_t owed_micros;
static bool is_first, is_silent;

static void await_period(void) {
  DMA[STORE].al2_write_addr_trig = (uintptr_t)ring[filled % RING_PERIODS];
  DMA[KICK].al1_trans_count_trig = FAST_FRAMES_PER_PERIOD;
}

void on_dma(void) {
  DMA_INTS0 = 1 << STORE;
  end_micros[filled % RING_PERIODS] = now_micros();
  // In a full ring this period is overwritten, and the times tell of the loss.
  if (filled + 1 - taken < RING_PERIODS) filled++;
  await_period();
}

/** At each fall of DRDY, the PIO gives the number of 12-bit words in a frame. */
static void watch_drdy(void) {
  const uint16_t program[] = {
      PIO_WAIT_GPIO(1, PIN_ADS_DRDY), PIO_WAIT_GPIO(0, PIN_ADS_DRDY), PIO_SET_X(2 * frame_words),
      PIO_MOV_ISR_X, PIO_PUSH_NOBLOCK, PIO_JMP(0),
  };
  for (uint32_t at = 0; at < sizeof program / sizeof *program; at++) PIO0_INSTR_MEM(at) = program[at];
  PIO0_CTRL = PIO_SM0_ENABLE;
  while (!(PIO0_FSTAT & PIO_RX0_EMPTY)) (void)PIO0_RXF0;
}

static void route(uint32_t channel, const volatile void *from, volatile void *to, uint32_t control) {
  DMA[channel].read_addr = (uintptr_t)from;
  DMA[channel].write_addr = (uintptr_t)to;
  DMA[channel].al1_ctrl = control;
}

static void listen(void) {
  // DIN must stay low, or the chip would take it for commands.
  static const uint16_t no_command = 0;
  frame_words = 1 + format.channels;
  ads_start();
  spi_configure(SPI0, SPI_MODE_1, 12, FRAME_HZ);
  SPI0->dmacr = SPI_DMA_BOTH_WAYS;
  pin_set(PIN_ADS_CS, false);
  watch_drdy();
  route(KICK, &PIO0_RXF0, &DMA[CLOCK].al1_trans_count_trig, DMA_PACED(KICK, DREQ_PIO0_RX0) | DMA_WORDS);
  route(CLOCK, &no_command, &SPI0->dr, DMA_PACED(CLOCK, DREQ_SPI0_TX) | DMA_HALFWORDS);
  route(STORE, &SPI0->dr, ring, DMA_PACED(STORE, DREQ_SPI0_RX) | DMA_HALFWORDS | DMA_INCR_WRITE);
  DMA[STORE].trans_count = 2 * frame_words * FAST_FRAMES_PER_PERIOD;
  DMA_INTS0 = 1 << STORE;
  DMA_INTE0 = 1 << STORE;
  NVIC_ISER = 1 << IRQ_DMA_0;
  await_period();
}

static void stop_listening(void) {
  // By erratum RP2040-E13, an abort may raise the interrupt.
  DMA_INTE0 = 0;
  for (uint32_t channel = KICK; channel <= STORE; channel++) {
    DMA_CHAN_ABORT = 1 << channel;
    while (DMA[channel].al1_ctrl & DMA_BUSY) {}
  }
  while (SPI0->sr & SPI_BSY) {}
  SPI0->dmacr = 0;
}

bool frames_init(const AdsLeads *wanted_leads, AdsInput wanted_input) {
  leads = *wanted_leads;
  input = wanted_input;
  return ads_configure(&leads, input, &format);
}

const AdsFormat *frames_format(void) { return &format; }

void frames_start(void) {
  taken = filled;
  owed_micros = 0;
  is_first = true;
  listen();
  last_end_micros = now_micros();
}

void frames_stop(void) {
  stop_listening();
  ads_stop();
}

/** Gathers the period's status, and returns whether every frame has its header. */
static bool read_status(const uint32_t *frame) {
  const uint32_t step = frame_words;
  uint32_t in_all = ~0u, in_any = 0;
  FOR_EACH_FRAME {
    in_all &= *frame;
    in_any |= *frame;
    frame += step;
  }
  status = in_any;
  return (in_all & HEADER_BITS) == HEADER && (in_any & HEADER_BITS) == HEADER;
}

static bool is_on_time(int32_t micros) {
  const int32_t late = micros - usual_micros;
  const int32_t drift = micros - PERIOD_MICROS;
  if (drift >= -MAX_DRIFT_MICROS && drift <= MAX_DRIFT_MICROS) usual_micros += late / 4;
  return late >= -MAX_JITTER_MICROS && late <= MAX_JITTER_MICROS;
}

/** Turns the time up to `end` into a gap. */
static bool lose_until(uint32_t end, BoardEvent *event) {
  owed_micros += end - last_end_micros;
  last_end_micros = end;
  is_first = false;
  const int32_t periods = (owed_micros + usual_micros / 2) / usual_micros;
  owed_micros -= periods * usual_micros;
  *event = (BoardEvent){BOARD_GAP, .gap_periods = periods};
  return true;
}

bool frames_next(BoardEvent *event) {
  if (taken == filled) {
    if (micros_since(last_end_micros) < SILENCE_MICROS) return false;
    is_silent = true;
    stop_listening();
    taken = filled;
    if (ads_configure(&leads, input, &format)) listen();
    return lose_until(now_micros(), event);
  }
  const uint32_t end = end_micros[taken % RING_PERIODS];
  const bool is_whole = is_first || is_on_time(end - last_end_micros);
  if (!is_whole || !read_status(ring[taken % RING_PERIODS])) {
    taken++;
    return lose_until(end, event);
  }
  last_end_micros = end;
  is_first = is_silent = false;
  *event = (BoardEvent){BOARD_SAMPLES, .fast_frames = FAST_FRAMES_PER_PERIOD};
  return true;
}

/** Scales a sample's halves apart, so that no product needs more than 32 bits. */
__attribute__((noinline)) static void unpack(const uint32_t *from, int32_t *to, int32_t scale) {
  enum { SHIFT = ADS_SCALE_BITS - 12 };
  const uint32_t from_step = frame_words, to_step = leads.count;
  FOR_EACH_FRAME {
    const int32_t high = (int32_t)(*from << 20) >> 20;
    const int32_t low = *from >> 16;
    *to = (high * scale + (low * scale >> 12) + (1 << (SHIFT - 1))) >> SHIFT;
    from += from_step;
    to += to_step;
  }
}

void frames_read(int32_t *to) {
  const uint32_t *from = ring[taken % RING_PERIODS];
  for (uint32_t lead = 0; lead < leads.count; lead++) {
    unpack(from + format.leads[lead].channel, to + lead, format.leads[lead].scale);
    if (status & format.leads[lead].lead_off_bits) to[lead] = FAST_MISSING;
  }
  // The slot must have been read before the interrupt may give it away.
  __asm__ volatile("" ::: "memory");
  taken++;
}

uint32_t frames_end_micros(void) { return last_end_micros; }

bool frames_is_lead_off(void) {
  uint32_t bits = 0;
  for (uint32_t lead = 0; lead < leads.count; lead++) bits |= format.leads[lead].lead_off_bits;
  return status & bits;
}

bool frames_is_silent(void) { return is_silent; }
