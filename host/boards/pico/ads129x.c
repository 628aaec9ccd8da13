#include "ads129x.h"

#include "pins.h"
#include "system.h"

enum { START = 0x08, RDATAC = 0x10, SDATAC = 0x11, RREG = 0x20, WREG = 0x40 };
enum { ID = 0x00, CONFIG1 = 0x01 };
enum { ID_ADS1292 = 0x53, ID_ADS1292R = 0x73 };
enum { AT_GAIN_6 = 0x00, AT_GAIN_2 = 0x20, POWERED_DOWN_AND_SHORTED = 0x81 };

/** A command's byte needs 4 of the chip's clocks, which are 7.8 µs in the slower ADS1292. */
#define DECODE_MICROS 10
/** At this rate a byte outlasts that, so no pauses are needed within a command. */
#define COMMAND_HZ 500000
/** Well over the least pulse, and well under the hold that powers an ADS1292 down. */
#define RESET_MICROS 100
#define AFTER_RESET_MICROS (1 * MILLIS)
#define REFERENCE_MICROS (200 * MILLIS)

typedef struct {
  uint8_t config1, ch1set, gain_bits;
  int32_t gain, reference_millivolts, noise_nanovolts;
} Family;

/** At a gain of 2 it has 144 µV of noise, which hides small pulses. At 6 it clips at ±403 mV. */
static const Family ADS1292 = {0x06, 4, AT_GAIN_6, 6, 2420, 43000};
/** In its high-resolution mode it is quiet at a gain of 2, and holds ±1.2 V. */
static const Family ADS1298 = {0x82, 5, AT_GAIN_2, 2, 2400, 6500};
/** The test signal swings by the reference over this, each way. */
#define TEST_SIGNAL_DIVISOR 2400

/** Sends a command of up to three bytes, and returns what came back during the last. */
static uint8_t send(const uint8_t *bytes, uint32_t count) {
  uint8_t answer = 0;
  pin_set(PIN_ADS_CS, false);
  for (uint32_t at = 0; at < count; at++) answer = spi_exchange(SPI0, bytes[at]);
  pause_micros(DECODE_MICROS);
  pin_set(PIN_ADS_CS, true);
  pause_micros(DECODE_MICROS);
  return answer;
}

static void command(uint8_t opcode) { send(&opcode, 1); }

static uint8_t get(uint8_t address) { return send((uint8_t[]){RREG | address, 0, 0}, 3); }

static void set(uint8_t address, uint8_t value) { send((uint8_t[]){WREG | address, 0, value}, 3); }

/** Sets 8 kHz and the channels, on which every sample depends, and reads them back. */
static bool set_sampling(const Family *family, uint32_t channels, uint8_t used, AdsInput input) {
  set(CONFIG1, family->config1);
  bool is_set = get(CONFIG1) == family->config1;
  for (uint32_t at = 0; at < channels; at++) {
    const uint8_t value = used >> at & 1 ? family->gain_bits | input : POWERED_DOWN_AND_SHORTED;
    set(family->ch1set + at, value);
    is_set &= get(family->ch1set + at) == value;
  }
  return is_set;
}

/** `worn` has a bit for each channel whose electrodes drive the right leg, and are watched. */
static void set_up_ads1292(uint8_t worn, bool has_test_signal) {
  enum { CONFIG2 = 2, LOFF, RLD_SENS = 6, LOFF_SENS, RESP1 = 9, RESP2 };
  enum { TEST_SIGNAL_AT_1_HZ = 0x03, RLD_ON = 0x20 };
  const uint8_t electrodes = (worn & 1 ? 0x03 : 0) | (worn & 2 ? 0x0C : 0);
  // The lead-off comparators and the 2.42 V reference are on.
  set(CONFIG2, 0xE0 | (has_test_signal ? TEST_SIGNAL_AT_1_HZ : 0));
  set(LOFF, 0x10);  // Lead-off by a direct current of 6 nA.
  set(RLD_SENS, RLD_ON | electrodes);
  set(LOFF_SENS, electrodes);
  set(RESP1, 0x02);  // No respiration.
  set(RESP2, 0x07);  // The right leg is driven to mid-supply.
}

static void set_up_ads1298(uint8_t worn, bool has_test_signal) {
  enum { CONFIG2 = 2, CONFIG3, LOFF, RLD_SENSP = 0x0D, RLD_SENSN, LOFF_SENSP, LOFF_SENSN };
  enum { CONFIG4 = 0x17, TEST_SIGNAL_AT_1_HZ = 0x10 };
  if (has_test_signal) set(CONFIG2, TEST_SIGNAL_AT_1_HZ);
  set(CONFIG3, 0xCC);  // The 2.4 V reference is on, and the right leg is driven to mid-supply.
  set(LOFF, 0x03);     // Lead-off by a direct current of 6 nA.
  set(CONFIG4, 0x02);  // Its comparators are on.
  for (uint8_t sense = RLD_SENSP; sense <= LOFF_SENSN; sense++) set(sense, worn);
}

/** 0 for a chip that is not known. */
static uint32_t channels_of(uint8_t id) {
  switch (id) {
    case ID_ADS1292: case ID_ADS1292R: return 2;
    case 0x90: case 0xD0: return 4;
    case 0x91: case 0xD1: return 6;
    case 0x92: case 0xD2: return 8;
    default: return 0;
  }
}

static int32_t channel_of(const AdsLeads *leads, uint32_t lead, uint8_t id) {
  if (leads->channels[lead] != 0) return leads->channels[lead];
  // Boards with this chip keep its first channel for respiration.
  return id == ID_ADS1292R && leads->count == 1 ? 2 : lead + 1;
}

static bool configure(const AdsLeads *leads, AdsInput input, AdsFormat *format) {
  const uint8_t id = get(ID);
  const uint32_t channels = channels_of(id);
  const Family *family = channels == 2 ? &ADS1292 : &ADS1298;
  const int32_t reference = family->reference_millivolts * FAST_COUNTS_PER_MV;
  // A count is the reference over 2^23 and the gain.
  const int32_t scale = reference / (family->gain << (23 - ADS_SCALE_BITS));
  *format = (AdsFormat){id, channels, 2 * reference / TEST_SIGNAL_DIVISOR, family->noise_nanovolts};
  uint8_t used = 0;
  for (uint32_t lead = 0; lead < leads->count; lead++) {
    const int32_t wanted = channel_of(leads, lead, id);
    const uint32_t channel = wanted < 0 ? -wanted : wanted;
    if (channel > channels) return false;
    used |= 1 << (channel - 1);
    format->leads[lead].channel = channel;
    format->leads[lead].scale = wanted < 0 ? -scale : scale;
    format->leads[lead].lead_off_bits =
        family == &ADS1292 ? 3 << (2 * channel + 1) : (1 | 1 << 20) << (channel - 1);
  }
  // A channel that is switched away from the patient must not drive the right leg.
  const uint8_t worn = input == ADS_ELECTRODES ? used : 0;
  (family == &ADS1292 ? set_up_ads1292 : set_up_ads1298)(worn, input == ADS_TEST_SIGNAL);
  return set_sampling(family, channels, used, input);
}

void ads_connect(void) {
  pin_make_output(PIN_ADS_CS, true);
  pin_make_output(PIN_ADS_RESET, true);
  // No pulls: they would fight the weak outputs of a board's TXB0108 level shifter.
  pin_connect(PIN_ADS_SCLK, FUNCTION_SPI, 0);
  pin_connect(PIN_ADS_DIN, FUNCTION_SPI, 0);
  pin_connect(PIN_ADS_DOUT, FUNCTION_SPI, 0);
  pin_connect(PIN_ADS_DRDY, FUNCTION_SIO, 0);
}

void ads_stop(void) {
  pause_micros(DECODE_MICROS);
  pin_set(PIN_ADS_CS, true);
  pin_set(PIN_ADS_RESET, false);
  pause_micros(RESET_MICROS);
  pin_set(PIN_ADS_RESET, true);
  pause_micros(AFTER_RESET_MICROS);
}

bool ads_configure(const AdsLeads *leads, AdsInput input, AdsFormat *format) {
  ads_stop();
  spi_configure(SPI0, SPI_MODE_1, 8, COMMAND_HZ);
  // It wakes up offering frames, and heeds no register's command until told to stop that.
  command(SDATAC);
  if (!configure(leads, input, format)) return false;
  pause_micros(REFERENCE_MICROS);
  return true;
}

void ads_start(void) {
  command(START);
  command(RDATAC);
}
