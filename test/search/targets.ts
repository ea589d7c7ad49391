// What a search can aim at. A target's `solve(bench, a)` calls a solver and gives its errors by name, as in
// ../decompositions/solvers.ts, or throws. Its other settings are those of DEFAULTS.
import * as linalg from 'blas-ec';
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { AREAS } from '../decompositions/areas';
import {
  anyCondition,
  byRows,
  gap,
  orthogonality,
  relative,
  scaledBy,
  twice,
} from '../decompositions/solvers';
import { Matrix } from '../lapack/harness/matrix';
import { randomMatrix } from '../lapack/harness/recipe';
import { bidiagonal, hessenberg, tridiagonal, valuesUpTo } from './condensed';
import { exponential } from './exponential';
import { conform, exponentOf, largestPart, mapParts } from './problem';

const DEFAULTS = {
  /** Or another of the FORMS in problem.ts. */
  takes: 'any',
  /** On each error, in units of n ε. A climb finds the luckless roundings, so it is more than a test allows. */
  bound: 30,
  sweepsPerRow: 100,
  mostOrder: Infinity,
  /** Less than 1 shortens the climbs of a target that is dear to judge. */
  effort: 1,
};

/** The pair is D A D and D C D, for a C near the identity and a D of powers of two, which must cost nothing. */
function definitePair(b, a) {
  const { random, most, least, eps } = b.c;
  const n = a.rows;
  const reach = random.pick([0, 4, most / 8, most / 2 - 2]);
  const exponents = Array.from({ length: n }, () => Math.round(reach * random.signed()));
  const graded = (x, sign, exponent) =>
    mapParts(x, (part, i, j) =>
      timesPowerOfTwo(part, sign * (exponents[i] + exponents[j] + exponent)),
    );
  const nearIdentity = Matrix.identity(n).plus(randomMatrix(b.c, n).scaled(0.25 / n));
  const given = [b.exact, nearIdentity].map((x) => conform(b.c, 'hermitian', graded(x, 1, 0)));
  const [left, right] = [graded(given[0], -1, b.exponent), graded(given[1], -1, 0)];
  const isInRange = largestPart(given[0]) < Infinity && b.exponent + Math.log2(4 * n) < most;
  if (!isInRange || b.exponent < least - 2 * Math.log2(eps) || gap(left, a) > eps) return {};

  const [first, second] = given.map((x) => twice(b, x, 0));
  const { values, vectors } = linalg.eigh(first, { b: second });
  const y = mapParts(byRows(b, vectors), (part, i) => timesPowerOfTwo(part, exponents[i]));
  const lambda = byRows(b, values, b.exponent);
  return {
    residual: relative(gap(left.times(y), scaledBy(right.times(y), lambda)), a),
    orthogonality: gap(y.adjoint().times(right).times(y), Matrix.identity(n)),
  };
}

function pivotedQr(b, a) {
  const { data, shape, stride, complex } = twice(b, a);
  const lone = { data, shape: shape.slice(1), stride: stride.slice(1), complex };
  const { q, r, permutation } = linalg.qr(lone, { pivoting: true });
  const read = (x, exponent) => byRows(b, { ...x, shape: [1, ...x.shape] }, exponent);
  const permuted = a.map((_, i, j) => a.get(i, permutation[j]));
  return {
    residual: relative(gap(read(q, 0).times(read(r, b.exponent)), permuted), a),
    orthogonality: orthogonality(read(q, 0)),
  };
}

function byLstsq(b, a, rhs, rcond) {
  const { x } = linalg.lstsq(twice(b, a), twice(b, rhs), { rcond, illConditioned: 'ignore' });
  return { x: byRows(b, x) };
}

/** It promises a correct digit, or else a warning. An error of a tenth is scaled to meet the bound. */
function expm(b, a) {
  const { eps, least, most } = b.c;
  if (b.exponent > 70) return {};
  const { value, exponent } = exponential(b.exact);
  if (exponent + exponentOf(a.rows) + 2 > most || exponent < least - 2 * Math.log2(eps)) return {};
  try {
    const result = byRows(b, linalg.expm(twice(b, a), { illConditioned: 'throw' }), exponent);
    return { 'relative error': (gap(result, value) / value.norm()) * 10 * a.rows * eps };
  } catch (error) {
    if (error instanceof linalg.SingularMatrixError) return {};
    throw error;
  }
}

const ofAreas = Object.entries(AREAS).flatMap(([area, { takes, solvers }]) =>
  Object.entries(solvers).map(([name, solve]) => [
    name,
    { takes, solve, ...(['eig', 'pencils'].includes(area) && { bound: 60 }) },
  ]),
);

const others = {
  dqds: { takes: 'bidiagonal', solve: bidiagonal(false), bound: 8 },
  // A shift may cost the least value 100 n ε, as it may in LAPACK's.
  bdsqr: { takes: 'bidiagonal', solve: bidiagonal(true), bound: 200 },
  steqr: { takes: 'tridiagonal', solve: tridiagonal('steqr') },
  stedc: { takes: 'tridiagonal', solve: tridiagonal('stedc') },
  stevx: { takes: 'tridiagonal', solve: valuesUpTo },
  hseqr: { takes: 'hessenberg', solve: hessenberg, bound: 60 },
  lstsq: { solve: anyCondition(byLstsq) },
  definitePair: { takes: 'hermitian', solve: definitePair },
  pivotedQr: { solve: pivotedQr },
  expm: { takes: 'square', solve: expm, bound: 1, mostOrder: 5, effort: 0.25 },
};

export const TARGETS = Object.fromEntries(
  [...ofAreas, ...Object.entries(others)].map(([name, own]) => [name, { ...DEFAULTS, ...own }]),
);
