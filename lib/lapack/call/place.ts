// Where a floating-point argument is, and what is known of its contents.
import { residence } from '../../blas/native';
import { timesPowerOfTwo } from '../../blas/scalars';
import { firstException, largestPart } from '../../blas/scan';
import {
  leastSubnormal,
  partsOf,
  type Complex,
  type FloatArray,
  type Precision,
} from '../../catalog/precision';
import { listOf, Region, Storage, type Regions } from '../../catalog/regions';
import { mostToScanInScript } from '../../generated/tuning';
import { giveUp, recorder } from '../plan/recorder';
import { runStep, type Block } from './step';

export interface Exception {
  /** From 1; 0 if not known. */
  readonly row: number;
  readonly column: number;
  readonly value: number | Complex;
}

/** Stands for an Inf or NaN that is known of, but was not looked for. */
const UNLOCATED: Exception = { row: 0, column: 0, value: NaN };

export class Place implements Block {
  /** The first Inf or NaN: null for none, undefined when the contents have changed since. */
  exception: Exception | null | undefined = undefined;
  /** The largest |re| or |im|, while `exception` is known and not just `assumed`. */
  largest = 0;
  assumed = false;

  constructor(
    readonly precision: Precision,
    readonly data: FloatArray,
    readonly offset: number,
    readonly ld: number,
  ) {}

  /** What to read and write in place of `data`, until the next step: an engine may hold a copy. */
  get entries(): FloatArray {
    return residence ? residence.contentsOf(this.data) : this.data;
  }

  /** The block that starts at row i, column j, counted from 0. It may be written through. */
  at(i: number, j: number): Place {
    this.forget();
    return new Place(this.precision, this.data, this.offset + i + j * this.ld, this.ld);
  }

  forget(): void {
    this.exception = undefined;
    this.assumed = false;
  }

  assume(exceptional: boolean): void {
    this.exception = exceptional ? UNLOCATED : null;
    this.assumed = true;
  }

  /** `hermitian` leaves out the imaginary parts on the diagonal of a symmetric region. */
  scan(regions: Regions, hermitian: boolean): Exception | null {
    this.exception = null;
    this.assumed = false;
    this.largest = 0;
    if (regions instanceof Region) this.scanRegion(regions, hermitian);
    else for (const region of regions) this.scanRegion(region, hermitian);
    return this.exception;
  }

  /** The element at this offset from the place's start. */
  get(element: number): number | Complex {
    const first = (this.offset + element) * partsOf(this.precision);
    return partsOf(this.precision) === 1
      ? this.real(first)
      : [this.real(first), this.real(first + 1)];
  }

  set(element: number, value: number | Complex): void {
    const first = (this.offset + element) * partsOf(this.precision);
    const [re, im] = typeof value === 'number' ? [value, 0] : value;
    this.setReal(first, re);
    if (partsOf(this.precision) === 2) this.setReal(first + 1, im);
    this.forget();
  }

  /** Sets both parts of every entry of a region of `data`, or of one of its columns. */
  fill(region: Region, value: number, firstColumn = 0, endColumn = region.cols): void {
    const { entries } = this;
    this.eachRun(region, firstColumn, endColumn, (start, end) => {
      for (let k = start; k < end; k++) entries[k] = value;
    });
  }

  /** Replaces both parts of every entry of a region of `data`. */
  update(region: Region, change: (part: number) => number): void {
    const { entries } = this;
    this.eachRun(region, 0, region.cols, (start, end) => {
      for (let k = start; k < end; k++) entries[k] = change(entries[k]);
    });
  }

  /** Multiplies some regions of `data` by 2^power. */
  scale(regions: Regions, power: number): void {
    if (power === 0) return;
    // A double cannot hold the largest such factors, but it holds their cube roots.
    const third = Math.trunc(power / 3);
    const [twice, last] = [2 ** third, 2 ** (power - 2 * third)];
    for (const region of listOf(regions))
      this.update(region, (part) => part * twice * twice * last);
  }

  /** Enlarges the entries that scaling by 2^power would round to zero, so that it will not. */
  keepFromZero(regions: Regions, power: number): void {
    if (power >= 0) return;
    const least = timesPowerOfTwo(leastSubnormal(this.precision), -power);
    for (const region of listOf(regions))
      this.update(region, (part) => Math.sign(part) * Math.max(Math.abs(part), least));
  }

  /** The least and the largest |re| or |im| in some regions of `data` that is finite and not zero. */
  magnitudes(regions: Regions, hermitian = false): [number, number] | undefined {
    const { entries } = this;
    const parts = partsOf(this.precision);
    let least = Infinity;
    let most = 0;
    for (const region of listOf(regions)) {
      for (let j = 0; j < region.cols; j++) {
        const start = this.indexOf(region, region.firstRow(j), j);
        const end = this.indexOf(region, region.endRow(j), j);
        const unread =
          hermitian && region.symmetric ? start + (j - region.firstRow(j)) * 2 + 1 : -1;
        for (let k = start; k < end; k++) {
          const size = Math.abs(entries[k]);
          if (!(size > 0 && size < Infinity) || (parts === 2 && k === unread)) continue;
          if (size < least) least = size;
          if (size > most) most = size;
        }
      }
    }
    return most > 0 ? [least, most] : undefined;
  }

  /** The largest finite |re| or |im| in the regions that were scanned last, if that can be told. */
  largestFinite(regions: Regions, hermitian: boolean): number | undefined {
    if (this.assumed) return undefined;
    return this.exception ? (this.magnitudes(regions, hermitian)?.[1] ?? 0) : this.largest;
  }

  /** The first |re| or |im| that is not zero among some leading entries of a region of `data`; or 0. */
  leadingMagnitude(region: Region, count = Infinity): number {
    const { entries } = this;
    for (let j = 0; j < region.cols && j < count; j++) {
      const first = region.firstRow(j);
      const start = this.indexOf(region, first, j);
      const last = this.indexOf(region, Math.min(region.endRow(j), first + count), j);
      for (let k = start; k < last; k++) if (entries[k] !== 0) return Math.abs(entries[k]);
    }
    return 0;
  }

  /** Whether one of the first entries of a real vector is zero. */
  hasZero(count: number): boolean {
    for (let k = 0; k < count; k++) if (this.get(k) === 0) return true;
    return false;
  }

  /** Gives the stretch of `data` that each column takes, for writing to. */
  private eachRun(
    region: Region,
    firstColumn: number,
    endColumn: number,
    write: (start: number, end: number) => void,
  ): void {
    for (let j = firstColumn; j < endColumn && region.rows > 0; j++)
      write(this.indexOf(region, region.firstRow(j), j), this.indexOf(region, region.endRow(j), j));
    this.forget();
  }

  /** Where entry (i, j) of a region starts in `data`. */
  private indexOf(region: Region, i: number, j: number): number {
    return (this.offset + region.offset(i, j, this.ld)) * partsOf(this.precision);
  }

  protected real(index: number): number {
    return this.entries[index];
  }

  protected setReal(index: number, value: number): void {
    this.entries[index] = value;
  }

  /** If it is not finite, `firstException` says where. */
  protected largestIn(region: Region, realDiagonal: boolean): number {
    if (recorder) return this.expectOrdinary(region);
    const largest = this.largestIfSmall(region);
    if (largest < Infinity) return largest;
    return largestPart(this.precision, this.data, this.offset, this.ld, region, realDiagonal);
  }

  private scanRegion(region: Region, hermitian: boolean): void {
    if (region.rows <= 0 || region.cols <= 0) return;
    const largest = this.largestIn(region, hermitian && region.symmetric);
    if (!(largest < Infinity)) this.exception ??= this.locate(region);
    this.largest = Math.max(this.largest, largest);
  }

  /** In a plan, a scan becomes a step that lets only ordinary data through. */
  private expectOrdinary(region: Region): number {
    const { rows, cols, below, above, storage, stride, row, col } = region;
    const isWhole = below >= rows - 1 && above >= cols - 1;
    if (storage !== Storage.Full || stride + row + col > 0 || !(isWhole || region.symmetric))
      giveUp();
    const triangle = below === 0 ? 'U' : 'L';
    runStep(this.precision, 'is_extraordinary', [
      region.symmetric ? triangle : 'A',
      rows,
      cols,
      this,
    ]);
    return 1;
  }

  /** Finite only for a small region that is clean. */
  private largestIfSmall(region: Region): number {
    const { entries, ld } = this;
    const parts = partsOf(this.precision);
    if (region.rows * region.cols * parts > mostToScanInScript) return NaN;
    let largest = 0;
    let probe = 0;
    for (let j = 0; j < region.cols; j++) {
      const first = region.firstRow(j);
      const start = (this.offset + region.offset(first, j, ld)) * parts;
      const end = start + (region.endRow(j) - first) * parts;
      for (let k = start; k < end; k++) {
        const size = Math.abs(entries[k]);
        if (size > largest) largest = size;
        probe += size;
      }
    }
    return probe < Infinity ? largest : NaN;
  }

  private locate(region: Region): Exception {
    const { i, j } = firstException();
    const element = region.offset(i, j, this.ld);
    const value = this.get(element);
    // Band and packed storage are told by the matrix's rows and columns, the rest by the array's.
    if (region.storage !== Storage.Full) return { row: i + 1, column: j + 1, value };
    return { row: (element % this.ld) + 1, column: Math.floor(element / this.ld) + 1, value };
  }
}
