// A large, well-behaved problem for any routine in the BLAS catalog.
import * as blas from 'blas-ec/blas';
import { BLAS_ROUTINES, isOption, type BlasRoutine } from '#lib/catalog/blas';
import {
  arrayTypeOf,
  isComplex,
  partsOf,
  type FloatArray,
  type Precision,
} from '#lib/catalog/precision';
import { fillRandom } from './data';
import { atItsBest, vendorRoutine, type Routine, type Routines } from './peers';
import { destructive, repeated, type Contender } from './timing';

const ELEMENTS = 1e6;
const BAND_ROWS = 50;
const LETTERS = { transpose: 'N', uplo: 'L', diag: 'N', side: 'L' };
const SCALARS: Record<string, number> = { alpha: 0.75, beta: 0.5, factor: -1, c: 0.6, s: 0.8 };

export class Problem {
  private readonly values = new Map<string, string | number | FloatArray>();
  private readonly triangular: boolean;
  /** Where in the first array a NaN is sure to be read. */
  private readonly middle: number;

  /** Levels 1 and 2 get 10⁶ elements, and level 3 the given order. `letters` overrides options. */
  constructor(
    private readonly routine: BlasRoutine,
    order: number,
    letters: Record<string, string> = {},
  ) {
    const has = (wanted: string) => routine.arguments.some(({ name }) => name === wanted);
    const band = routine.level === 2 && (has('k') || has('kl'));
    const packed = has('ap');
    const level2 = band ? ELEMENTS / BAND_ROWS : Math.round(Math.sqrt((packed ? 2 : 1) * ELEMENTS));
    const matrixOrder = routine.level === 2 ? level2 : order;
    const n = routine.level === 1 ? ELEMENTS : matrixOrder;
    const ld = band ? BAND_ROWS : n;
    const parts = partsOf(routine.precision);
    const integers = {
      m: n,
      n,
      k: band ? ld - 1 : n,
      kl: ld / 2,
      ku: ld / 2 - 1,
      incx: 1,
      incy: 1,
    };
    const lengths = { x: n, y: n, ap: (n * (n + 1)) / 2, param: 5 };
    const diagonal = (j: number) =>
      parts * (packed ? j * n - (j * (j - 1)) / 2 : j * ld + (band ? 0 : j));

    this.triangular = has('diag');
    routine.arguments.forEach(({ name, kind }, seed) => {
      if (isOption(kind)) return this.values.set(name, letters[name] ?? LETTERS[kind]);
      if (kind === 'integer') return this.values.set(name, Reflect.get(integers, name) ?? ld);
      if (kind !== 'array') return this.values.set(name, SCALARS[name] ?? 1);
      const length = parts * (Reflect.get(lengths, name) ?? ld * n);
      const data = fillRandom(new (arrayTypeOf(routine.precision))(length), seed + 1);
      if (name === 'param') data.set([-1, 0.6, -0.8, 0.8, 0.6]);
      if (routine.level !== 1 && name !== 'x' && name !== 'y') {
        // A dominant real diagonal keeps solves finite, and suits Hermitian matrices.
        for (let j = 0; j < n; j++) data.set([n, 0].slice(0, parts), diagonal(j));
      }
      return this.values.set(name, data);
    });
    const first = routine.arguments.find(({ kind }) => kind === 'array')?.name;
    this.middle = first === 'x' ? parts * (n >> 1) : diagonal(n >> 1);
  }

  ours(): Contender {
    return this.contender('blas-ec', this.throughUs(), this.argumentsFor('blas-ec'));
  }

  oursWithNaN(): Contender {
    const args = this.argumentsFor('blas-ec').map((a) => (isArray(a) ? a.slice() : a));
    args.filter(isArray)[0][this.middle] = NaN;
    return this.contender('with a NaN', this.throughUs(), args);
  }

  bare(): Contender {
    return atItsBest(this.onVendor('OpenBLAS', 'openblas'));
  }

  onVendor(name: string, library: string): Contender {
    const call = vendorRoutine(this.routine.name, library);
    return this.contender(name, call, this.argumentsFor('Fortran'));
  }

  private throughUs(): Routine {
    return (blas as unknown as Routines)[this.routine.name];
  }

  private argumentsFor(convention: 'blas-ec' | 'Fortran'): unknown[] {
    const { precision } = this.routine;
    return this.routine.arguments.map(({ name, kind }) => {
      const value = this.values.get(name);
      if (typeof value !== 'number' || kind === 'integer') return value;
      const pair = kind === 'scalar' && isComplex(precision);
      const parts = pair ? [0.6 * value, 0.8 * value] : [value];
      if (convention === 'Fortran') return arrayTypeOf(precision).from(parts);
      return pair ? parts : value;
    });
  }

  /** Repeating a triangular routine on its own output would overflow or underflow. */
  private contender(name: string, call: Routine, args: unknown[]): Contender {
    if (!this.triangular) return repeated(name, () => call(...args));
    const output = args.length - 2;
    return destructive(name, [args[output] as FloatArray], (x) => call(...args.with(output, x)));
  }
}

export function productOf(precision: Precision, order: number): Problem {
  const [gemm] = BLAS_ROUTINES.filter(({ name }) => name === `${precision}gemm`);
  return new Problem(gemm, order);
}

function isArray(value: unknown): value is FloatArray {
  return ArrayBuffer.isView(value);
}
