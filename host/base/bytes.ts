// A file's bytes, the same on disk and in a browser.

export interface ByteSource {
  /** The path or name to show in messages. */
  readonly name: string;
  readonly size: number;
  /**
   * Returns fewer bytes than asked for only at the end. The caller must not change them. They may be
   * put in `room`, if that is large enough.
   */
  read(offset: number, length: number, room?: Uint8Array): Uint8Array;
}

/** Finds files by path, for formats that keep one recording in several. */
export interface FileStore {
  /** Returns `undefined` if there is no such file. */
  open(path: string): ByteSource | undefined;
}

/** A file's contents in pieces, so that a long one is never whole in memory. */
export type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return {
    name,
    size: bytes.length,
    read: (offset, length) => bytes.subarray(offset, offset + length),
  };
}

export function memoryStore(files: ReadonlyMap<string, Uint8Array>): FileStore {
  return {
    open(path) {
      const bytes = files.get(path);
      return bytes && memorySource(path, bytes);
    },
  };
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}
