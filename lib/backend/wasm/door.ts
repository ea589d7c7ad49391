// One call into the module; native/wasm/door.cc is the other side. Each array gets room for a copy
// of all of it, but only the runs that the routine asks for are copied.
import { FRAME_LENGTH, MODES, MOST_ARGUMENTS } from '../crossing';
import type { NativeRoutine, View } from '../engine';
import { intrinsic } from '../intrinsic';
import { Use } from '../use';
import { Heap, outOfMemory, TRAY_BYTES, type Window } from './heap';
import { Ending, type Exports } from './module';
import type { Residents } from './residents';

const sizeOf = intrinsic<number>('byteLength');

const { BLOCKS } = MODES;

/** Copies that fit in here need no allocation. */
const PORCH_BYTES = 1 << 20;
const ALIGNMENT = 16;

/** An array that is passed to the next call. */
export class Passage {
  array: View | undefined = undefined;
  position = 0;
  use = Use.Read;

  /** Of the array's copy. */
  address = 0;
  bytes = 0;
  /** Where the argument starts in the array, in bytes. */
  offset = 0;
  /** Absent if the copy is there already. */
  window: Window | undefined = undefined;
  isAllocated = false;

  liesAt(address: number, bytes: number, window?: Window): void {
    this.address = address;
    this.bytes = bytes;
    this.window = window;
  }
}

export class Door {
  readonly heap: Heap;
  private readonly indices = new Map<string, number>();
  private readonly byPosition = new Array<Passage>(MOST_ARGUMENTS + 1);
  /** For each set of runs to copy back: the position, start, length, count and stride. */
  private readonly results: number[] = [];
  private resultsEnd = 0;
  private readonly porch: number;
  private porchUsed = 0;
  private hasCopies = false;
  private readonly stackTop: number;
  /** The address of the frame's copy, which each array's position, address and size follow. */
  private readonly shared: number;
  private slots: View;

  constructor(
    private readonly wasm: Exports,
    private readonly frame: Float64Array,
    private readonly residents: Residents,
  ) {
    wasm._initialize();
    wasm.reset();
    this.stackTop = wasm.emscripten_stack_get_current();
    const names: number[] = [];
    for (let name; (name = wasm.routineName(names.length));) names.push(name);
    const unaligned = wasm.allocate(PORCH_BYTES + ALIGNMENT);
    this.porch = unaligned + (-unaligned & (ALIGNMENT - 1));
    this.heap = new Heap(wasm);
    this.shared = wasm.shared();
    this.slots = this.heap.doubles.slice(this.shared, FRAME_LENGTH);
    names.forEach((name, index) => this.indices.set(this.heap.textAt(name), index));
  }

  indexOf(name: string): number {
    const index = this.indices.get(name);
    if (index === undefined) throw new Error(`the WebAssembly module has no ${name}; rebuild it`);
    return index;
  }

  memoryHasGrown(): void {
    this.heap.refresh();
    this.slots = this.heap.doubles.slice(this.shared, FRAME_LENGTH);
  }

  /** Its sizes are in bytes. */
  fetch(
    position: number,
    offset: number,
    length: number,
    count: number,
    stride: number,
    isWritten: number,
  ): void {
    const passage = this.byPosition[position];
    const { window, array } = passage;
    if (!window || !array) return;
    const { shift } = window;
    const start = (passage.offset + (offset >>> 0)) >>> shift;
    const entries = length >>> shift;
    const step = stride >>> shift;
    if (!isWritten) window.copyIn(array, passage.address >>> shift, start, entries, count, step);
    if (!isWritten && passage.use !== Use.Write) return;
    const { results, resultsEnd: at } = this;
    results[at] = position;
    results[at + 1] = start;
    results[at + 2] = entries;
    results[at + 3] = count;
    results[at + 4] = step;
    this.resultsEnd = at + 5;
  }

  /** As `Engine.cross`. */
  cross(
    routine: NativeRoutine,
    mode: number,
    passages: readonly Passage[],
    count: number,
    isStoppable: boolean,
  ): string | undefined {
    try {
      for (let i = 0; i < count; i++) this.pass(routine, mode, passages, i);
      const ending = this.call(routine, mode, count, isStoppable);
      if (ending !== Ending.Done) return this.complaintOf(routine, ending);
      this.handBack();
      return undefined;
    } finally {
      for (let i = 0; i < count; i++) this.withdraw(passages[i]);
      this.porchUsed = 0;
      this.resultsEnd = 0;
      this.hasCopies = false;
    }
  }

  private pass(
    { name }: NativeRoutine,
    mode: number,
    passages: readonly Passage[],
    ordinal: number,
  ): void {
    const passage = passages[ordinal];
    const { position, array } = passage;
    // An array that is passed twice has one copy, as it has one memory.
    let earliest = 0;
    while (passages[earliest].array !== array) earliest++;
    const first = passages[earliest];
    if (first === passage) this.place(passage, name);
    else passage.liesAt(first.address, first.bytes, first.window);
    const { bytes } = passage;
    const wanted = mode & BLOCKS ? this.frame[2 * position] : 0;
    passage.offset = wanted >= 0 && wanted <= bytes ? wanted : bytes;
    this.byPosition[position] = passage;
    const { entries } = this.heap.integers;
    const at = (this.shared >>> 2) + 2 * FRAME_LENGTH + 3 * ordinal;
    entries[at] = position;
    entries[at + 1] = passage.address + passage.offset;
    entries[at + 2] = bytes - passage.offset;
  }

  private place(passage: Passage, routine: string): void {
    const { heap, residents } = this;
    const array = passage.array as View;
    if (heap.isTray(array)) return passage.liesAt(heap.doubles.trayAddress, TRAY_BYTES);
    const isConstant = passage.use === Use.Constant;
    const resident = isConstant ? residents.constant(array, routine) : residents.find(array);
    if (resident) return passage.liesAt(resident.address, resident.bytes);
    const bytes = sizeOf(array);
    passage.liesAt(this.roomFor(passage, bytes, routine), bytes, heap.windowFor(array));
    this.hasCopies = true;
  }

  private roomFor(passage: Passage, bytes: number, routine: string): number {
    const start = this.porchUsed;
    if (start + bytes <= PORCH_BYTES) {
      this.porchUsed = (start + bytes + ALIGNMENT - 1) & -ALIGNMENT;
      return this.porch + start;
    }
    const address = this.heap.allocate(bytes, routine);
    passage.isAllocated = true;
    return address;
  }

  private call(
    { index, parameters }: NativeRoutine,
    mode: number,
    count: number,
    isStoppable: boolean,
  ): Ending {
    const { wasm, frame } = this;
    this.slots.set(frame);
    try {
      const ending = wasm.call(index, mode, count, Number(this.hasCopies), Number(isStoppable));
      const { slots } = this;
      for (let k = 2 * parameters.length + 1; k >= 0; k--) frame[k] = slots[k];
      return ending;
    } catch (error) {
      // The runtime's own stack has overflowed, and the module's frames were dropped.
      wasm._emscripten_stack_restore(this.stackTop);
      wasm.reset();
      throw error;
    }
  }

  private complaintOf({ name }: NativeRoutine, ending: Ending): string {
    if (ending === Ending.OutOfMemory) throw outOfMemory(name);
    const message = this.heap.textAt(this.wasm.message());
    if (ending === Ending.Failed) throw new Error(`${name}: ${message}`);
    return message;
  }

  private handBack(): void {
    const { results: r } = this;
    for (let at = 0; at < this.resultsEnd; at += 5) {
      const { window, array, address } = this.byPosition[r[at]];
      window?.copyOut(
        array as View,
        address >>> window.shift,
        r[at + 1],
        r[at + 2],
        r[at + 3],
        r[at + 4],
      );
    }
  }

  private withdraw(passage: Passage): void {
    if (passage.isAllocated) this.heap.release(passage.address);
    passage.isAllocated = false;
    passage.array = undefined;
  }
}
