import { inspect, type InspectOptions } from 'node:util';
import type { Report } from '../checking/report';
import { isComplex, isSingle, partsOf, type FloatArray } from '../catalog/precision';
import { createDense, type Dense } from '../matrix/dense';
import { present } from '../matrix/exchange';
import type { Kind } from '../matrix/operand';
import { allocate } from '../matrix/scratch';
import type {
  Asked,
  DataOf,
  MatrixLike,
  MatrixOrVector,
  SameKind,
  ScalarOf,
} from '../matrix/types';
import { choleskyOfStack } from './cholesky-stack';
import { checkCondition, estimateCondition, type Factored } from './condition';
import { determinantOf, IF_DETERMINANT_OVERFLOWS, logDeterminantOf } from './determinant';
import { completeTriangle, factorDefinite } from './hermitian';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import type { AnyOptions, ConditionOptions } from './engine/options';
import { run } from './engine/run';
import { copyCorner, oneNorm, setZero } from './engine/steps';
import type { In } from './signatures/modes';

export interface LogDeterminant<Scalar> {
  /** Of modulus 1, or 0 for a singular matrix. */
  sign: Scalar;
  logAbsDet: number;
}

export interface Factorization extends Factored {
  /** The report of a zero pivot, which is an error only if a solve is asked for. */
  failure?: Report;
}

type Factor<A, Data extends FloatArray> = MatrixLike<A, ScalarOf<A>, Data>;

/** What a factorization of a matrix of type `A` can do, each in O(n²) or less per vector. */
abstract class Factors<A, Data extends FloatArray> {
  constructor(
    protected readonly state: Factorization,
    private readonly kind: Kind,
    private readonly options: AnyOptions,
  ) {}

  /** Solves A X = B. The options given with the matrix still apply, unless overridden. */
  solve<B extends MatrixOrVector, P extends Asked = undefined>(
    b: B,
    options?: In<'now', ConditionOptions, P>,
  ): SameKind<B, ScalarOf<A | B>, DataOf<P, Data>> {
    const compute = (job: Job, factors: Dense, x: Dense) => {
      const { pivots, uplo = 'L', norm, failure } = this.state;
      if (failure) job.fail(failure);
      if (pivots) job.lapack('getrs', 'N', x.rows, x.columns, factors, pivots, x);
      else job.lapack('potrs', uplo, x.rows, x.columns, factors, x);
      const size = job.realVector(1);
      size.data[0] = norm;
      if (job.watchesCondition) checkCondition(job, pivots ? 'G' : uplo, factors, size);
      return x;
    };
    const operation = { options: ['illConditioned'], b: rightHandSide } as const;
    return this.apply('solve', compute, operation, options, b);
  }

  det(): ScalarOf<A> {
    const compute = (job: Job, factors: Dense) => determinantOf(job, factors, this.state.pivots);
    return this.apply('det', compute, { ifOverflowed: IF_DETERMINANT_OVERFLOWS });
  }

  slogdet(): LogDeterminant<ScalarOf<A>> {
    const { pivots } = this.state;
    return this.apply('slogdet', (job, factors) => logDeterminantOf(job, factors, pivots));
  }

  /** An estimate of 1 / cond(A, 1), which is 0 for a singular matrix. */
  rcond(): number {
    const { state } = this;
    return this.apply('rcond', (job) => (state.failure ? 0 : 1 / estimateCondition(job, state)));
  }

  /** Shows the factors, and not how they are kept. */
  [inspect.custom](depth: number, options: InspectOptions): string {
    const { name } = this.constructor;
    return depth < 0 ? `[${name}]` : `${name} ${inspect(this.members(), { ...options, depth })}`;
  }

  protected abstract members(): object;

  protected triangle<Result>(part: 'upper' | 'lower' | 'unit lower', kind = this.kind): Result {
    const { factors } = this.state;
    const inner = Math.min(factors.rows, factors.columns);
    const [rows, columns] = part === 'upper' ? [inner, factors.columns] : [factors.rows, inner];
    const target = createDense(allocate, factors.precision, rows, columns);
    copyCorner(factors, setZero(target), part === 'upper' ? 'U' : 'L');
    const parts = partsOf(factors.precision);
    for (let k = 0; part === 'unit lower' && k < inner; k++) {
      const at = k * (rows + 1) * parts;
      target.data.fill(0, at, at + parts)[at] = 1;
    }
    return present(target, kind) as Result;
  }

  private apply<Result>(
    name: string,
    compute: Operation['compute'],
    extra?: Partial<Operation>,
    options?: ConditionOptions,
    b?: MatrixOrVector,
  ): Result {
    const { precision, data, rows, columns } = this.state.factors;
    const complex = isComplex(precision);
    const { check, context } = this.options;
    return run(
      { name, options: [], a: 'square', reads: 'a', compute, ...extra },
      { check, context, precision: isSingle(precision) ? 'single' : 'double', ...options },
      { data, shape: [rows, columns], stride: [1, rows], complex },
      b,
    ) as Result;
  }
}

/** A = P L U. Row i of L U is row `permutation[i]` of A. */
export class LuFactors<A, Data extends FloatArray = FloatArray> extends Factors<A, Data> {
  #l?: Factor<A, Data>;
  #u?: Factor<A, Data>;
  #permutation?: number[];

  /** Unit lower triangular, m×min(m, n). */
  get l(): Factor<A, Data> {
    return (this.#l ??= this.triangle<Factor<A, Data>>('unit lower'));
  }

  /** Upper triangular, min(m, n)×n. */
  get u(): Factor<A, Data> {
    return (this.#u ??= this.triangle<Factor<A, Data>>('upper'));
  }

  /** Indices from 0. */
  get permutation(): number[] {
    if (this.#permutation) return this.#permutation;
    const order = Array.from({ length: this.state.factors.rows }, (_, i) => i);
    this.state.pivots?.forEach(
      (row, i) => ([order[i], order[row - 1]] = [order[row - 1], order[i]]),
    );
    return (this.#permutation = order);
  }

  protected members(): object {
    const [l, u] = [this.triangle('unit lower', 'strided'), this.triangle('upper', 'strided')];
    return { l, u, permutation: this.permutation };
  }
}

/** A = L Lᴴ. */
export class CholeskyFactors<A, Data extends FloatArray = FloatArray> extends Factors<A, Data> {
  #l?: Factor<A, Data>;

  /** Lower triangular, with a positive diagonal. */
  get l(): Factor<A, Data> {
    return (this.#l ??= this.triangle<Factor<A, Data>>('lower'));
  }

  protected members(): object {
    return { l: this.triangle('lower', 'strided') };
  }
}

export const lu: Operation<Factorization> = {
  name: 'lu',
  options: [],
  a: 'matrix',
  compute(job, a) {
    const norm = oneNorm(a);
    const pivots = new Int32Array(Math.min(a.rows, a.columns));
    const failure = job.attempt('getrf', a.rows, a.columns, a, pivots);
    return { factors: a, norm, pivots, failure };
  },
  keep: (state, kind, options) => new LuFactors(state, kind, options),
};

export const cholesky: Operation<Factorization> = {
  name: 'cholesky',
  options: ['triangle', 'info'],
  a: 'square',
  compute(job, a) {
    const uplo = completeTriangle(job, a);
    const norm = oneNorm(a);
    factorDefinite(job, uplo, a);
    return { factors: a, norm, uplo };
  },
  keep: (state, kind, options) => new CholeskyFactors(state, kind, options),
  forStacks: choleskyOfStack,
};
