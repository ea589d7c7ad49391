import type { Report } from '../checking/report';
import { isComplex, isSingle, partsOf, type FloatArray } from '../catalog/precision';
import { INSPECT, type Inspect, type InspectOptions } from '../host/inspection';
import { createDense, type Dense } from '../matrix/dense';
import { present } from '../matrix/exchange';
import type { Kind } from '../matrix/operand';
import { allocate } from '../matrix/scratch';
import type { Asked, DataOf, MatrixLike, SameKind, ScalarOf } from '../matrix/results';
import { checkCondition, estimateCondition, type Factored } from './condition';
import { determinantOf, IF_DETERMINANT_OVERFLOWS, logDeterminantOf } from './determinant';
import type { Pivots } from './determinant';
import type { Job } from './engine/job';
import { rightHandSide, type Operation } from './engine/operation';
import type { AnyOptions, ConditionOptions, VerifyOptions } from './engine/options';
import { run } from './engine/run';
import { copyCorner, setZero } from './engine/steps';
import { cond } from './norm';
import { orderOf, productOfCholesky, productOfLu } from './products';
import type { In } from './signatures/modes';
import type { OneOperand } from './signatures/results';
import { solve, verifySolution } from './solve';

export interface LogDeterminant<Scalar> {
  /** Of modulus 1, or 0 for a singular matrix. */
  sign: Scalar;
  logAbsDet: number;
}

export interface Factorization extends Factored {
  /** The report of a zero pivot, which is an error only if a solve is asked for. */
  failure?: Report;
  /** A itself, kept only if growth or underflow has put the factors in doubt. */
  original?: Dense;
  hasGrown?: boolean;
}

export const METHOD = { options: [], a: 'square', reads: 'a' } as const;

function solverOf(state: Factorization): Operation<Dense> {
  const { pivots, uplo = 'L', norm, failure } = state;
  return {
    ...METHOD,
    name: 'solve',
    options: ['illConditioned', 'verify'],
    b: rightHandSide,
    compute(job, factors, x) {
      if (failure) job.fail(failure);
      if (pivots) job.lapack('getrs', 'N', x.rows, x.columns, factors, pivots, x);
      else job.lapack('potrs', uplo, x.rows, x.columns, factors, x);
      const size = job.realVector(1);
      size.data[0] = norm;
      checkCondition(job, pivots ? 'G' : uplo, factors, size);
      return x;
    },
    verify(judge, x, factors, b) {
      const a = pivots
        ? productOfLu(judge, { factors, pivots })
        : productOfCholesky(judge, factors);
      verifySolution(judge, a, x, b);
    },
  };
}

export type Factor<A, Data extends FloatArray> = MatrixLike<A, ScalarOf<A>, Data>;

/** What a factorization of a matrix of type `A` can do, each in O(n²) or less per vector. */
export abstract class Factors<A, Data extends FloatArray> {
  constructor(
    protected readonly state: Factorization,
    protected readonly kind: Kind,
    private readonly options: AnyOptions,
  ) {}

  /** Solves A X = B. The options given with the matrix still apply, unless overridden. */
  solve<B extends OneOperand, P extends Asked = undefined>(
    b: B,
    options?: In<'now', ConditionOptions & VerifyOptions, P>,
  ): SameKind<B, ScalarOf<A, B>, DataOf<P, Data, Data, B>> {
    const { state } = this;
    const given = { verify: this.options.verify, ...options };
    if (state.hasGrown && state.original) return this.apply(solve, given, b, state.original);
    return this.apply(this.solver(), given, b);
  }

  det(): ScalarOf<A> {
    const compute = (job: Job) => determinantOf(job, this.pivots());
    return this.apply({ ...METHOD, name: 'det', compute, ifOverflowed: IF_DETERMINANT_OVERFLOWS });
  }

  slogdet(): LogDeterminant<ScalarOf<A>> {
    const compute = (job: Job) => logDeterminantOf(job, this.pivots());
    return this.apply({ ...METHOD, name: 'slogdet', compute });
  }

  /** An estimate of 1 / cond(A, 1), which is 0 for a singular matrix. */
  rcond(): number {
    const { state } = this;
    if (state.hasGrown && state.original) {
      return 1 / this.apply<number>(cond, { order: 1 }, undefined, state.original);
    }
    const compute = (job: Job) => (state.failure ? 0 : this.reciprocalCondition(job));
    return this.apply({ ...METHOD, name: 'rcond', compute });
  }

  /** Shows the factors, and not how they are kept. */
  [INSPECT](depth: number, options: InspectOptions, inspect: Inspect): string {
    const { name } = this.constructor;
    return depth < 0 ? `[${name}]` : `${name} ${inspect(this.members(), { ...options, depth })}`;
  }

  protected abstract members(): object;

  protected solver(): Operation<Dense> {
    return solverOf(this.state);
  }

  protected reciprocalCondition(job: Job): number {
    return 1 / estimateCondition(job, this.state);
  }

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

  protected pivots(): Pivots {
    const { factors, pivots, original } = this.state;
    if (original) return { form: 'A', matrix: original };
    return { form: pivots ? 'G' : 'P', matrix: factors, pivots };
  }

  private apply<Result>(
    operation: Operation,
    options?: AnyOptions,
    b?: OneOperand,
    { precision, data, rows, columns } = this.state.factors,
  ): Result {
    const complex = isComplex(precision);
    const { check, context, label } = this.options;
    return run(
      operation,
      {
        check,
        context,
        label,
        precision: isSingle(precision) ? 'single' : 'double',
        ...options,
        overwrite: false,
      },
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
    return (this.#permutation ??= orderOf(this.state));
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
