#include "sd.h"

#include "pins.h"
#include "system.h"

enum {
  GO_IDLE_STATE = 0,
  SEND_IF_COND = 8,
  SEND_STATUS = 13,
  READ_SINGLE_BLOCK = 17,
  WRITE_BLOCK = 24,
  SD_SEND_OP_COND = 41,
  APP_CMD = 55,
  READ_OCR = 58,
  CRC_ON_OFF = 59,
};
/** What the line reads while neither side has anything to say. */
enum { NOTHING = 0xFF };
enum { R1_READY = 0x00, R1_IDLE = 0x01, START_BLOCK = 0xFE, ERROR_TOKEN_BITS = 0x0F };
/** A data response is three bits of anything, and then five that begin with a zero. */
enum { DATA_RESPONSE_BITS = 0x1F, DATA_ACCEPTED = 0x05, LATE_BYTES = 3 };
/** 2.7 to 3.6 V, and a pattern for the card to echo. */
#define VOLTAGE_CHECK 0x1AA
/** In the host's offer and in the card's answer: addresses count sectors. */
#define HIGH_CAPACITY (1u << 30)

#define IDENTIFY_HZ 300000
/** A quarter of what a card allows, for the sake of loose wires. */
#define TRANSFER_HZ 6000000
/** At least 74 clocks. */
#define WAKE_BYTES 10
/** Eight by the specification, but some cards are slower. */
#define ANSWER_BYTES 16
#define RETRY_MICROS (10 * MILLIS)
#define IDENTIFY_MICROS (2000 * MILLIS)
#define READ_MICROS (200 * MILLIS)
#define READ_TRIES 4

static bool has_crcs;

static uint8_t exchange(uint8_t byte) { return spi_exchange(SPI1, byte); }

static uint32_t receive(uint32_t bytes) {
  uint32_t value = 0;
  while (bytes-- > 0) value = value << 8 | exchange(NOTHING);
  return value;
}

/** x⁷ + x³ + 1, in the upper seven bits. */
static uint8_t crc7_with(uint8_t crc, uint8_t byte) {
  crc ^= byte;
  for (int bit = 0; bit < 8; bit++) crc = crc << 1 ^ (crc & 0x80 ? 0x12 : 0);
  return crc;
}

/** x¹⁶ + x¹² + x⁵ + 1, a byte at a time. */
static uint16_t crc16_of(const uint8_t *sector) {
  uint16_t crc = 0;
  for (uint32_t at = 0; at < SECTOR_BYTES; at++) {
    uint32_t top = crc >> 8 ^ sector[at];
    top ^= top >> 4;
    crc = crc << 8 ^ top << 12 ^ top << 5 ^ top;
  }
  return crc;
}

/** Selects the card, and returns whether it is listening. A busy card holds its output low. */
static bool select_card(void) {
  pin_set(PIN_SD_CS, false);
  return (uint8_t)receive(2) == NOTHING;
}

/** The card needs clocks to finish, and more to let go of its output. */
static void release_card(void) {
  exchange(NOTHING);
  pin_set(PIN_SD_CS, true);
  exchange(NOTHING);
}

/** Returns R1, or `NOTHING`. The card stays selected, for the rest of its answer. */
static uint8_t command(uint8_t index, uint32_t argument) {
  // Some cards hold their output low until they are first reset.
  if (!select_card() && index != GO_IDLE_STATE) return NOTHING;
  const uint8_t bytes[] = {0x40 | index, argument >> 24, argument >> 16, argument >> 8, argument};
  uint8_t crc = 0;
  for (uint32_t at = 0; at < sizeof bytes; at++) {
    exchange(bytes[at]);
    crc = crc7_with(crc, bytes[at]);
  }
  exchange(crc | 1);
  for (int wait = 0; wait < ANSWER_BYTES; wait++) {
    const uint8_t answer = exchange(NOTHING);
    if (!(answer & 0x80)) return answer;
  }
  return NOTHING;
}

/** A whole command. `rest`, if given, takes the four bytes after R1. */
static uint8_t ask(uint8_t index, uint32_t argument, uint32_t *rest) {
  const uint8_t answer = command(index, argument);
  if (rest) *rest = receive(4);
  release_card();
  return answer;
}

/** Pauses between two tries, and returns false once the card has had its time. */
static bool has_time(uint32_t start) {
  pause_micros(RETRY_MICROS);
  return micros_since(start) < IDENTIFY_MICROS;
}

bool sd_init(void) {
  pin_make_output(PIN_SD_CS, true);
  pin_connect(PIN_SD_SCK, FUNCTION_SPI, PAD_PULL_DOWN);
  pin_connect(PIN_SD_MOSI, FUNCTION_SPI, PAD_PULL_UP);
  pin_connect(PIN_SD_MISO, FUNCTION_SPI, PAD_PULL_UP);
  spi_configure(SPI1, SPI_MODE_0, 8, IDENTIFY_HZ);
  receive(WAKE_BYTES);

  // After a restart the card may be in the middle of a sector, which the tries clock out.
  const uint32_t start = now_micros();
  while (ask(GO_IDLE_STATE, 0, 0) != R1_IDLE) {
    if (!has_time(start)) return false;
  }
  uint32_t rest;
  if (ask(SEND_IF_COND, VOLTAGE_CHECK, &rest) != R1_IDLE || (rest & 0xFFF) != VOLTAGE_CHECK) return false;
  // The specification asks for this command, but some cards call it illegal.
  has_crcs = ask(CRC_ON_OFF, 1, 0) == R1_IDLE;
  while (ask(APP_CMD, 0, 0) > R1_IDLE || ask(SD_SEND_OP_COND, HIGH_CAPACITY, 0) != R1_READY) {
    if (!has_time(start)) return false;
  }
  if (ask(READ_OCR, 0, &rest) > R1_IDLE || !(rest & HIGH_CAPACITY)) return false;
  spi_configure(SPI1, SPI_MODE_0, 8, TRANSFER_HZ);
  return true;
}

/** `earlier_crc` is that of the try before: without CRCs, two that agree are taken for sound. */
static SdResult read_once(uint32_t sector, uint8_t *to, int32_t *earlier_crc) {
  if (command(READ_SINGLE_BLOCK, sector) != R1_READY) return SD_LOST;
  const uint32_t start = now_micros();
  uint8_t token = NOTHING;
  while (token == NOTHING && micros_since(start) < READ_MICROS) token = exchange(NOTHING);
  if (token != START_BLOCK) return token != 0 && token <= ERROR_TOKEN_BITS ? SD_REFUSED : SD_LOST;
  for (uint32_t at = 0; at < SECTOR_BYTES; at++) to[at] = exchange(NOTHING);
  const uint16_t crc = crc16_of(to);
  const bool is_sound = receive(2) == crc || (!has_crcs && crc == *earlier_crc);
  *earlier_crc = crc;
  return is_sound ? SD_DONE : SD_LOST;
}

SdResult sd_read(uint32_t sector, uint8_t *to) {
  SdResult result = SD_LOST;
  int32_t earlier_crc = -1;
  for (int tries = 0; tries < READ_TRIES && result != SD_DONE; tries++) {
    feed_watchdog();
    result = read_once(sector, to, &earlier_crc);
    release_card();
  }
  return result;
}

/** Some cards answer a few bits late, so the response is sought wherever its zero comes. */
static bool is_data_accepted(void) {
  const uint32_t window = receive(1 + LATE_BYTES);
  for (int after = 8 * LATE_BYTES; after >= 0; after--) {
    const uint32_t response = window >> after & DATA_RESPONSE_BITS;
    if (response <= DATA_RESPONSE_BITS >> 1) return response == DATA_ACCEPTED;
  }
  return false;
}

SdResult sd_begin_write(uint32_t sector, const uint8_t *from) {
  SdResult result = SD_LOST;
  if (command(WRITE_BLOCK, sector) == R1_READY) {
    const uint16_t crc = crc16_of(from);
    exchange(NOTHING);
    exchange(START_BLOCK);
    for (uint32_t at = 0; at < SECTOR_BYTES; at++) exchange(from[at]);
    exchange(crc >> 8);
    exchange(crc);
    result = is_data_accepted() ? SD_BUSY : SD_REFUSED;
  }
  release_card();
  return result;
}

SdResult sd_poll_write(void) {
  SdResult result = SD_BUSY;
  if (select_card()) {
    // Some errors show only once the card has tried to write.
    const uint8_t answer = command(SEND_STATUS, 0);
    result = answer == NOTHING ? SD_LOST : (answer | exchange(NOTHING)) ? SD_REFUSED : SD_DONE;
  }
  release_card();
  return result;
}
