// Has the engine try a plan on some problems, in one crossing. Begin, pass each array, and run, with no
// code of the user's in between.
import * as native from '../../blas/native';
import type { NativeRoutine, Use, View } from '../../blas/native';
import type { Precision } from '../../catalog/precision';

const { BLOCKS, cross, frame, passArray } = native;
const { Constant, Read, Write } = native.Use;

const REPLAYS = native.nativeFamily('replay', 'plan count verdicts picked');

/** The position of the first array. Each is followed by its stride. */
const FIRST_ARRAY = 5;

export class Plan {
  private readonly routine: NativeRoutine;
  private passed = 0;

  constructor(
    precision: Precision,
    private readonly numbers: Float64Array,
  ) {
    this.routine = REPLAYS[precision];
  }

  begin(): void {
    this.passed = 0;
    this.pass(1, this.numbers, 0, Constant);
  }

  /** The plan itself says what is written. */
  passItem(array: number, view: View, byteOffset = 0): void {
    this.pass(FIRST_ARRAY + 2 * array, view, byteOffset, Read);
  }

  /** The stride is the distance from one problem's item to the next. */
  passItems(array: number, view: View, byteStride: number): void {
    frame[2 * (FIRST_ARRAY + 2 * array + 1)] = byteStride;
    this.passItem(array, view);
  }

  /** Whether it has done the problem. It does not if an array is too short. */
  runOnce(): boolean {
    return this.run(1, false) === 0;
  }

  /**
   * Gives how many problems are not done, and a verdict on each. If they are `picked`, the verdicts
   * are followed by the item that each takes of the first array, and then of the second.
   */
  runOnEach(count: number, verdicts: Int32Array, picked = false): number {
    this.pass(3, verdicts, 0, Write);
    return this.run(count, picked);
  }

  private pass(position: number, view: View, byteOffset: number, use: Use): void {
    frame[2 * position] = byteOffset;
    passArray(this.routine, this.passed++, position, view, use);
  }

  private run(count: number, picked: boolean): number {
    frame[4] = count;
    frame[8] = picked ? 1 : 0;
    return cross(this.routine, BLOCKS, this.passed);
  }
}
