// The module's memory, and copies between it and the caller's arrays.
import type { View } from '../engine';
import { intrinsic } from '../intrinsic';
import type { Exports } from './module';

const typeNameOf = intrinsic<string>(Symbol.toStringTag);
const bufferOf = intrinsic<ArrayBufferLike>('buffer');
const byteOffsetOf = intrinsic<number>('byteOffset');

type ViewType = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => View;

const ADDRESS_SPACE = 2 ** 32;

/** From this length on, a run is worth the two views that a block copy takes. */
const LEAST_FOR_BLOCK_COPY = 48;

export const TRAY_BYTES = 1 << 13;

export function outOfMemory(routine: string): RangeError {
  return new RangeError(
    `${routine}: out of memory; WebAssembly has at most 4 GiB for a call's arrays and working space`,
  );
}

/** All of the memory, as one kind of array. Every index counts entries of that kind. */
export class Window {
  entries: View;
  tray: View;
  /** An entry has 2^shift bytes. */
  readonly shift: number;

  constructor(
    private readonly Type: ViewType & { BYTES_PER_ELEMENT: number },
    private readonly memory: Exports['memory'],
    readonly trayAddress: number,
  ) {
    this.shift = Math.log2(Type.BYTES_PER_ELEMENT);
    this.entries = this.whole();
    this.tray = this.slice(this.trayAddress, TRAY_BYTES >>> this.shift);
  }

  /** Memory that grows leaves every view of it empty. */
  refresh(): void {
    this.entries = this.whole();
    this.tray = this.slice(this.trayAddress, TRAY_BYTES >>> this.shift);
  }

  slice(address: number, length: number): View {
    return new this.Type(this.memory.buffer, address, length);
  }

  /** Copies `count` runs, from `start` on, to the array's copy that starts at `base`. */
  copyIn(array: View, base: number, start: number, length: number, count: number, stride: number) {
    const { entries } = this;
    for (let at = start; count > 0; count--, at += stride) {
      if (length >= LEAST_FOR_BLOCK_COPY) entries.set(this.partOf(array, at, length), base + at);
      else for (let k = at; k < at + length; k++) entries[base + k] = array[k];
    }
  }

  copyOut(array: View, base: number, start: number, length: number, count: number, stride: number) {
    const { entries } = this;
    for (let at = start; count > 0; count--, at += stride) {
      if (length < LEAST_FOR_BLOCK_COPY) {
        for (let k = at; k < at + length; k++) array[k] = entries[base + k];
      } else {
        this.partOf(array, at, length).set(entries.subarray(base + at, base + at + length));
      }
    }
  }

  private whole(): View {
    return this.slice(0, this.memory.buffer.byteLength / this.Type.BYTES_PER_ELEMENT);
  }

  /** `subarray` would run the constructor of a user's subclass. */
  private partOf(array: View, start: number, length: number): View {
    const byteOffset = byteOffsetOf(array) + start * this.Type.BYTES_PER_ELEMENT;
    return new this.Type(bufferOf(array), byteOffset, length);
  }
}

export class Heap {
  readonly doubles: Window;
  readonly singles: Window;
  readonly integers: Window;

  constructor(private readonly wasm: Exports) {
    const trayAddress = wasm.allocate(TRAY_BYTES);
    this.doubles = new Window(Float64Array, wasm.memory, trayAddress);
    this.singles = new Window(Float32Array, wasm.memory, trayAddress);
    this.integers = new Window(Int32Array, wasm.memory, trayAddress);
  }

  refresh(): void {
    for (const window of [this.doubles, this.singles, this.integers]) window.refresh();
  }

  isTray(array: View): boolean {
    return array === this.doubles.tray || array === this.singles.tray;
  }

  windowFor(array: View): Window {
    const name = typeNameOf(array);
    if (name === 'Float64Array') return this.doubles;
    return name === 'Float32Array' ? this.singles : this.integers;
  }

  /** Memory that is never touched takes only address space. */
  allocate(bytes: number, routine: string): number {
    const address = bytes < ADDRESS_SPACE ? this.wasm.allocate(bytes) >>> 0 : 0;
    if (address === 0) throw outOfMemory(routine);
    return address;
  }

  release(address: number): void {
    this.wasm.release(address);
  }

  textAt(address: number): string {
    const bytes = new Uint8Array(this.wasm.memory.buffer, address >>> 0);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }
}
