// A plan is what a driver asks of the kernels for one shape of problem, when the data is ordinary
// and every step gives 0. It is recorded by running the driver on arrays that exist only as places in
// a workspace. native/consistent/replay.cc reads it, and has the layout.
import { frame, type NativeRoutine, type View } from '../../blas/native';
import { isSingle, partsOf, type Precision } from '../../catalog/precision';
import { Storage, type Region } from '../../catalog/regions';
import { Plan } from './replay';

/** What a replay says of a problem that it has solved, and of one that needs all the checks. */
export const DONE = 0;
export const UNDECIDED = 100;

export const MOST_ARRAYS = 6;

/** Arrays of integers have no precision. */
export type Element = Precision | 'int';

export function bytesOf(element: Element): number {
  if (element === 'int') return Int32Array.BYTES_PER_ELEMENT;
  return (isSingle(element) ? 4 : 8) * partsOf(element);
}

/** A matrix of the caller's, and its column-major copy in the workspace, which has no gaps. */
export interface Passage {
  /** Which of a replay's arrays it is. */
  array: number;
  element: Element;
  rows: number;
  columns: number;
  ld: number;
  byRows: boolean;
  copy: View;
}

/** What the lanes try before the steps: see native/kernels/everyday/lanes.h. */
export interface Lanes {
  function: number;
  job: string;
  triangle: string;
  threshold: number;
  /** The rows and columns of each array's items. */
  shapes: (readonly [number, number] | undefined)[];
}

const NO_LANES: Lanes = { function: 0, job: 'G', triangle: 'B', threshold: 0, shapes: [] };

/** The driver wants to see its data, so that its steps cannot be known beforehand. */
class NotPlannable extends Error {}

export function giveUp(): never {
  throw new NotPlannable();
}

const UNTOUCHABLE: ProxyHandler<object> = { get: giveUp, set: giveUp };

export class Recorder {
  /** What an INFO other than 0 means from now on. With DONE, the steps go on. */
  verdictOfInfo = UNDECIDED;
  lanes = NO_LANES;
  /** About how many there are in one problem, for sharing problems among threads. */
  multiplyAdds = 0;

  private bytes = 0;
  /** These lie before the workspace's origin, where a replay does not look for an Inf or NaN. */
  private uncheckedBytes = 0;
  private readonly offsets = new Map<View, number>();
  private readonly bytesOfItem = new Array<number>(MOST_ARRAYS).fill(0);
  private readonly loads: number[][] = [];
  private readonly stores: number[][] = [];
  private readonly steps: number[][] = [];

  /** Stands for an array of zeros in the workspace. */
  reserve<Array extends View>(bytes: number): Array {
    const alignment = bytes < 1024 ? 16 : 64;
    const offset = Math.ceil(this.bytes / alignment) * alignment;
    this.bytes = offset + bytes;
    return this.placeholder(offset);
  }

  /** For a number that may be infinite, or for integers, of which a negative one looks like a NaN. */
  reserveUnchecked<Array extends View>(bytes: number): Array {
    this.uncheckedBytes += Math.ceil(bytes / 16) * 16;
    return this.placeholder(-this.uncheckedBytes);
  }

  /** `ifExceptional` is the verdict on a problem with an Inf or NaN in the region. */
  load(passage: Passage, region: Region, realDiagonal: boolean, ifExceptional = UNDECIDED): void {
    const { rows, cols, below, above } = region;
    const target = [rows, cols, passage.rows, below, above, Number(realDiagonal)];
    const source = passage.byRows ? [passage.ld, 1] : [1, passage.ld];
    this.transfer(this.loads, passage, region, [ifExceptional, ...target, ...source]);
  }

  store(passage: Passage, region: Region): void {
    const { rows, cols, below, above } = region;
    const layout = passage.byRows
      ? [cols, rows, passage.ld, above, below, 0, passage.rows, 1]
      : [rows, cols, passage.ld, below, above, 0, 1, passage.rows];
    this.transfer(this.stores, passage, region, [DONE, ...layout]);
  }

  /** Takes the place of passing an array, whose offset is in the frame already. */
  passArray(position: number, array: View): void {
    frame[2 * position] += this.offsetOf(array);
    frame[2 * position + 1] = 1;
  }

  /** Takes the place of crossing. */
  step({ index, parameters }: NativeRoutine, hasInfo: boolean): void {
    const slots = frame.subarray(2, 2 + 2 * parameters.length);
    this.steps.push([index, hasInfo ? this.verdictOfInfo : UNDECIDED, parameters.length, ...slots]);
    frame.fill(0);
  }

  finish(): Float64Array {
    const { loads, stores, steps, lanes } = this;
    const shapes = this.bytesOfItem.flatMap((_, i) => lanes.shapes[i] ?? [0, 0]);
    const header = [
      [Math.ceil(this.bytes / 16) * 16, Math.ceil(this.uncheckedBytes / 64) * 64],
      [loads.length, stores.length, steps.length],
      [this.bytesOfItem.findLastIndex((bytes) => bytes > 0) + 1, ...this.bytesOfItem],
      [this.multiplyAdds],
      [lanes.function, lanes.job.charCodeAt(0), lanes.triangle.charCodeAt(0), lanes.threshold],
      shapes,
    ];
    return new Float64Array([...header, ...loads, ...stores, ...steps].flat());
  }

  private placeholder<Array extends View>(offset: number): Array {
    const array = new Proxy({}, UNTOUCHABLE) as Array;
    this.offsets.set(array, offset);
    return array;
  }

  private offsetOf(array: View): number {
    return this.offsets.get(array) ?? giveUp();
  }

  private transfer(list: number[][], passage: Passage, region: Region, layout: number[]): void {
    const { array, element, rows, columns, ld, byRows, copy } = passage;
    const isPlain = region.storage === Storage.Full && region.stride === 0;
    const isCorner = region.row === 0 && region.col === 0;
    const fits = region.rows <= rows && region.cols <= columns;
    if (!isPlain || !isCorner || !fits || array >= MOST_ARRAYS) giveUp();
    if (rows === 0 || columns === 0) return;
    const extent = byRows ? (rows - 1) * ld + columns : (columns - 1) * ld + rows;
    this.bytesOfItem[array] = extent * bytesOf(element);
    if (region.rows <= 0 || region.cols <= 0) return;
    const isWhole = region.rows === rows && region.below >= rows - 1 && region.above >= columns - 1;
    const isInOrder = byRows
      ? rows === 1 || (columns === 1 && ld === 1)
      : ld === rows || columns === 1;
    const isRun = isWhole && isInOrder && !region.symmetric;
    const run = isRun ? rows * region.cols * bytesOf(element) : 0;
    const parts = element === 'int' ? 0 : partsOf(element);
    list.push([array, parts, this.offsetOf(copy), run, ...layout]);
  }
}

/** While there is one, steps go to it and not to the kernels. No code of the user's runs meanwhile. */
export let recorder: Recorder | undefined;

/** Undefined if the work looks at its data. */
export function record(precision: Precision, work: (recorder: Recorder) => void): Plan | undefined {
  frame.fill(0);
  recorder = new Recorder();
  try {
    work(recorder);
    return new Plan(precision, recorder.finish());
  } catch (error) {
    if (error instanceof NotPlannable) return undefined;
    throw error;
  } finally {
    recorder = undefined;
  }
}
