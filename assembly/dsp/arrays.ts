// Typed views of static memory. The caller owns the storage and keeps its indexes inside it.

/** Sets a span of memory to zero. */
export function clear(address: usize, bytes: i32): void {
  for (let at = 0; at < bytes; at++) store<u8>(address + at, 0);
}

/**
 * Traps unless the bytes from `address` on are static memory, which they always are. It tells a C
 * compiler so, and this one check then stands for those of a loop over them.
 */
export function confine(address: usize, bytes: i32): void {
  if (address > __heap_base - bytes) unreachable();
}

@unmanaged
export class Ints {
  @inline static at(address: usize): Ints {
    return changetype<Ints>(address);
  }

  @inline get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + (index << 2));
  }

  @inline set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + (index << 2), value);
  }

  /** The view that begins at `index`. */
  @inline from(index: i32): Ints {
    return Ints.at(changetype<usize>(this) + (index << 2));
  }

  @inline confine(length: i32): void {
    inline.always(confine(changetype<usize>(this), length << 2));
  }

  fill(value: i32, length: i32): void {
    for (let index = 0; index < length; index++) this.set(index, value);
  }
}

@unmanaged
export class Shorts {
  @inline static at(address: usize): Shorts {
    return changetype<Shorts>(address);
  }

  @inline get(index: i32): i32 {
    return load<i16>(changetype<usize>(this) + (index << 1));
  }

  @inline set(index: i32, value: i32): void {
    store<i16>(changetype<usize>(this) + (index << 1), value);
  }

  @inline from(index: i32): Shorts {
    return Shorts.at(changetype<usize>(this) + (index << 1));
  }

  @inline confine(length: i32): void {
    inline.always(confine(changetype<usize>(this), length << 1));
  }
}

@unmanaged
export class Bytes {
  @inline static at(address: usize): Bytes {
    return changetype<Bytes>(address);
  }

  @inline get(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + index);
  }

  @inline set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + index, value);
  }
}

/** Instances of the unmanaged class `T`, side by side. Its size must be a multiple of four. */
@unmanaged
export class Table<T> {
  @inline get(index: i32): T {
    return changetype<T>(changetype<usize>(this) + index * offsetof<T>());
  }

  @inline clear(length: i32): void {
    clear(changetype<usize>(this), length * offsetof<T>());
  }
}
