// Whether a folder is where a board will look: the top of a FAT32 volume.

import { spawnSync } from "node:child_process";
import { realpathSync, statfsSync, statSync } from "node:fs";
import { dirname, parse } from "node:path";

export interface Volume {
  /** Absent where the system does not say. */
  readonly format?: string;
  readonly isTop: boolean;
}

/** By the numbers of Linux's statfs. */
const LINUX_FAT = 0x4d44;
const LINUX_EXFAT = 0x2011_bab0;
/** The count of clusters is what makes a FAT volume FAT32. */
const MIN_FAT32_CLUSTERS = 65_525;
const OTHER = "another file system";

const HOW_TO_FORMAT =
  "A card of 64 GB or more comes as exFAT, and must be formatted, which erases it: by Raspberry Pi Imager's Erase on any system, " +
  "by mkfs.fat -F 32 /dev/PARTITION on Linux, or by diskutil eraseDisk FAT32 HOLTER MBRFormat /dev/DISK on macOS.";

const fatOf = (clusters: number): string => (clusters >= MIN_FAT32_CLUSTERS ? "FAT32" : "FAT16");

export function linuxFormatOf({ type, blocks }: { type: number; blocks: number }): string {
  return type === LINUX_FAT ? fatOf(blocks) : type === LINUX_EXFAT ? "exFAT" : OTHER;
}

function outputOf(command: string, ...args: string[]): string {
  return spawnSync(command, args, { encoding: "utf8", timeout: 10_000 }).stdout?.trim() ?? "";
}

function formatOf(top: string): string | undefined {
  if (process.platform === "linux") return linuxFormatOf(statfsSync(top));
  if (process.platform === "win32") {
    const drive = /^[a-z]:/i.exec(parse(top).root)?.[0];
    const query = `[IO.DriveInfo]::new('${drive}').DriveFormat`;
    return (drive && outputOf("powershell", "-NoProfile", "-Command", query)) || undefined;
  }
  const name = outputOf("/sbin/mount").split(` on ${top} (`)[1]?.match(/^\w+/)?.[0];
  if (name === "msdos") return fatOf(statfsSync(top).blocks);
  return name && (name === "exfat" ? "exFAT" : OTHER);
}

export function volumeOf(folder: string): Volume {
  const path = realpathSync(folder);
  const { dev } = statSync(path);
  let top = path;
  while (dirname(top) !== top && statSync(dirname(top)).dev === dev) top = dirname(top);
  return { format: formatOf(top), isTop: top === path };
}

export function volumeWarnings(folder: string, { format, isTop }: Volume): string[] {
  if (format === undefined)
    return [`${folder}: its file system is unknown, and the board needs FAT32. ${HOW_TO_FORMAT}`];
  if (format !== "FAT32")
    return [`${folder} is on ${format}, not FAT32, so the board cannot use it. ${HOW_TO_FORMAT}`];
  return isTop ? [] : [`${folder} is not the card's top folder, the only one that the board reads`];
}
