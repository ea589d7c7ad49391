// A symmetric or Hermitian matrix as L D Lᴴ, by Bunch and Kaufman's pivoting.
import {
  epsilonOf,
  isComplex,
  overflowThreshold,
  partsOf,
  type FloatArray,
} from '../catalog/precision';
import { columnsOf, createDense, type Dense } from '../matrix/dense';
import { present } from '../matrix/exchange';
import { allocate } from '../matrix/scratch';
import type { Pivots } from './determinant';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { rightHandSide, type Operation } from './engine/operation';
import { adjointOf, permutationOperator, productOf, type Operator } from './engine/operators';
import { copyCorner, maxNorm, oneNorm, scaleLines } from './engine/steps';
import { Factors, METHOD, type Factor, type Factorization } from './factors';
import { completeTriangle } from './hermitian';
import { magnitude } from './magnitudes';
import { verifySolution } from './solve';

/** How many eigenvalues have each sign. */
export interface Inertia {
  positive: number;
  negative: number;
  zero: number;
}

type State = Factorization & { pivots: Int32Array };

const kindOf = ({ precision }: Job) => (isComplex(precision) ? 'he' : 'sy');

/** The first row of each block of D, and its order. */
function blocksOf(pivots: Int32Array): [row: number, order: number][] {
  const blocks: [number, number][] = [];
  for (let k = 0; k < pivots.length; k += pivots[k] < 0 ? 2 : 1)
    blocks.push([k, pivots[k] < 0 ? 2 : 1]);
  return blocks;
}

const emptyLike = ({ precision, rows }: Dense) => createDense(allocate, precision, rows, rows);

/** LAPACK keeps D inside L, and leaves the earlier columns out of each interchange. */
function unpack({ factors, pivots }: State) {
  const [n, parts] = [factors.rows, partsOf(factors.precision)];
  const [l, d] = [copyCorner(factors, emptyLike(factors), 'L'), emptyLike(factors)];
  const permutation = Array.from({ length: n }, (_, i) => i);
  const at = (i: number, j: number) => (i + j * n) * parts;
  const moveToD = (i: number, j: number) => {
    for (let part = 0; part < parts; part++) {
      const value = l.data[at(i, j) + part];
      d.data[at(j, i) + part] = part === 0 ? value : 0 - value;
      d.data[at(i, j) + part] = value;
      l.data[at(i, j) + part] = Number(i === j && part === 0);
    }
  };
  for (const [k, order] of blocksOf(pivots)) {
    const [row, other] = [k + order - 1, Math.abs(pivots[k]) - 1];
    moveToD(k, k);
    for (let j = k; order === 2 && j <= row; j++) moveToD(row, j);
    [permutation[row], permutation[other]] = [permutation[other], permutation[row]];
    for (let j = 0; row !== other && j < k; j++) {
      for (let part = 0; part < parts; part++) {
        const held = l.data[at(row, j) + part];
        l.data[at(row, j) + part] = l.data[at(other, j) + part];
        l.data[at(other, j) + part] = held;
      }
    }
  }
  return { l, d, permutation };
}

/**
 * A has the inertia of D, whose blocks of order 2 have an eigenvalue of each sign. A block is zero
 * if it is below the rounding errors of the terms that cancelled to make it.
 */
function inertiaOf({ l, d }: ReturnType<typeof unpack>, pivots: Int32Array): Inertia {
  const n = l.rows;
  const size = ({ data }: Dense, i: number, j: number) =>
    magnitude(data, isComplex(l.precision), i + j * n);
  const share = 4 * Math.max(n, 8) * epsilonOf(l.precision);
  const noise = new Float64Array(n);
  const inertia = { positive: 0, negative: 0, zero: 0 };
  for (const [k, order] of blocksOf(pivots)) {
    const last = k + order - 1;
    if (size(d, last, k) <= Math.sqrt(noise[k]) * Math.sqrt(noise[last])) inertia.zero += order;
    else {
      const sign = d.data[k * (n + 1) * partsOf(d.precision)];
      if (order === 2 || sign > 0) inertia.positive++;
      if (order === 2 || sign < 0) inertia.negative++;
    }
    for (let p = k; p <= last; p++) {
      for (let q = k; q <= last; q++) {
        const weight = share * size(d, p, q);
        for (let i = last + 1; i < n; i++) noise[i] += size(l, i, p) * weight * size(l, i, q);
      }
    }
  }
  return inertia;
}

/** L may be huge where D is tiny. So its columns' sizes are moved into D, and the size is that of A. */
function productOfLdl(judge: Judge, state: State): Operator {
  const { l, d, permutation } = unpack(state);
  const exponents = Int32Array.from({ length: l.rows }, (_, j) =>
    Math.floor(Math.log2(maxNorm(columnsOf(l, j, j + 1)))),
  );
  scaleLines(
    l,
    undefined,
    exponents.map((exponent) => -exponent),
  );
  scaleLines(d, exponents, exponents);
  const left = productOf(adjointOf(permutationOperator(judge.job, permutation)), judge.matrix(l));
  const middle = judge.matrix(d);
  const logSize = () => Math.max(Math.log2(state.norm) + Math.log2(l.rows) / 2, middle.logSize());
  return { ...productOf(left, middle, adjointOf(left)), logSize };
}

/** Entry (i, j) of L D Lᴴ is that of A in row `permutation[i]` and column `permutation[j]`. */
export class LdlFactors<A, Data extends FloatArray = FloatArray> extends Factors<A, Data> {
  declare protected readonly state: State;
  #parts?: ReturnType<typeof unpack>;
  #l?: Factor<A, Data>;
  #d?: Factor<A, Data>;
  #inertia?: Inertia;
  #rcond?: number;

  /** Unit lower triangular. */
  get l(): Factor<A, Data> {
    return (this.#l ??= present(this.parts.l, this.kind) as Factor<A, Data>);
  }

  /** Block diagonal, with blocks of order 1 and 2. */
  get d(): Factor<A, Data> {
    return (this.#d ??= present(this.parts.d, this.kind) as Factor<A, Data>);
  }

  /** Indices from 0. */
  get permutation(): number[] {
    return this.parts.permutation;
  }

  /** How many of A's eigenvalues are positive, negative, and zero to within rounding. */
  get inertia(): Inertia {
    return (this.#inertia ??= inertiaOf(this.parts, this.state.pivots));
  }

  private get parts() {
    return (this.#parts ??= unpack(this.state));
  }

  protected members(): object {
    const [l, d] = [this.parts.l, this.parts.d].map((each) => present(each, 'strided'));
    return { l, d, permutation: this.permutation, inertia: this.inertia };
  }

  protected override solver(): Operation<Dense> {
    const { state } = this;
    return {
      ...METHOD,
      name: 'solve',
      options: ['illConditioned', 'verify'],
      b: rightHandSide,
      compute: (job, factors, x) => {
        if (state.failure) job.fail(state.failure);
        job.lapack(`${kindOf(job)}trs`, 'L', x.rows, x.columns, factors, state.pivots, x);
        if (job.watchesCondition) job.judgeCondition(1 / this.reciprocalCondition(job), x.rows);
        return x;
      },
      verify: (judge, x, _, b) => verifySolution(judge, productOfLdl(judge, state), x, b),
    };
  }

  protected override reciprocalCondition(general: Job): number {
    if (this.#rcond !== undefined) return this.#rcond;
    const { factors, pivots, norm } = this.state;
    const job = general.inPrecision(factors.precision);
    const [size, rcond] = [Math.min(norm, overflowThreshold(job.precision)), job.realVector(1)];
    job.step(`${kindOf(job)}con`, 'L', factors.rows, factors, pivots, size, rcond);
    return (this.#rcond = rcond.data[0]);
  }

  /** A diagonal matrix with the determinant of D. */
  protected override pivots(): Pivots {
    const { factors, pivots } = this.state;
    const { rows: n, data, precision } = factors;
    const matrix = emptyLike(factors);
    const at = (k: number) => k * (n + 1) * partsOf(precision);
    for (const [k, order] of blocksOf(pivots)) {
      const off = order === 1 ? 0 : magnitude(data, isComplex(precision), k * (n + 1) + 1);
      matrix.data[at(k)] = order === 1 ? data[at(k)] : off;
      if (order === 2) matrix.data[at(k + 1)] = (data[at(k)] / off) * data[at(k + 1)] - off;
    }
    return { form: 'G', matrix, pivots: pivots.map((_, k) => k + 1) };
  }
}

export const ldl: Operation<State> = {
  name: 'ldl',
  options: ['triangle', 'verify'],
  a: 'square',
  compute(job, a) {
    completeTriangle(job, a, false);
    const [norm, pivots] = [oneNorm(a), job.integers(a.rows)];
    const failure = job.attempt(`${kindOf(job)}trf`, 'L', a.rows, a, pivots);
    return { factors: a, norm, pivots, failure };
  },
  verify(judge, state, a) {
    judge.expectEqual('A = P L D Lᴴ Pᵀ', judge.hermitian(a), productOfLdl(judge, state));
  },
  keep: (state, kind, options) => new LdlFactors(state, kind, options),
};
