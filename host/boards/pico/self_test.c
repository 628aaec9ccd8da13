#include "self_test.h"

#include "frames.h"
#include "system.h"

/** The converter's filter has long settled after these. */
#define SETTLING_PERIODS 4
#define NOISE_PERIODS 32
/** The test signal is a square wave of about 1 Hz, so 0.64 s hold over 0.1 s of each level. */
#define SIGNAL_PERIODS 160
#define PATIENCE_MICROS (2000 * MILLIS)
/** Larger steps than 160 mV count as this, which keeps the sum of their squares in range. */
#define MAX_DEVIATION (1 << 20)

static uint32_t lead_count;
static int32_t frames[FAST_FRAMES_PER_PERIOD * MAX_LEADS];

static int32_t first_samples[MAX_LEADS];
static int64_t sums[MAX_LEADS], squares[MAX_LEADS];
static int32_t means[MAX_LEADS][SIGNAL_PERIODS];

static void take_noise(uint32_t lead, int32_t period) {
  if (period == 0) first_samples[lead] = frames[lead];
  for (uint32_t at = 0; at < FAST_FRAMES_PER_PERIOD; at++) {
    int32_t deviation = frames[at * lead_count + lead] - first_samples[lead];
    if (deviation > MAX_DEVIATION) deviation = MAX_DEVIATION;
    if (deviation < -MAX_DEVIATION) deviation = -MAX_DEVIATION;
    sums[lead] += deviation;
    squares[lead] += (int64_t)deviation * deviation;
  }
}

static void take_signal(uint32_t lead, int32_t period) {
  int32_t sum = 0;
  for (uint32_t at = 0; at < FAST_FRAMES_PER_PERIOD; at++) sum += frames[at * lead_count + lead];
  means[lead][period] = sum / FAST_FRAMES_PER_PERIOD;
}

/** Gives `take` each lead of so many sound periods, in `frames`. */
static bool listen_to(const AdsLeads *leads, AdsInput input, int32_t periods,
                      void (*take)(uint32_t lead, int32_t period)) {
  if (!frames_init(leads, input)) return false;
  frames_start();
  const uint32_t start = now_micros();
  int32_t period = -SETTLING_PERIODS;
  while (period < periods && micros_since(start) < PATIENCE_MICROS) {
    BoardEvent event;
    if (!frames_next(&event)) {
      sleep_until_interrupt();
    } else if (event.kind == BOARD_SAMPLES) {
      frames_read(frames);
      for (uint32_t lead = 0; lead < lead_count && period >= 0; lead++) take(lead, period);
      period++;
    }
  }
  frames_stop();
  return period == periods;
}

static uint32_t square_root(uint64_t value) {
  uint32_t root = 0;
  for (uint32_t bit = 1u << 31; bit > 0; bit >>= 1) {
    if ((uint64_t)(root | bit) * (root | bit) <= value) root |= bit;
  }
  return root;
}

static int32_t noise_nanovolts(uint32_t lead) {
  const int64_t count = NOISE_PERIODS * FAST_FRAMES_PER_PERIOD;
  const uint32_t scaled = square_root(count * squares[lead] - sums[lead] * sums[lead]);
  return scaled * INT64_C(1000000) / (count * FAST_COUNTS_PER_MV);
}

/** The mean of the periods from `least` to `most`, of which there is at least one. */
static int32_t level_within(const int32_t *levels, int32_t least, int32_t most) {
  int32_t sum = 0, count = 0;
  for (uint32_t at = 0; at < SIGNAL_PERIODS; at++) {
    if (levels[at] < least || levels[at] > most) continue;
    sum += levels[at];
    count++;
  }
  return sum / count;
}

/** From the low level to the high one. The periods that hold an edge belong to neither. */
static int32_t swing_of(const int32_t *levels) {
  int32_t least = levels[0], most = levels[0];
  for (uint32_t at = 1; at < SIGNAL_PERIODS; at++) {
    if (levels[at] < least) least = levels[at];
    if (levels[at] > most) most = levels[at];
  }
  const int32_t margin = (most - least) / 8;
  return level_within(levels, most - margin, most) - level_within(levels, least, least + margin);
}

bool self_test_run(const AdsLeads *leads, BoardSelfTest results[MAX_LEADS]) {
  lead_count = leads->count;
  if (!listen_to(leads, ADS_SHORTED, NOISE_PERIODS, take_noise)) return false;
  if (!listen_to(leads, ADS_TEST_SIGNAL, SIGNAL_PERIODS, take_signal)) return false;
  const AdsFormat *format = frames_format();
  for (uint32_t lead = 0; lead < lead_count; lead++) {
    const int64_t swing = swing_of(means[lead]);
    results[lead] = (BoardSelfTest){
        .lead = lead,
        .chip = format->id,
        .channel = format->leads[lead].channel,
        .gain_permille = (1000 * swing + format->test_signal / 2) / format->test_signal,
        .noise_nanovolts = noise_nanovolts(lead),
        .usual_noise_nanovolts = format->noise_nanovolts,
    };
  }
  return true;
}
