// A card's sectors in memory, laid out as FAT32. Only those that hold something take room.

import { viewOf } from "../../../host/base/bytes.js";

export const SECTOR_BYTES = 512;

export interface Disk {
  readonly sectors: number;
  read(sector: number): Uint8Array;
  write(sector: number, bytes: Uint8Array): void;
}

export interface DiskFile {
  /** Of at most eight and three capitals. */
  readonly name: string;
  readonly size: number;
  /** Its start. The rest is zeros. */
  readonly bytes?: Uint8Array;
}

const CLUSTER_SECTORS = 64;
const RESERVED_SECTORS = 32;
/** As on a card of 4 GB. */
const CLUSTERS = 2 ** 17;
const LINKS_PER_SECTOR = SECTOR_BYTES / 4;
const TABLE_SECTORS = CLUSTERS / LINKS_PER_SECTOR + 1;
const DATA_SECTOR = RESERVED_SECTORS + TABLE_SECTORS;
const ROOT_CLUSTER = 2;
const LAST_LINK = 0x0fff_ffff;
const ENTRY_BYTES = 32;

const sectorOf = (cluster: number): number => DATA_SECTOR + (cluster - 2) * CLUSTER_SECTORS;

export class MemoryDisk implements Disk {
  readonly sectors = DATA_SECTOR + CLUSTERS * CLUSTER_SECTORS;
  private readonly held = new Map<number, Uint8Array>();

  /** Up to 16 files in the root folder, each in one piece. */
  constructor(files: readonly DiskFile[]) {
    const boot = viewOf(this.read(0));
    boot.setUint16(11, SECTOR_BYTES, true);
    boot.setUint8(13, CLUSTER_SECTORS);
    boot.setUint16(14, RESERVED_SECTORS, true);
    boot.setUint8(16, 1);
    boot.setUint32(32, this.sectors, true);
    boot.setUint32(36, TABLE_SECTORS, true);
    boot.setUint32(44, ROOT_CLUSTER, true);
    boot.setUint16(510, 0xaa55, true);
    let cluster = this.chain(ROOT_CLUSTER, 1);
    for (const [index, { name, size, bytes = new Uint8Array() }] of files.entries()) {
      const entry = this.read(sectorOf(ROOT_CLUSTER)).subarray(index * ENTRY_BYTES);
      const [stem, ending] = name.split(".");
      entry.set(new TextEncoder().encode(stem.padEnd(8) + ending.padEnd(3)));
      viewOf(entry).setUint16(20, cluster >> 16, true);
      viewOf(entry).setUint16(26, cluster, true);
      viewOf(entry).setUint32(28, size, true);
      for (let at = 0; at < bytes.length; at += SECTOR_BYTES)
        this.write(sectorOf(cluster) + at / SECTOR_BYTES, bytes.subarray(at, at + SECTOR_BYTES));
      cluster = this.chain(cluster, size);
    }
  }

  read(sector: number): Uint8Array {
    const bytes = this.held.get(sector) ?? new Uint8Array(SECTOR_BYTES);
    this.held.set(sector, bytes);
    return bytes;
  }

  write(sector: number, bytes: Uint8Array): void {
    this.read(sector).set(bytes);
  }

  /** Links the clusters that so many bytes take, and returns the first one after them. */
  private chain(first: number, size: number): number {
    const end = first + Math.ceil(size / (CLUSTER_SECTORS * SECTOR_BYTES));
    for (let cluster = first; cluster < end; cluster++) {
      const links = viewOf(this.read(RESERVED_SECTORS + Math.floor(cluster / LINKS_PER_SECTOR)));
      const link = cluster + 1 < end ? cluster + 1 : LAST_LINK;
      links.setUint32(4 * (cluster % LINKS_PER_SECTOR), link, true);
    }
    return end;
  }
}
