#include "ads129x.h"

#include "pins.h"
#include "system.h"

enum { START = 0x08, RDATAC = 0x10, SDATAC = 0x11, RREG = 0x20, WREG = 0x40 };
enum { ID = 0x00, CONFIG1 = 0x01 };
enum { ELECTRODES_AT_GAIN_2 = 0x20, POWERED_DOWN_AND_SHORTED = 0x81 };

/** A command's byte needs 4 of the chip's clocks, which are 7.8 µs in the slower ADS1292. */
#define DECODE_MICROS 10
/** At this rate a byte outlasts that, so no pauses are needed within a command. */
#define COMMAND_HZ 500000
/** Well over the least pulse, and well under the hold that powers an ADS1292 down. */
#define RESET_MICROS 100
#define AFTER_RESET_MICROS (1 * MILLIS)
#define REFERENCE_MICROS (200 * MILLIS)

/** A count is the reference over 2^23 and the gain of 2, and the firmware's is a 6400th of a mV. */
#define SCALE(reference_millivolts) ((reference_millivolts) * FAST_COUNTS_PER_MV / 1024)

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

/** Sets the rate and the gains, on which every sample depends, and reads them back. */
static bool set_sampling(uint8_t config1, uint8_t ch1set, uint32_t leads, uint32_t channels) {
  set(CONFIG1, config1);
  bool is_set = get(CONFIG1) == config1;
  for (uint32_t channel = 0; channel < channels; channel++) {
    const uint8_t value = channel < leads ? ELECTRODES_AT_GAIN_2 : POWERED_DOWN_AND_SHORTED;
    set(ch1set + channel, value);
    is_set &= get(ch1set + channel) == value;
  }
  return is_set;
}

static bool configure_ads1292(uint32_t leads, AdsFormat *format) {
  enum { CONFIG2 = 2, LOFF, CH1SET, RLD_SENS = 6, LOFF_SENS, RESP1 = 9, RESP2 };
  enum { AT_8_KHZ = 0x06, RLD_ON = 0x20 };
  const uint8_t electrodes = (1 << 2 * leads) - 1;
  *format = (AdsFormat){2, SCALE(2420), {3 << 3, 3 << 5}};
  set(CONFIG2, 0xE0);  // The lead-off comparators and the 2.42 V reference are on.
  set(LOFF, 0x10);     // Lead-off by a direct current of 6 nA.
  set(RLD_SENS, RLD_ON | electrodes);
  set(LOFF_SENS, electrodes);
  set(RESP1, 0x02);  // No respiration.
  set(RESP2, 0x07);  // The right leg is driven to mid-supply.
  return leads <= format->channels && set_sampling(AT_8_KHZ, CH1SET, leads, format->channels);
}

static bool configure_ads1298(uint32_t leads, uint32_t channels, AdsFormat *format) {
  enum { CONFIG3 = 3, LOFF, CH1SET, RLD_SENSP = 0x0D, RLD_SENSN, LOFF_SENSP, LOFF_SENSN };
  enum { CONFIG4 = 0x17, HIGH_RESOLUTION_AT_8_KHZ = 0x82, FIRST_PAIR = 1 | 1 << 20 };
  *format = (AdsFormat){channels, SCALE(2400), {FIRST_PAIR, FIRST_PAIR << 1, FIRST_PAIR << 2}};
  set(CONFIG3, 0xCC);  // The 2.4 V reference is on, and the right leg is driven to mid-supply.
  set(LOFF, 0x03);     // Lead-off by a direct current of 6 nA.
  set(CONFIG4, 0x02);  // Its comparators are on.
  for (uint8_t sense = RLD_SENSP; sense <= LOFF_SENSN; sense++) set(sense, (1 << leads) - 1);
  return set_sampling(HIGH_RESOLUTION_AT_8_KHZ, CH1SET, leads, channels);
}

static bool configure(uint32_t leads, AdsFormat *format) {
  switch (get(ID)) {
    case 0x53: case 0x73: return configure_ads1292(leads, format);
    case 0x90: case 0xD0: return configure_ads1298(leads, 4, format);
    case 0x91: case 0xD1: return configure_ads1298(leads, 6, format);
    case 0x92: case 0xD2: return configure_ads1298(leads, 8, format);
    default: return false;
  }
}

void ads_connect(void) {
  pin_make_output(PIN_ADS_CS, true);
  pin_make_output(PIN_ADS_RESET, true);
  pin_connect(PIN_ADS_SCLK, FUNCTION_SPI, PAD_PULL_DOWN);
  pin_connect(PIN_ADS_DIN, FUNCTION_SPI, PAD_PULL_DOWN);
  pin_connect(PIN_ADS_DOUT, FUNCTION_SPI, PAD_PULL_DOWN);
  pin_connect(PIN_ADS_DRDY, FUNCTION_SIO, PAD_PULL_UP);
}

void ads_stop(void) {
  pause_micros(DECODE_MICROS);
  pin_set(PIN_ADS_CS, true);
  pin_set(PIN_ADS_RESET, false);
  pause_micros(RESET_MICROS);
  pin_set(PIN_ADS_RESET, true);
  pause_micros(AFTER_RESET_MICROS);
}

bool ads_configure(uint32_t leads, AdsFormat *format) {
  ads_stop();
  spi_configure(SPI0, SPI_MODE_1, 8, COMMAND_HZ);
  // It wakes up offering frames, and heeds no register's command until told to stop that.
  command(SDATAC);
  if (!configure(leads, format)) return false;
  pause_micros(REFERENCE_MICROS);
  return true;
}

void ads_start(void) {
  command(START);
  command(RDATAC);
}
