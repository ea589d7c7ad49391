// The arrays that have a lasting copy in the module's memory.
import type { FloatArray } from '../../catalog/precision';
import { mostPlansKept } from '../../generated/tuning';
import type { Residence, Runs, View } from '../engine';
import { intrinsic } from '../intrinsic';
import type { Heap } from './heap';

const sizeOf = intrinsic<number>('byteLength');

export interface Resident {
  readonly array: View;
  readonly address: number;
  readonly bytes: number;
  /** What goes back to the array. */
  readonly results: Runs[];
  contents?: View;
}

export class Residents implements Residence {
  /** In the order of their admission, with nothing where a stay begins. */
  private readonly admitted: (Resident | undefined)[] = [];
  private readonly byArray = new Map<View, Resident>();
  private readonly constants = new Map<View, Resident>();
  private routine = '';

  constructor(private readonly heapOf: () => Heap) {}

  find(array: View): Resident | undefined {
    return this.admitted.length > 0 ? this.byArray.get(array) : undefined;
  }

  /** Its copy lasts until another is asked for. */
  constant(array: View, routine: string): Resident {
    return this.constants.get(array) ?? this.keepConstant(array, routine);
  }

  tray(isSingle: boolean, length: number): FloatArray | undefined {
    const { singles, doubles } = this.heapOf();
    const { tray } = isSingle ? singles : doubles;
    return length <= tray.length ? (tray as FloatArray) : undefined;
  }

  begin(routine: string): number {
    this.routine = routine;
    return this.admitted.push(undefined) - 1;
  }

  admit(array: View, runs: Runs, isWritten: boolean): void {
    const { address, results } = this.find(array) ?? this.lodge(array, sizeOf(array));
    const window = this.heapOf().windowFor(array);
    window.copyIn(array, address >>> window.shift, 0, runs.length, runs.count, runs.stride);
    if (isWritten) results.push(runs);
  }

  admitScratch(array: View, length: number): void {
    if (this.admitted.length > 0) this.lodge(array, length * array.BYTES_PER_ELEMENT);
  }

  contentsOf<Array extends View>(array: Array): Array {
    const resident = this.find(array);
    if (!resident) return array;
    if (!resident.contents?.length) {
      const window = this.heapOf().windowFor(array);
      resident.contents = window.slice(resident.address, resident.bytes >>> window.shift);
    }
    return resident.contents as Array;
  }

  end(mark: number, hasSucceeded: boolean): void {
    for (const resident of this.admitted.splice(mark)) {
      if (!resident) continue;
      const { array, address, results } = resident;
      const window = this.heapOf().windowFor(array);
      for (const { length, count, stride } of hasSucceeded ? results : []) {
        window.copyOut(array, address >>> window.shift, 0, length, count, stride);
      }
      this.byArray.delete(array);
      this.heapOf().release(address);
    }
  }

  private lodge(array: View, bytes: number): Resident {
    const address = this.heapOf().allocate(bytes, this.routine);
    const resident = { array, address, bytes, results: [] };
    this.admitted.push(resident);
    this.byArray.set(array, resident);
    return resident;
  }

  private keepConstant(array: View, routine: string): Resident {
    const heap = this.heapOf();
    if (this.constants.size >= mostPlansKept) {
      for (const { address } of this.constants.values()) heap.release(address);
      this.constants.clear();
    }
    const { byteLength: bytes, length } = array;
    const resident = { array, address: heap.allocate(bytes, routine), bytes, results: [] };
    const window = heap.windowFor(array);
    window.copyIn(array, resident.address >>> window.shift, 0, length, 1, 0);
    this.constants.set(array, resident);
    return resident;
  }
}
