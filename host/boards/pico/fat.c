#include "fat.h"

#include <string.h>

#include "panel.h"
#include "sd.h"

// Offsets in the boot sector, in the partition table, and in a folder's entry.
enum {
  SECTOR_SIZE_AT = 11,
  CLUSTER_SECTORS_AT = 13,
  RESERVED_SECTORS_AT = 14,
  TABLE_COUNT_AT = 16,
  FAT16_LENGTH_AT = 22,
  SHORT_TOTAL_AT = 19,
  TOTAL_SECTORS_AT = 32,
  TABLE_LENGTH_AT = 36,
  ROOT_CLUSTER_AT = 44,
  SIGNATURE_AT = 510,
};
enum { PARTITIONS_AT = 446, PARTITION_BYTES = 16, PARTITIONS = 4, TYPE_AT = 4, FIRST_SECTOR_AT = 8 };
enum { ENTRY_BYTES = 32, NAME_BYTES = 11, ATTRIBUTES_AT = 11, HIGH_AT = 20, LOW_AT = 26, SIZE_AT = 28 };
enum { SIGNATURE = 0xAA55, VOLUME_OR_FOLDER = 0x18, FIRST_CLUSTER = 2, CLUSTER_BITS = 0x0FFFFFFF };
#define MAX_FOLDER_SECTORS (65536 * ENTRY_BYTES / SECTOR_BYTES)
#define LINKS_PER_SECTOR (SECTOR_BYTES / 4)
#define MAX_PIECES 1024

static uint32_t table_sector, data_sector, cluster_sectors, cluster_count, root_cluster;

/** Runs of neighbouring clusters, each by where it begins in the file and on the card. */
static struct { uint32_t index, sector; } pieces[MAX_PIECES];
static uint32_t piece_count;

/** The bytes last until the next call. */
static const uint8_t *read_sector(uint32_t sector) {
  static uint8_t bytes[SECTOR_BYTES];
  static uint32_t held = UINT32_MAX;
  if (sector != held && sd_read(sector, bytes) != SD_DONE) panel_fail(LIGHT_NO_CARD);
  held = sector;
  return bytes;
}

static bool mount_at(uint32_t first) {
  const uint8_t *boot = read_sector(first);
  const uint32_t total = number_at(boot + SHORT_TOTAL_AT, 2) ?: number_at(boot + TOTAL_SECTORS_AT, 4);
  const uint32_t table_length = number_at(boot + TABLE_LENGTH_AT, 4);
  cluster_sectors = boot[CLUSTER_SECTORS_AT];
  table_sector = first + number_at(boot + RESERVED_SECTORS_AT, 2);
  data_sector = table_sector + boot[TABLE_COUNT_AT] * table_length;
  root_cluster = number_at(boot + ROOT_CLUSTER_AT, 4);
  const bool is_fat32 = number_at(boot + SIGNATURE_AT, 2) == SIGNATURE &&
                        number_at(boot + SECTOR_SIZE_AT, 2) == SECTOR_BYTES &&
                        number_at(boot + FAT16_LENGTH_AT, 2) == 0 && cluster_sectors > 0 &&
                        table_sector > first && data_sector > table_sector && data_sector - first < total;
  if (is_fat32) cluster_count = (total - (data_sector - first)) / cluster_sectors;
  return is_fat32;
}

bool fat_mount(void) {
  if (mount_at(0)) return true;
  for (uint32_t at = 0; at < PARTITIONS; at++) {
    const uint8_t *table = read_sector(0);
    const uint8_t *partition = table + PARTITIONS_AT + at * PARTITION_BYTES;
    if (number_at(table + SIGNATURE_AT, 2) != SIGNATURE) return false;
    if (partition[TYPE_AT] != 0 && mount_at(number_at(partition + FIRST_SECTOR_AT, 4))) return true;
  }
  return false;
}

static bool is_cluster(uint32_t cluster) { return cluster - FIRST_CLUSTER < cluster_count; }

static uint32_t sector_of_cluster(uint32_t cluster) {
  return data_sector + (cluster - FIRST_CLUSTER) * cluster_sectors;
}

static uint32_t cluster_after(uint32_t cluster) {
  const uint8_t *links = read_sector(table_sector + cluster / LINKS_PER_SECTOR);
  return number_at(links + 4 * (cluster % LINKS_PER_SECTOR), 4) & CLUSTER_BITS;
}

static const uint8_t *find_entry(const char *name) {
  uint32_t cluster = root_cluster;
  for (uint32_t index = 0; index < MAX_FOLDER_SECTORS && is_cluster(cluster);) {
    const uint8_t *entries = read_sector(sector_of_cluster(cluster) + index % cluster_sectors);
    for (const uint8_t *entry = entries; entry < entries + SECTOR_BYTES; entry += ENTRY_BYTES) {
      if (entry[0] == 0) return NULL;
      if (!(entry[ATTRIBUTES_AT] & VOLUME_OR_FOLDER) && !memcmp(entry, name, NAME_BYTES)) return entry;
    }
    if (++index % cluster_sectors == 0) cluster = cluster_after(cluster);
  }
  return NULL;
}

uint32_t fat_open(const char *name) {
  const uint8_t *entry = find_entry(name);
  if (!entry) return 0;
  const uint32_t bytes = number_at(entry + SIZE_AT, 4);
  const uint32_t sectors = bytes / SECTOR_BYTES + (bytes % SECTOR_BYTES > 0);
  uint32_t cluster = number_at(entry + HIGH_AT, 2) << 16 | number_at(entry + LOW_AT, 2);
  piece_count = 0;
  for (uint32_t index = 0, previous = 0; index < sectors; index += cluster_sectors) {
    if (!is_cluster(cluster)) return 0;
    if (cluster != previous + 1) {
      if (piece_count == MAX_PIECES) return 0;
      pieces[piece_count].index = index;
      pieces[piece_count++].sector = sector_of_cluster(cluster);
    }
    previous = cluster;
    cluster = cluster_after(cluster);
  }
  // A chain that goes on may be a loop, and the recording would overwrite itself.
  return is_cluster(cluster) ? 0 : bytes;
}

uint32_t fat_sector_of(uint32_t index) {
  uint32_t low = 0;
  for (uint32_t high = piece_count; high - low > 1;) {
    const uint32_t middle = (low + high) / 2;
    if (pieces[middle].index <= index) low = middle;
    else high = middle;
  }
  return pieces[low].sector + index - pieces[low].index;
}
