// The stabilising solution of the regulator's equation. The columns of [I; X] span the stable
// subspace of a pencil in which neither R nor A is inverted: Van Dooren, "A generalized eigenvalue
// approach for solving Riccati equations" (SISC 2, 1981). Newton's method then removes what the
// subspace's condition has cost: Arnold and Laub (Proc. IEEE 72, 1984).
import { modulus } from '../blas/scalars';
import { isComplex, precisionOf } from '../catalog/precision';
import { lengthOf, type Dense } from '../matrix/dense';
import { addMultiple, adjoint, makeHermitian, multiplyBy, partOf, placeIn } from './arithmetic';
import { product, spoiled } from './arithmetic';
import type { Job } from './engine/job';
import type { Judge } from './engine/judge';
import { mismatch, requireShape, type Operation } from './engine/operation';
import { adjointOf, productOf } from './engine/operators';
import { oneNorm, scaleByPowerOfTwo, scaleLines, setIdentity, setZero } from './engine/steps';
import { checkHermitian } from './hermitian';
import { describeEigenvalue } from './principal';
import { distanceToSingular } from './regularity';
import { chooseUnits, gainOf, inUnits, residualOf, type Regulator, type Units } from './regulator';
import { eigenvaluesOf, PairInSchurForm, selectionOf, type Ratio } from './schur';
import { expectBalance, LinearMatrixEquation, schurFormOf } from './sylvester';

const { EPSILON } = Number;
const HALF_THE_DIGITS = Math.sqrt(EPSILON);

/** Each step doubles the digits, so more would mean that there were none to begin with. */
const MOST_NEWTON_STEPS = 8;

const NO_SOLUTION = 'there is no stabilising solution';
const UNCONTROLLABLE = `${NO_SOLUTION}: a has an unstable mode that b cannot control`;

/**
 * The rows are the equations for the input, the state and the costate, and the columns those two
 * last. A unitary matrix takes out the input, whose columns are [R; B; 0].
 */
function extendedPencil(job: Job, { a, b, q, r, discrete }: Regulator): Dense[] {
  const [n, m] = [b.rows, b.columns];
  const [left, right] = [0, 1].map(() => setZero(job.matrix(m + 2 * n, 2 * n)));
  const identity = setIdentity(job.matrix(n, n));
  placeIn(left, [m, 0], a);
  placeIn(left, [m + n, 0], multiplyBy(job.copyOf(q), -1));
  placeIn(right, [m, 0], identity);
  const [present, next] = discrete ? [right, left] : [left, right];
  placeIn(present, [0, n], multiplyBy(adjoint(job, b), discrete ? -1 : 1));
  placeIn(present, [m + n, n], multiplyBy(adjoint(job, a), discrete ? 1 : -1));
  placeIn(next, [m + n, n], identity);

  const [input, tau] = [job.matrix(m + n, m), job.vector(m)];
  placeIn(input, [0, 0], r);
  placeIn(input, [m, 0], b);
  job.lapack('geqrf', m + n, m, input, tau);
  return [left, right].map((side) => {
    // Only the leading rows take part, and a step goes by its matrix's own height.
    job.step('ormqr', 'L', isComplex(job.precision) ? 'C' : 'T', m + n, 2 * n, m, input, tau, side);
    return partOf(job, side, [m, 0], 2 * n, 2 * n);
  });
}

/** The point of the imaginary axis or the unit circle that is nearest to an eigenvalue. */
function nearestBoundary(values: Required<Ratio>[], discrete: boolean) {
  let nearest = { distance: Infinity, re: Number(discrete), im: 0 };
  for (const { re, im, beta } of values) {
    const size = modulus(re, im);
    const distance = Math.abs(discrete ? size - beta : re) / (size + beta);
    const point = discrete ? { re: re / size, im: im / size } : { re: 0, im: im / beta };
    if (distance < nearest.distance && Number.isFinite(point.im)) nearest = { distance, ...point };
  }
  return nearest;
}

/**
 * An eigenvalue on the boundary is a multiple one, which rounding moves far off it. So the test is
 * whether rounding errors could put one there.
 */
function requireDichotomy(job: Job, form: PairInSchurForm, { discrete }: Regulator, time: number) {
  const { values } = form;
  const select = selectionOf(values, discrete ? 'inside' : 'left');
  const { re, im } = nearestBoundary(values, discrete);
  const complex = job.inComplex();
  const [shifted, t] = [complex.copyOf(form.s), complex.copyOf(form.t).data];
  for (let k = 0, { data } = shifted, length = lengthOf(shifted); k < length; k += 2) {
    data[k] -= re * t[k] - im * t[k + 1];
    data[k + 1] -= re * t[k + 1] + im * t[k];
  }
  const size = oneNorm(form.s) + modulus(re, im) * oneNorm(form.t);
  const n = values.length / 2;
  const isHalved = select.reduce((sum, each) => sum + each, 0) === n;
  if (isHalved && distanceToSingular(complex, shifted, size) > 2 * EPSILON) return select;
  const where = `${describeEigenvalue({ re, im }, time)}, on the ${discrete ? 'unit circle' : 'imaginary axis'}`;
  return job.failAsUnsolvable(
    `${NO_SOLUTION}: to working precision the closed loop would keep an eigenvalue at ${where}, as it does if a has a mode there that b cannot control or q does not weigh`,
    n,
  );
}

/** X = U₂ U₁⁻¹, and how far U₁ is from singular. */
function solveBySubspace(job: Job, problem: Regulator, time: number, isFirst: boolean) {
  const n = problem.a.rows;
  const [left, right] = extendedPencil(job, problem);
  const form = new PairInSchurForm(job, left, right, null);
  const select = isFirst
    ? requireDichotomy(job, form, problem, time)
    : selectionOf(form.values, problem.discrete ? 'inside' : 'left');
  const { count, failure } = form.moveFirst(select);
  if (failure) job.fail(failure);
  const [top, bottom] = [0, n].map((row) => adjoint(job, partOf(job, form.z, [row, 0], n, n)));
  const margin = count === n ? distanceToSingular(job, job.copyOf(top), 1) : 0;
  if (margin > EPSILON) job.lapack('gesv', n, n, top, job.integers(n), bottom);
  return { x: makeHermitian(job, bottom), margin };
}

function measure(job: Job, problem: Regulator, x: Dense) {
  const gain = gainOf(job, problem, x);
  if (!gain) return job.failAsSingular(`${NO_SOLUTION}: r + bᴴ x b is singular`, x.rows);
  return { x, k: gain.k, ...residualOf(job, problem, x, gain) };
}

/** Each step solves Lyapunov's equation for the closed loop, and so shows whether that is stable. */
function refine(job: Job, problem: Regulator, start: Dense, isInDoubt: boolean): Dense {
  const { a, b, discrete } = problem;
  const goodEnough = (Math.max(a.rows, 8) / 8) * EPSILON;
  let best = measure(job, problem, start);
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    if (!(best.error > goodEnough) && (step > 0 || !isInDoubt)) break;
    const loop = schurFormOf(
      job,
      adjoint(job, addMultiple(job.copyOf(a), -1, product(job, b, best.k))),
    );
    if (selectionOf(eigenvaluesOf(loop.t), discrete ? 'inside' : 'left').includes(0)) {
      if (step > 0 || !isInDoubt) break;
      job.failAsUnsolvable(UNCONTROLLABLE, a.rows);
    }
    const equation = new LinearMatrixEquation(job, loop, undefined, discrete ? 1 : undefined);
    const { x: change, exponent } = equation.solve(best.residual);
    scaleByPowerOfTwo(change, exponent);
    const next = measure(
      job,
      problem,
      makeHermitian(job, addMultiple(job.copyOf(best.x), -1, change)),
    );
    if (!(next.error < best.error)) break;
    best = next;
  }
  if (best.error > HALF_THE_DIGITS) job.judgeCondition(best.error / EPSILON ** 2, a.rows);
  return best.x;
}

function requireInvertibleCost(job: Job, { r }: Regulator): void {
  if (r.rows === 0 || distanceToSingular(job, job.copyOf(r), oneNorm(r)) > EPSILON) return;
  job.failAsSingular(
    'r is singular, and the equation in continuous time needs its inverse',
    r.rows,
  );
}

function solveIn(job: Job, given: Regulator, [units, ...others]: Units[], isFirst = true): Dense {
  const problem = inUnits(job, given, units);
  if (!problem.discrete) requireInvertibleCost(job, problem);
  const { x, margin } = solveBySubspace(job, problem, units.time, isFirst);
  const isInDoubt = margin < HALF_THE_DIGITS;
  if (isInDoubt && others.length > 0) return solveIn(job, given, others, false);
  if (!(margin > EPSILON)) job.failAsUnsolvable(UNCONTROLLABLE, x.rows);
  const inverse = units.states.map((exponent) => -exponent);
  return scaleLines(refine(job, problem, x, isInDoubt), inverse, inverse);
}

/** Single precision has too few digits to tell a hard problem from one with no solution. */
function inDouble(job: Job, [a, b, q, r]: readonly Dense[]): [Job, Regulator] {
  const wide = job.inPrecision(precisionOf(false, isComplex(job.precision)));
  const hermitian = (half: Dense) => {
    const whole = wide.copyOf(half);
    wide.step('mirror', 'L', whole.rows, whole);
    return makeHermitian(wide, whole);
  };
  const discrete = job.options.discrete === true;
  return [
    wide,
    { a: wide.copyOf(a), b: wide.copyOf(b), q: hermitian(q), r: hermitian(r), discrete },
  ];
}

/** The gain K = S⁻¹ W is exact for a nearby S, which counts in the size of the term Wᴴ K. */
function verify(general: Judge, solution: Dense, ...given: Dense[]): void {
  const judge = general.forOrder(given[1].columns);
  const [wide, problem] = inDouble(judge.job, given);
  const gain = gainOf(wide, problem, wide.copyOf(solution));
  if (!gain) return judge.expectSmall('R + Bᴴ X B is not singular', 1);
  const [x, a, b, q] = [solution, problem.a, problem.b, problem.q].map((each) =>
    judge.matrix(each),
  );
  const [k, s] = [judge.matrix(gain.k), judge.matrix(gain.s)];
  const carried = problem.discrete ? productOf(adjointOf(a), x) : x;
  const term = productOf(carried, b, k);
  const logSize = () => Math.max(term.logSize(), 2 * k.logSize() + s.logSize());
  const last = problem.discrete ? x : productOf(adjointOf(a), x);
  expectBalance(
    judge,
    "X solves the regulator's equation",
    [1, productOf(carried, a)],
    [problem.discrete ? -1 : 1, last],
    [-1, { ...term, logSize }],
    [1, q],
  );
}

export const solveRiccati: Operation<Dense> = {
  name: 'solveRiccati',
  options: ['discrete', 'illConditioned', 'verify', 'info'],
  names: ['a', 'b', 'q', 'r'],
  a: 'square',
  reads: 'all',
  checkShapes([a, b, q, r]) {
    if (b.rows !== a.rows) throw mismatch([a], b, `${a.rows} rows`);
    requireShape(q, a.rows, a.rows, [a]);
    if (a.rows > 0) requireShape(r, b.columns, b.columns, [b]);
  },
  compute(job, a, b, q, r) {
    if (!job.admits({ a, b, q, r }) || a.rows === 0) return spoiled(job.matrix(a.rows, a.rows));
    checkHermitian(job, q, 'q', false);
    checkHermitian(job, r, 'r', false);
    const [wide, problem] = inDouble(job, [a, b, q, r]);
    return job.copyOf(solveIn(wide, problem, chooseUnits(wide, problem)));
  },
  verify,
  stack: { results: ({ n }) => [{ shape: [n, n] }] },
};
