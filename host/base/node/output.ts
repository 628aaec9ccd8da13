// Writes results so that a failed run destroys no earlier ones: each file is written under a
// temporary name, and all take their real names only when the last is complete.

import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Pieces } from "../bytes.js";
import { EnvironmentError } from "../errors.js";
import { causeOf } from "./files.js";

function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new EnvironmentError(`${path}: cannot be written: ${causeOf(error)}`);
  }
}

let draftCount = 0;

class DraftFile {
  private readonly draftPath: string;
  private isPublished = false;
  private descriptor: number | undefined;

  constructor(readonly path: string) {
    this.draftPath = join(dirname(path), `.${basename(path)}.${process.pid}-${draftCount++}.part`);
    this.descriptor = writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw { code: "EISDIR" };
      return openSync(this.draftPath, "w");
    });
  }

  append(piece: string | Uint8Array): void {
    const { descriptor } = this;
    if (descriptor === undefined) throw new Error(`${this.path} is already closed`);
    writing(this.path, () => writeFileSync(descriptor, piece));
  }

  /** Waits until the disk has the bytes. */
  flush(): void {
    const { descriptor } = this;
    if (descriptor !== undefined) writing(this.path, () => fsyncSync(descriptor));
  }

  /** Where the bytes are now. */
  get presentPath(): string {
    return this.isPublished ? this.path : this.draftPath;
  }

  publish(): void {
    this.close();
    if (!this.isPublished) writing(this.path, () => renameSync(this.draftPath, this.path));
    this.isPublished = true;
  }

  /** Removes the draft, unless it has been published. */
  discard(): void {
    this.close();
    rmSync(this.draftPath, { force: true });
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** For a person's own work: even after a power cut the file is the old one or the new, whole. */
export function replaceFile(path: string, text: string): void {
  const draft = new DraftFile(path);
  try {
    draft.append(text);
    draft.flush();
    draft.publish();
  } finally {
    draft.discard();
  }
}

export class Drafts {
  private readonly files: DraftFile[] = [];

  create(path: string): DraftFile {
    const file = new DraftFile(path);
    this.files.push(file);
    return file;
  }

  async write(path: string, pieces: Pieces): Promise<void> {
    const file = this.create(path);
    for await (const piece of pieces) file.append(piece);
  }

  /** Runs `work`, and publishes the files that it drafted only if it succeeds. */
  static async publish<T>(work: (drafts: Drafts) => Promise<T>): Promise<T> {
    const drafts = new Drafts();
    try {
      const result = await work(drafts);
      for (const file of drafts.files) file.publish();
      return result;
    } finally {
      for (const file of drafts.files) file.discard();
    }
  }
}
