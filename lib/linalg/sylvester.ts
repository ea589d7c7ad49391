// Sylvester's and Lyapunov's equations, by the method of Bartels and Stewart, "Solution of the
// matrix equation AX + XB = C" (CACM 15, 1972): in the bases of the Schur forms they are triangular.
import { modulus } from '../blas/scalars';
import { epsilonOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import type { ComplexNumber } from '../matrix/types';
import { frobeniusNorm, isHermitian, makeHermitian, multiplyBy, product } from './arithmetic';
import { spoiled, transformed } from './arithmetic';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { requireShape, requireSquare, sameOrder, type Operation } from './engine/operation';
import { adjointOf, productOf, sumOf, type Operator } from './engine/operators';
import { oneNorm, scaleByPowerOfTwo } from './engine/steps';
import { normalizeIfExtreme } from './magnitudes';
import { describeEigenvalue } from './principal';
import { eigenvaluesOf, toSchurForm } from './schur';

export interface SchurForm {
  t: Dense;
  z: Dense;
}

/** It destroys A. */
export const schurFormOf = (job: Job, a: Dense): SchurForm => ({ z: toSchurForm(job, a), t: a });

/** A X + X B, or in discrete time A X B - unit X. Without a B of its own, B is Aᴴ. */
export class LinearMatrixEquation {
  private readonly b: SchurForm;
  private readonly tranb: 'N' | 'C';

  constructor(
    private readonly job: Job,
    private readonly a: SchurForm,
    b: SchurForm | undefined,
    private readonly unit?: number,
  ) {
    this.b = b ?? a;
    this.tranb = b ? 'N' : 'C';
  }

  /** Gives the X for which that is C, as a matrix and the power of two that it is still to take. */
  solve(c: Dense): { x: Dense; exponent: number } {
    const { job, a, b, tranb, unit } = this;
    const [m, n] = [a.t.rows, b.t.rows];
    const y = product(job, product(job, a.z, c, { as: 'CN' }), b.z);
    const scale = job.realVector(1);
    if (unit === undefined) job.attempt('trsyl', 'N', tranb, 1, m, n, a.t, b.t, y, scale);
    const exponent =
      unit === undefined
        ? -Math.log2(scale.data[0])
        : job.step('stein_equation', 'N', tranb, -unit, m, n, a.t, b.t, y);
    return { x: transformed(job, a.z, y, b.z), exponent };
  }

  /** The eigenvalues of A and of B that come nearest to making it singular, and how near that is. */
  private closestPair() {
    const { a, b, unit } = this;
    const [ofA, ofB] = [eigenvaluesOf(a.t), eigenvaluesOf(b.t)];
    const sign = this.tranb === 'C' ? -1 : 1;
    let closest = { gap: Infinity, pair: [ofA[0], ofB[0]] };
    for (const x of ofA) {
      for (const y of ofB) {
        const im = sign * y.im;
        const gap =
          unit === undefined
            ? modulus(x.re + y.re, x.im + im)
            : modulus(x.re * y.re - x.im * im - unit, x.re * im + x.im * y.re);
        if (gap < closest.gap) closest = { gap, pair: [x, y] };
      }
    }
    return closest;
  }

  /**
   * Rounding parts eigenvalues that are equal, and the more so the worse their condition. So a pair
   * is to blame if it is close, and the equation is singular to working precision.
   */
  judge(explain: (pair: ComplexNumber[]) => string): void {
    const { job, a, b, tranb, unit } = this;
    const [m, n, epsilon] = [a.t.rows, b.t.rows, epsilonOf(job.precision)];
    const { gap, pair } = this.closestPair();
    const [ofA, ofB] = [oneNorm(a.t), oneNorm(b.t)];
    const [x, y] = pair.map(({ re, im }) => modulus(re, im));
    // What a rounding error of A and of B does to the gap, in units of ε.
    const reach = unit === undefined ? ofA + ofB : ofA * y + ofB * x;
    if (gap <= epsilon * reach) job.failAsSingular(explain(pair), m);
    const isClose = gap <= 8 * Math.sqrt(epsilon) * reach;
    if (!isClose && !job.watchesCondition) return;
    const size = unit === undefined ? reach : ofA * ofB + unit;
    const [discrete, sign] = [unit !== undefined, unit === undefined ? 1 : -unit];
    const rcond = job.step('equation_rcond', discrete, 'N', tranb, sign, m, n, a.t, b.t, size);
    if (isClose && rcond * size < 4 * epsilon * reach) job.failAsSingular(explain(pair), m);
    job.judgeCondition(1 / rcond, m);
  }
}

function solveAtScale(equation: LinearMatrixEquation, c: Dense, ofEquation: number): Dense {
  const ofC = normalizeIfExtreme(c);
  const { x, exponent } = equation.solve(c);
  scaleByPowerOfTwo(x, exponent + ofC - ofEquation);
  return x;
}

/** For a sum of terms that should vanish, each beside its own size. */
export function expectBalance(judge: Judge, claim: string, ...terms: [number, Operator][]): void {
  const [[, first], ...rest] = terms;
  const residual = rest.reduce((sum, [sign, term]) => sumOf(sum, sign, term), first);
  judge.expectZero(claim, residual, residual.logSize());
}

const NOT_UNIQUE = 'there is no unique solution';

export const solveSylvester: Operation<Dense> = {
  name: 'solveSylvester',
  options: ['illConditioned', 'verify', 'info'],
  names: ['a', 'b', 'c'],
  a: 'square',
  checkShapes([a, b, c]) {
    requireSquare(b);
    requireShape(c, a.rows, b.rows, [a, b]);
  },
  compute(job, a, b, c) {
    if (!job.admits({ a, b, c }) || a.rows * b.rows === 0) return spoiled(c);
    const exponent = normalizeIfExtreme(a, b);
    const equation = new LinearMatrixEquation(job, schurFormOf(job, a), schurFormOf(job, b));
    equation.judge((pair) => {
      const [x, y] = pair.map((value) => describeEigenvalue(value, exponent));
      return `${NOT_UNIQUE}: a has the eigenvalue ${x} and b has ${y}, whose sum is 0 to working precision`;
    });
    return solveAtScale(equation, c, exponent);
  },
  verify(general, solution, ...given) {
    if (solution.columns === 0) return;
    const judge = general.forOrder(solution.columns);
    const [x, a, b, c] = [solution, ...given].map((each) => judge.matrix(each));
    expectBalance(judge, 'A X + X B = C', [1, productOf(a, x)], [1, productOf(x, b)], [-1, c]);
  },
  stack: { results: ({ m, k }) => [{ shape: [m, k] }] },
};

export const solveLyapunov: Operation<Dense> = {
  name: 'solveLyapunov',
  options: ['discrete', 'illConditioned', 'verify', 'info'],
  names: ['a', 'q'],
  a: 'square',
  b: sameOrder,
  compute(job, a, q) {
    if (!job.admits({ a, q }) || a.rows === 0) return spoiled(job.matrix(a.rows, a.rows));
    const { discrete } = job.options;
    // In discrete time a tiny A is no trouble, and a huge one leaves X itself the smaller term.
    const exponent = discrete && frobeniusNorm(a) < 1 ? 0 : normalizeIfExtreme(a);
    const unit = discrete ? 2 ** (-2 * exponent) : undefined;
    const equation = new LinearMatrixEquation(job, schurFormOf(job, a), undefined, unit);
    equation.judge((pair) => {
      const [x, y] = pair.map((value) => describeEigenvalue(value, exponent));
      const relation = discrete ? 'λ conj(μ) = 1' : 'λ + conj(μ) = 0';
      return `${NOT_UNIQUE}: a has the eigenvalues λ = ${x} and μ = ${y}, and ${relation} to working precision`;
    });
    const keepsSymmetry = isHermitian(job, q, 4 * epsilonOf(job.precision));
    const x = solveAtScale(equation, multiplyBy(q, -1), discrete ? 2 * exponent : exponent);
    return keepsSymmetry ? makeHermitian(job, x) : x;
  },
  verify(judge, ...given) {
    const [x, a, q] = given.map((each) => judge.matrix(each));
    if (judge.job.options.discrete) {
      const moved = productOf(a, x, adjointOf(a));
      return expectBalance(judge, 'A X Aᴴ − X + Q = 0', [1, moved], [-1, x], [1, q]);
    }
    const [left, right] = [productOf(a, x), productOf(x, adjointOf(a))];
    expectBalance(judge, 'A X + X Aᴴ + Q = 0', [1, left], [1, right], [1, q]);
  },
  stack: { results: ({ n }) => [{ shape: [n, n] }] },
};
