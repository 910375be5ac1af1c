// Typed views of raw addresses. The host owns all memory; nothing here allocates or checks an index.

// See scripts/compiler/offsets.js.
declare function loadAhead(address: usize, bytes: i32): v128;
declare function storeAhead(address: usize, bytes: i32, value: v128): void;

/** The zeros that the host puts at both ends of every vector of n. Kernels may read them, and must leave them zero. */
export const PADDING: i32 = 16;

/** Doubles. */
@final @unmanaged
export class Vector {
  @inline address(i: i32): usize { return changetype<usize>(this) + (<usize>i << 3); }
  @inline from(i: i32): Vector { return changetype<Vector>(this.address(i)); }

  @inline @operator("[]") get(i: i32): f64 { return load<f64>(this.address(i)); }
  @inline @operator("[]=") set(i: i32, value: f64): void { store<f64>(this.address(i), value); }
  @inline add(i: i32, value: f64): void { this.set(i, this.get(i) + value); }

  /** Entries i and i + 1. */
  @inline pair(i: i32): v128 { return v128.load(this.address(i)); }
  @inline setPair(i: i32, value: v128): void { v128.store(this.address(i), value); }
  @inline addPair(i: i32, value: v128): void { this.setPair(i, this.pair(i) + value); }

  /** The same, and quicker in a loop that has many such addresses, if i is a constant of 0 or more. */
  @inline pairAhead(i: i32): v128 { return loadAhead(changetype<usize>(this), i << 3); }
  @inline setPairAhead(i: i32, value: v128): void { storeAhead(changetype<usize>(this), i << 3, value); }

  /** Entries i and j. */
  @inline gather(i: i32, j: i32): v128 {
    return v128.load_lane<f64>(this.address(j), v128.load_zero<f64>(this.address(i)), 1);
  }

  @inline scatter(i: i32, j: i32, value: v128): void {
    v128.store_lane<f64>(this.address(i), value, 0);
    v128.store_lane<f64>(this.address(j), value, 1);
  }

  @inline clear(from: i32, to: i32): void { memory.fill(this.address(from), 0, <usize>(to - from) << 3); }
}

@final @unmanaged
export class Indices {
  @inline address(i: i32): usize { return changetype<usize>(this) + (<usize>i << 2); }
  @inline from(i: i32): Indices { return changetype<Indices>(this.address(i)); }

  @inline @operator("[]") get(i: i32): i32 { return load<i32>(this.address(i)); }
  @inline @operator("[]=") set(i: i32, value: i32): void { store<i32>(this.address(i), value); }

  @inline clear(from: i32, to: i32): void { memory.fill(this.address(from), 0, <usize>(to - from) << 2); }
}

/** Signed bytes. */
@final @unmanaged
export class Bytes {
  @inline @operator("[]") get(i: i32): i32 { return load<i8>(changetype<usize>(this) + <usize>i); }
}
