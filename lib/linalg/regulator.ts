// The equation of the linear-quadratic regulator, in continuous time
//   Aᴴ X + X A − X B R⁻¹ Bᴴ X + Q = 0,
// and in discrete time
//   Aᴴ X A − X − Aᴴ X B (R + Bᴴ X B)⁻¹ Bᴴ X A + Q = 0.
import { columnsOf, type Dense } from '../matrix/dense';
import { addMultiple, adjoint, frobeniusNorm, makeHermitian, placeIn, product } from './arithmetic';
import type { Job } from './engine/job';
import { maxNorm, scaleByPowerOfTwo, scaleLines } from './engine/steps';
import { binaryExponentOf } from './magnitudes';

export type Regulator = Record<'a' | 'b' | 'q' | 'r', Dense> & { discrete: boolean };

/** The feedback u = −K x that X gives, with K = S⁻¹ W. It is undefined if S is singular. */
export function gainOf(job: Job, { a, b, r, discrete }: Regulator, x: Dense) {
  const bx = product(job, b, x, { as: 'CN' });
  const w = discrete ? product(job, bx, a) : bx;
  const s = discrete ? addMultiple(product(job, bx, b), 1, r) : r;
  const [k, factors, pivots] = [job.copyOf(w), job.copyOf(s), job.integers(r.rows)];
  if (job.step('getrf', r.rows, r.rows, factors, pivots) !== 0) return undefined;
  job.step('getrs', 'N', r.rows, k.columns, factors, pivots, k);
  return { k, w, s };
}

/** The left side at X, and its size beside that of the products in it. */
export function residualOf(
  job: Job,
  problem: Regulator,
  x: Dense,
  { k, w }: Record<'k' | 'w', Dense>,
) {
  const { a, q, discrete } = problem;
  const xa = product(job, x, a);
  const residual = discrete
    ? addMultiple(product(job, a, xa, { as: 'CN' }), -1, x)
    : addMultiple(adjoint(job, xa), 1, xa);
  addMultiple(addMultiple(residual, -1, product(job, w, k, { as: 'CN' })), 1, q);
  const [ofA, ofX, ofW, ofK, ofQ] = [a, x, w, k, q].map(frobeniusNorm);
  const size = (discrete ? ofA * ofA + 1 : 2 * ofA) * ofX + ofW * ofK + ofQ;
  const error = frobeniusNorm(makeHermitian(job, residual));
  return { residual, error: error === 0 ? 0 : error / size };
}

/** New units for the states and the inputs, and in continuous time for time, as powers of two. */
export interface Units {
  states: Int32Array;
  inputs: Int32Array;
  time: number;
}

/** Its solution is D X D, where D has the units of the states. */
export function inUnits(job: Job, problem: Regulator, { states, inputs, time }: Units): Regulator {
  const scaled = (matrix: Dense, rows: Int32Array, columns: Int32Array) =>
    scaleLines(
      job.copyOf(matrix),
      rows.map((exponent) => exponent - time),
      columns,
    );
  const inverse = states.map((exponent) => -exponent);
  return {
    a: scaled(problem.a, inverse, states),
    b: scaled(problem.b, inverse, inputs),
    q: scaled(problem.q, states, states),
    r: scaled(problem.r, inputs, inputs),
    discrete: problem.discrete,
  };
}

function magnitudesOf(real: Job, a: Dense): Dense {
  const sizes = real.matrix(a.rows, a.columns);
  real.inPrecision(a.precision).step('store_magnitudes', a.rows, a.columns, a, sizes);
  return sizes;
}

/** For each input, the exponent that brings its cost near 1. */
function unitsOfCost(real: Job, { b, q, r, discrete }: Regulator): Int32Array {
  // In discrete time the cost is R + Bᴴ X B, and R may be 0. X is at least Q.
  const cost = discrete
    ? addMultiple(product(real, b, product(real, q, b), { as: 'CN' }), 1, r)
    : r;
  return Int32Array.from({ length: r.rows }, (_, j) => {
    const own = cost.data[j * (r.rows + 1)] || maxNorm(columnsOf(cost, j, j + 1));
    return own > 0 && own < Infinity ? -Math.round(Math.log2(own) / 2) : 0;
  });
}

/**
 * From the exponents of G, Q and A, the unit of every state that makes G and Q alike; or if one of
 * them is zero, the other like A.
 */
function evenShift(ofG: number, ofQ: number, ofA: number): number {
  const level = Number.isFinite(ofA) ? ofA : 0;
  const shifts = [(ofG - ofQ) / 4, (ofG - level) / 2, (level - ofQ) / 2];
  return Math.round(shifts.find(Number.isFinite) ?? 0);
}

/**
 * Units in which the Hamiltonian matrix [A G; Q Aᴴ] is balanced, for G = B R⁻¹ Bᴴ: Benner,
 * "Symplectic balancing of Hamiltonian matrices" (SISC 22, 2001). The first make G and Q alike. If
 * both are then small beside A, X may be huge, and the second make G like A.
 */
export function chooseUnits(job: Job, problem: Regulator): Units[] {
  const real = job.inPrecision(job.realPrecision);
  const [a, b, q, r] = [problem.a, problem.b, problem.q, problem.r].map((each) =>
    magnitudesOf(real, each),
  );
  const { discrete } = problem;
  const n = a.rows;
  const costs = unitsOfCost(real, { a, b, q, r, discrete });
  scaleLines(b, undefined, costs);
  const ofA = Math.max(binaryExponentOf(a), discrete ? 0 : -Infinity);
  const shift = evenShift(2 * binaryExponentOf(b), binaryExponentOf(q), ofA);
  scaleByPowerOfTwo(b, -shift);
  scaleByPowerOfTwo(q, 2 * shift);
  const g = product(real, b, b, { as: 'NC' });

  const hamiltonian = real.matrix(2 * n, 2 * n);
  [a, q, g, adjoint(real, a)].forEach((part, k) =>
    placeIn(hamiltonian, [(k % 2) * n, (k >> 1) * n], part),
  );
  const factors = real.vector(2 * n);
  real.step('gebal', 'S', 2 * n, hamiltonian, job.integers(1), job.integers(1), factors);
  const own = Int32Array.from({ length: n }, (_, i) =>
    Math.round((Math.log2(factors.data[i]) - Math.log2(factors.data[n + i])) / 2),
  );
  const inverse = own.map((exponent) => -exponent);
  const balanced = [
    scaleLines(a, inverse, own),
    scaleLines(g, inverse, inverse),
    scaleLines(q, own, own),
  ];
  const [newA, newG, newQ] = balanced.map(binaryExponentOf);

  const top = Math.max(newA, (newG + newQ) / 2, discrete ? 0 : -Infinity);
  const time = !discrete && Number.isFinite(top) ? 2 * Math.round(top / 2) : 0;
  const shifts = [evenShift(newG, newQ, top), evenShift(newG, -Infinity, top)];
  return shifts.slice(0, shifts[0] - shifts[1] > 2 ? 2 : 1).map((more) => ({
    states: own.map((exponent) => exponent + shift + more),
    inputs: costs.map((exponent) => exponent + time / 2),
    time,
  }));
}
