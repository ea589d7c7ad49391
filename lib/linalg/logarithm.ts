// The principal logarithm by inverse scaling and squaring: log T = 2^s log T^(1/2^s) for a Schur
// form T, where the last is a Padé approximant. The bound on its error, and the care for the
// diagonal, follow Al-Mohy and Higham, "Improved inverse scaling and squaring algorithms for the
// matrix logarithm" (SISC 34, 2012). A real matrix stays real, as in their paper with Relton (2013).
import { isComplex, isSingle, partsOf } from '../catalog/precision';
import type { Dense } from '../matrix/dense';
import { markScratch, returnScratch } from '../matrix/scratch';
import type { ComplexNumber } from '../matrix/types';
import {
  addMultiple,
  addToDiagonal,
  frobeniusNorm,
  multiplyBy,
  product,
  transformed,
} from './arithmetic';
import type { Job } from './engine/job';
import { productOf } from './engine/operators';
import { isFinite } from './engine/own-reports';
import { copyCorner, oneNorm, scaleByPowerOfTwo, setZero } from './engine/steps';
import { growthOf, principalOperation, roundingOf, sizeOf, type Principal } from './principal';
import { eigenvaluesOf } from './schur';
import { expectBalance } from './sylvester';

/** Where ‖Rᵏ‖^(1/k) is below this for large k, the approximant is log(I + R) to within rounding. */
const REACH = 0.25;

const degreeFor = ({ precision }: Job) => (isSingle(precision) ? 4 : 7);

/** The approximant of degree m is Gauss's rule for the integral of R (I + x R)⁻¹ from 0 to 1. */
function gaussRule(m: number): { node: number; weight: number }[] {
  return Array.from({ length: m }, (_, k) => {
    let [x, slope] = [Math.cos((Math.PI * (k + 0.75)) / (m + 0.5)), 1];
    // Newton's method on Legendre's polynomial.
    for (let step = 0; step < 6; step++) {
      let [previous, value] = [1, x];
      for (let j = 2; j <= m; j++)
        [previous, value] = [value, ((2 * j - 1) * x * value - (j - 1) * previous) / j];
      slope = (m * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

function logarithmOf({ re, im }: ComplexNumber): ComplexNumber {
  const size = sizeOf({ re, im });
  // Near the unit circle, the modulus has lost the digits that matter.
  const isNearOne = size > 0.5 && size < 2;
  const real = isNearOne ? Math.log1p((re - 1) * (re + 1) + im * im) / 2 : Math.log(size);
  return { re: real, im: Math.atan2(im + 0, re) };
}

function isWithinReach(job: Job, r: Dense): boolean {
  if (oneNorm(r) <= REACH) return true;
  const square = product(job, r, r);
  const cube = product(job, square, r);
  const [third, fourth] = [oneNorm(cube), oneNorm(product(job, cube, r, { into: square }))];
  return third <= REACH ** 3 && fourth <= REACH ** 4;
}

/** Takes roots of T until it is near I. Gives their number, the difference, and the first one's growth. */
function approachIdentity(job: Job, t: Dense, logarithms: ComplexNumber[]) {
  const spread = logarithms.reduce((most, value) => Math.max(most, sizeOf(value)), 0);
  // Fewer would leave an eigenvalue out of reach.
  const least = Math.ceil(Math.log2(spread / Math.log1p(REACH)));
  const [root, r] = [job.copyOf(t), job.matrix(t.rows, t.rows)];
  let growth = 1;
  for (let s = 0; ; s++) {
    if (s >= least) {
      addToDiagonal(copyCorner(root, r), -1);
      const mark = markScratch();
      const isDone = isWithinReach(job, r) || !isFinite(r);
      returnScratch(mark);
      if (isDone) return { s, r, growth };
    }
    job.step('schur_root', t.rows, root);
    if (s === 0) growth = growthOf(root, frobeniusNorm(t));
  }
}

function approximant(job: Job, r: Dense): Dense {
  const n = r.rows;
  const [sum, system, term] = [0, 1, 2].map(() => job.matrix(n, n));
  const pivots = job.integers(n);
  setZero(sum);
  for (const { node, weight } of gaussRule(degreeFor(job))) {
    addToDiagonal(multiplyBy(copyCorner(r, system), node), 1);
    job.step('getrf', n, n, system, pivots);
    job.step('getrs', 'N', n, n, system, pivots, copyCorner(r, term));
    addMultiple(sum, weight, term);
  }
  return sum;
}

/** Taking I from a root has cost its diagonal blocks their digits, but their logarithms are known. */
function mendDiagonal(x: Dense, t: Dense, values: ComplexNumber[], logarithms: ComplexNumber[]) {
  const n = t.rows;
  for (const [k, { re, im }] of logarithms.entries()) {
    const at = k * (n + 1) * partsOf(t.precision);
    x.data[at] = re;
    if (isComplex(t.precision)) x.data[at + 1] = im;
    else if (values[k].im > 0) {
      for (const off of [at + 1, at + n]) x.data[off] = (t.data[off] / values[k].im) * im;
    }
  }
}

/** No root reaches I from 0. An eigenvalue that rounding has made negative is as bad. */
function refuseSingular({ job }: Principal, values: ComplexNumber[], size: number): void {
  const n = values.length;
  const rounding = job.options.complex || isComplex(job.precision) ? 0 : roundingOf(job, n, size);
  if (values.some(({ re, im }) => im === 0 && re <= 0 && -re <= rounding)) {
    job.failAsSingular('a is singular to working precision, so it has no logarithm', n);
  }
}

/** Gives how small the least eigenvalue is beside A, as a condition number. */
function examineEigenvalues(principal: Principal, values: ComplexNumber[], size: number): number {
  refuseSingular(principal, values, size);
  return size / values.reduce((least, value) => Math.min(least, sizeOf(value)), size);
}

function logOfHermitian(principal: Principal, a: Dense): Dense {
  const n = a.rows;
  return principal.ofHermitian(a, (values) => {
    const size = Math.max(-values[0], values[n - 1]);
    const complex = values.map((re) => ({ re, im: 0 }));
    principal.job.judgeCondition(examineEigenvalues(principal, complex, size), n);
    if (values[0] < 0) principal.admitNegative(values[0], n);
    return (re) => logarithmOf({ re, im: 0 });
  });
}

function logOfGeneral(principal: Principal, a: Dense): Dense {
  const given = principal.schurFormOf(a);
  const size = frobeniusNorm(a) / Math.sqrt(a.rows);
  const condition = examineEigenvalues(principal, eigenvaluesOf(given.t), size);
  const { job, t, z } = principal.avoidingCut(given);
  const values = eigenvaluesOf(t);
  // A tiny pair can vanish on the way to a complex form.
  refuseSingular(principal, values, 0);
  const logarithms = values.map(logarithmOf);
  const { s, r, growth } = approachIdentity(job, t, logarithms);
  // Growth magnifies the errors of the Schur form, and a permutation has made none.
  const magnification = oneNorm(given.z) === 1 ? 1 : a.rows * growth;
  principal.job.judgeCondition(Math.max(condition, magnification), a.rows);
  const x = approximant(job, r);
  scaleByPowerOfTwo(x, s);
  mendDiagonal(x, t, values, logarithms);
  return principal.finish(transformed(job, z, x));
}

export const logm = principalOperation({
  name: 'logm',
  noun: 'logarithm',
  ofHermitian: logOfHermitian,
  ofGeneral: logOfGeneral,
  scaleBack: (x, exponent) => addToDiagonal(x, exponent * Math.LN2),
  backwardError(job, a, x) {
    const commutator = addMultiple(product(job, a, x), -1, product(job, x, a));
    return frobeniusNorm(commutator) / frobeniusNorm(a) / frobeniusNorm(x);
  },
  verify: (judge, x, a) =>
    expectBalance(judge, 'A X = X A', [1, productOf(a, x)], [-1, productOf(x, a)]),
});
