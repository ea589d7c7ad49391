// The Cholesky factors of a stack.
import type { FloatArray } from '../catalog/precision';
import { INSPECT, type Inspect, type InspectOptions } from '../host/inspection';
import type { Dense } from '../matrix/dense';
import type { Kind } from '../matrix/operand';
import { inKind, packed } from '../matrix/packed';
import { runAtOnce } from '../matrix/slices';
import type { Asked, DataOf, IfVector, ScalarOf, StackOf } from '../matrix/results';
import type { Packed } from '../matrix/types';
import { detOfFactors, slogdetOfFactors } from './determinant';
import { rightHandSide, type Operation } from './engine/operation';
import type { AnyOptions, Options, StackOptions, VerifyOptions } from './engine/options';
import { run } from './engine/run';
import { Lane } from './engine/stack-form';
import { copyCorner, setZero } from './engine/steps';
import { chooseTriangle, factorDefinite } from './hermitian';
import { productOfCholesky, verifyCholesky } from './products';
import type { With } from './signatures/modes';
import type { Operands } from './signatures/results';
import { solutionOf, verifySolution } from './solve';

const solveFactored: Operation<Dense> = {
  name: 'solve',
  options: ['verify', 'info'],
  a: 'square',
  b: rightHandSide,
  compute(job, l, b) {
    job.lapack('potrs', 'L', b.rows, b.columns, l, b);
    return b;
  },
  verify: (judge, x, l, b) => verifySolution(judge, productOfCholesky(judge, l), x, b),
  stack: { results: (problem) => [solutionOf(problem)], planned: true, alwaysOurs: true },
};

type Each<A, Data extends FloatArray, Item> = StackOf<A, A, Item, Data>;

/** Each A = L Lᴴ. An item that failed has NaN for its L, and so fails in each method too. */
export class CholeskyStack<A, Data extends FloatArray = FloatArray> {
  #l?: Each<A, Data, ScalarOf<A>[][]>;

  constructor(
    private readonly factors: Packed,
    private readonly kind: Kind,
    private readonly options: AnyOptions,
  ) {}

  /** Lower triangular, with positive diagonals. */
  get l(): Each<A, Data, ScalarOf<A>[][]> {
    const { data, shape, complex } = this.factors;
    return (this.#l ??= this.present(packed(data.slice(), [...shape], complex)));
  }

  /** Solves each A X = B, in O(n²) per vector. It does not judge A's condition. */
  solve<B extends Operands, P extends Asked = undefined>(
    b: B,
    options?: With<'now', Options & VerifyOptions, P>,
  ): StackOf<
    B,
    A | B,
    IfVector<B, ScalarOf<A, B>[], ScalarOf<A, B>[][]>,
    DataOf<P, Data, Data, B>
  > {
    return this.apply(solveFactored, { verify: this.options.verify, ...options }, b);
  }

  det(options?: StackOptions): Each<A, Data, ScalarOf<A>> {
    return this.present(this.apply(detOfFactors, options));
  }

  slogdet(options?: StackOptions): {
    sign: Each<A, Data, ScalarOf<A>>;
    logAbsDet: Each<A, Data, number>;
  } {
    const { sign, logAbsDet } = this.apply<Record<string, Packed>>(slogdetOfFactors, options);
    return { sign: this.present(sign), logAbsDet: this.present(logAbsDet) };
  }

  [INSPECT](depth: number, options: InspectOptions, inspect: Inspect): string {
    return `CholeskyStack ${inspect({ l: this.factors }, { ...options, depth })}`;
  }

  private apply<Result>(operation: Operation, options?: AnyOptions, b?: unknown): Result {
    const { check, context, label } = this.options;
    const precision = this.factors.data instanceof Float32Array ? 'single' : 'double';
    const given = { check, context, label, precision, ...options } as const;
    return run(operation, given, this.factors, b) as Result;
  }

  private present<Result>(result: Packed): Result {
    // With no leading dimensions, a determinant has come as a number already.
    const isArray = typeof result === 'object' && 'shape' in result;
    return (isArray ? runAtOnce(inKind(result, this.kind)) : result) as Result;
  }
}

export const choleskyOfStack: Operation<Dense> = {
  name: 'cholesky',
  options: [],
  a: 'square',
  compute(job, a) {
    factorDefinite(job, chooseTriangle(job, a, 'a', true), a);
    return copyCorner(a, setZero(job.matrix(a.rows, a.rows)), 'L');
  },
  verify: verifyCholesky,
  stack: { results: ({ n }) => [{ shape: [n, n] }], planned: true, lanes: () => [Lane.Cholesky] },
  keepStack: (factors, kind, options: AnyOptions) => new CholeskyStack(factors, kind, options),
};
