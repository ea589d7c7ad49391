// A floating-point argument seen as a matrix. A vector has one column and a scalar one entry.
import { arrayTypeOf, partsOf, type FloatArray, type Precision } from '../../catalog/precision';
import { limitsOf } from '../limits';
import type { Band, Storage } from './storage';
import { conjugate, ONE, term, type Term } from './term';

export interface Matrix {
  rows: number;
  cols: number;
  /** Undefined where the structure has no entry, which unlike a stored 0 is no term at all. */
  at(i: number, j: number): Term | undefined;
}

/** A 'unit' matrix is triangular with ones on a diagonal that is not stored. */
export type Structure = 'general' | 'symmetric' | 'hermitian' | 'triangular' | 'unit';

export type Position = readonly [row: number, column: number];

export class Operand implements Matrix {
  readonly rows: number;
  readonly cols: number;
  readonly parts: number;
  readonly values: FloatArray;
  /** What the formula has stored, by offset. `values` keeps the contents on entry. */
  readonly results = new Map<number, Term>();
  /** Where mistakes are likely, so that a sample of the entries includes these rows and columns. */
  readonly landmarks: Position[] = [];
  /** A value that the array starts with and that is not data: the flag of rotm. */
  header?: number;
  written = false;
  /** Whether the routine may return without touching it, even to clear a diagonal's imaginary parts. */
  maySkip = false;

  constructor(
    readonly name: string,
    readonly precision: Precision,
    readonly role: 'scalar' | 'vector' | 'matrix',
    private readonly band: Band,
    readonly storage: Storage,
    readonly structure: Structure = 'general',
  ) {
    this.rows = band.rows;
    this.cols = band.cols;
    this.parts = partsOf(precision);
    this.values = new (arrayTypeOf(precision))(storage.length * this.parts);
  }

  stores(i: number, j: number): boolean {
    if (i === j) return this.structure !== 'unit';
    return i - j <= this.band.below && j - i <= this.band.above;
  }

  /** How many parts of a stored entry are read. */
  partsAt(i: number, j: number): number {
    return i === j && this.structure === 'hermitian' ? 1 : this.parts;
  }

  /** Of a stored entry's real part in the array. */
  indexOf(i: number, j: number): number {
    return this.storage.offset(i, j) * this.parts;
  }

  forEachStored(visit: (i: number, j: number, index: number) => void): void {
    for (let j = 0; j < this.cols; j++) {
      const end = Math.min(this.rows, j + this.band.below + 1);
      for (let i = Math.max(0, j - this.band.above); i < end; i++) {
        if (this.stores(i, j)) visit(i, j, this.indexOf(i, j));
      }
    }
  }

  at(i: number, j: number): Term | undefined {
    if (this.stores(i, j)) return this.get(i, j);
    if (i === j) return ONE;
    if (!this.stores(j, i)) return undefined;
    if (this.structure === 'symmetric') return this.get(j, i);
    return this.structure === 'hermitian' ? conjugate(this.get(j, i)) : undefined;
  }

  get(i = 0, j = 0): Term {
    const index = this.indexOf(i, j);
    const result = this.results.size > 0 ? this.results.get(index) : undefined;
    return result ?? term(this.values[index], this.partsAt(i, j) > 1 ? this.values[index + 1] : 0);
  }

  /** Stores a result, which overflows if it is too large for the precision. */
  set(i: number, j: number, value: Term): Term {
    const { round } = limitsOf(this.precision);
    const result = Number.isFinite(round(value.re) + round(value.im)) ? value : term(NaN, NaN);
    this.results.set(this.indexOf(i, j), result);
    return result;
  }

  /** Changes a stored entry of the input. */
  plant(i: number, j: number, re: number, im = 0): void {
    const index = this.indexOf(i, j);
    this.values[index] = re;
    if (this.partsAt(i, j) > 1) this.values[index + 1] = im;
  }

  describe(i: number, j: number): string {
    return this.role === 'matrix' ? `${this.name}(${i + 1},${j + 1})` : `${this.name}(${i + 1})`;
  }
}
