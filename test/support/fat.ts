// Real FAT32 images, made and checked by dosfstools and mtools, as a card for the emulated board.

import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { findTool } from "./needs";

const SECTOR = 512;
/** Just enough clusters of one sector for FAT32. */
const VOLUME_KIB = 34 * 1024;

function run(tool, ...args) {
  const env = { ...process.env, MTOOLS_SKIP_CHECK: "1" };
  const result = spawnSync(findTool(tool), args.map(String), { env, maxBuffer: 1 << 28 });
  if (result.status !== 0) throw new Error(`${tool}: ${result.stdout}${result.stderr}`);
  return result.stdout;
}

export class FatDisk {
  /** With `firstSector`, the volume is the second partition of an MBR. */
  constructor(path, { clusterSectors = 1, firstSector = 0 } = {}) {
    this.path = path;
    this.firstSector = firstSector;
    this.sectors = firstSector + 2 * VOLUME_KIB * clusterSectors;
    run(
      "mkfs.fat",
      "-C",
      "-F",
      32,
      "-s",
      clusterSectors,
      "-n",
      "HOLTER",
      path,
      VOLUME_KIB * clusterSectors,
    );
    this.table = Buffer.alloc(SECTOR);
    this.table[446 + 16 + 4] = 0x0c;
    this.table.writeUInt32LE(firstSector, 446 + 16 + 8);
    this.table.writeUInt32LE(this.sectors - firstSector, 446 + 16 + 12);
    this.table.writeUInt16LE(0xaa55, 510);
  }

  copyIn(...paths) {
    run("mcopy", "-i", this.path, ...paths, "::");
  }

  copyOut(name) {
    return run("mcopy", "-i", this.path, `::${name}`, "-");
  }

  /** Fills the root folder with other files, and frees every second one's clusters for the next. */
  scatter(folder) {
    const names = Array.from({ length: 40 }, (_, at) => `another file ${at}.txt`);
    fs.mkdirSync(folder);
    for (const name of names) fs.writeFileSync(join(folder, name), name.repeat(100));
    this.copyIn(...names.map((name) => join(folder, name)));
    run("mdel", "-i", this.path, ...names.filter((_, at) => at % 2).map((name) => `::${name}`));
    // The hint of where the free clusters begin, in FSInfo.
    const info = this.read(this.firstSector + 1);
    info.writeUInt32LE(2, 492);
    this.write(this.firstSector + 1, info);
  }

  /** Flips a bit of the first bytes that spell `text`. */
  spoil(text) {
    for (let sector = this.firstSector; sector < this.sectors; sector++) {
      const bytes = this.read(sector);
      if (!bytes.includes(text)) continue;
      bytes[bytes.indexOf(text)] ^= 1;
      return this.write(sector, bytes);
    }
  }

  /** How many runs of clusters a file has. */
  piecesOf(name) {
    return String(run("mshowfat", "-i", this.path, `::${name}`)).split("<").length - 1;
  }

  /** Throws unless the file system is clean. */
  check() {
    run("fsck.fat", "-n", "-V", this.path);
  }

  read(sector) {
    const bytes = Buffer.alloc(SECTOR);
    if (sector >= this.firstSector) this.access(fs.readSync, sector, bytes);
    else if (sector === 0) bytes.set(this.table);
    return bytes;
  }

  write(sector, bytes) {
    if (sector < this.firstSector) throw new Error("a write outside the partition");
    this.access(fs.writeSync, sector, bytes);
  }

  access(action, sector, bytes) {
    const descriptor = fs.openSync(this.path, "r+");
    action(descriptor, bytes, 0, SECTOR, (sector - this.firstSector) * SECTOR);
    fs.closeSync(descriptor);
  }
}
