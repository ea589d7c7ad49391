// The matrix exponential. Scaling and squaring is quick, and nearly always accurate. Where its
// squarings put that in doubt, single precision starts again in double, and double precision asks
// the Schur form, in which they cancel far less.
import { epsilonOf, isComplex, isSingle, precisionOf } from '../catalog/precision';
import { elementOf, lengthOf, type Dense } from '../matrix/dense';
import type { ComplexNumber } from '../matrix/types';
import { spoiled } from './arithmetic';
import { balance, unbalance, type Balanced } from './balance';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import { maxNorm, scaleByPowerOfTwo } from './engine/steps';
import { toSchurForm } from './schur';
import { scaleAndSquare } from './squaring';

/** A few trials can understate an error, so what they show is multiplied by this. */
const MARGIN = 2 ** 12;

/** The direct result is preferred unless it is this many times further from the others. */
const PREFERENCE = 16;

const isScaled = ({ exponents }: Balanced) => exponents.some((exponent) => exponent !== 0);

/** Unbalancing can make the largest entries of those that only high powers of B reach. */
const leastSquarings = (form: Balanced) =>
  isScaled(form) ? Math.ceil(Math.log2(form.b.rows / 4)) : 0;

/** B = Z T Zᴴ, where T is triangular. */
class SchurForm {
  private readonly t: Dense;
  private readonly z: Dense;

  /** The job is complex. */
  constructor(
    private readonly job: Job,
    private readonly balanced: Balanced,
    change = (b: Dense) => b,
  ) {
    this.t = change(job.copyOf(balanced.b));
    this.z = toSchurForm(job, this.t);
  }

  /** By descending real part. */
  get eigenvalues(): ComplexNumber[] {
    const { t } = this;
    const values = Array.from({ length: t.rows }, (_, k) => elementOf(t, k * (t.rows + 1)));
    return (values as ComplexNumber[]).sort((x, y) => y.re - x.re);
  }

  dropGrowth(): void {
    const { rows: n, data } = this.t;
    for (let k = 0; k < n; k++) data[2 * k * (n + 1)] = Math.min(0, data[2 * k * (n + 1)]);
  }

  /** Of the matrix that B is the balanced form of. */
  exponential(): Dense {
    const { job, balanced, t, z } = this;
    const n = t.rows;
    const { x, exponent } = scaleAndSquare(job, t, leastSquarings(balanced), true);
    const roomForSums = Math.ceil(Math.log2(n)) + 1;
    scaleByPowerOfTwo(x, -roomForSums);
    const half = job.matrix(n, n);
    job.step('gemm', 'N', 'N', n, n, n, 1, z, x, 0, half);
    job.step('gemm', 'N', 'C', n, n, n, 1, half, z, 0, x);
    return unbalance(job, balanced, x, exponent + roomForSums);
  }
}

/** Takes up to 4 ε off each part, in a fixed pseudo-random pattern. */
function perturbed(a: Dense): Dense {
  let bits = 1;
  for (let k = 0, length = lengthOf(a); k < length; k++) {
    bits = (Math.imul(bits, 1664525) + 1013904223) >>> 0;
    a.data[k] *= 1 - (bits >>> 29) * (Number.EPSILON / 2);
  }
  return a;
}

/** Beside the size of `reference`. Infinite if that has vanished, or either has overflowed. */
function distance(job: Job, other: Dense, reference: Dense): number {
  const gap = job.copyOf(other);
  for (let k = 0, length = lengthOf(gap); k < length; k++) gap.data[k] -= reference.data[k];
  const size = maxNorm(reference);
  const ratio = maxNorm(gap) / size;
  return size > 2 ** -1000 && ratio < Infinity ? ratio : Infinity;
}

/**
 * Whether rounding decides if some mode that could matter grows or dies away. Two results cannot
 * show that, since both may have lost the mode, or overflowed.
 */
function hasLooseMode(values: ComplexNumber[], trial: ComplexNumber[]): boolean {
  const drifts = values.map(
    ({ re, im }, k) => Math.abs(re - trial[k].re) + Number.EPSILON * Math.abs(im),
  );
  const surely = values.reduce(
    (most, { re }, k) => Math.max(most, re - MARGIN * drifts[k]),
    -Infinity,
  );
  if (surely > Math.log(Number.MAX_VALUE)) return false;
  const negligible = Math.max(surely + Math.log(Number.EPSILON), Math.log(Number.MIN_VALUE));
  return values.some(({ re }, k) => drifts[k] > 1 && re + MARGIN * drifts[k] > negligible);
}

/**
 * Puts the direct result to a vote with two from Schur forms, which differ in their balancing and
 * in A's last bits. The distance between the closest two is the measure of the problem's condition.
 */
function vote(job: Job, [preferred, other]: Balanced[], direct: Dense): Dense {
  const complex = job.inPrecision('z');
  const schur = new SchurForm(complex, preferred);
  const trial = new SchurForm(complex, other, perturbed);
  if (hasLooseMode(schur.eigenvalues, trial.eigenvalues)) {
    job.judgeCondition(Infinity, direct.rows);
    // An overflow would be rounding's, and not the problem's.
    schur.dropGrowth();
    return job.copyOf(schur.exponential());
  }
  const [second, third] = [schur.exponential(), trial.exponential()];
  const ofDirect = Math.min(distance(complex, direct, second), distance(complex, direct, third));
  const ofSchur = distance(complex, third, second);
  const closest = Math.min(ofDirect, ofSchur);
  // The eigenvalues are firm, so the result truly overflows or vanishes.
  if (closest === Infinity) return job.copyOf(second);
  job.judgeCondition((MARGIN * closest) / Number.EPSILON, direct.rows);
  return ofDirect <= PREFERENCE * ofSchur ? direct : job.copyOf(second);
}

function inDouble(job: Job, forms: Balanced[]): Dense {
  const wide = job.inPrecision(precisionOf(false, isComplex(job.precision)));
  const widened = forms.map((form) => ({ ...form, b: wide.copyOf(form.b) }));
  return job.copyOf(exponentialOf(wide, widened));
}

function exponentialOf(job: Job, forms: Balanced[]): Dense {
  const [form] = forms;
  const { b, triangular } = form;
  const single = isSingle(job.precision);
  // Single precision has no digits to spare for the errors that unbalancing magnifies.
  if (single && isScaled(form)) return inDouble(job, forms);
  const { x, exponent, bitsAtRisk } = scaleAndSquare(job, b, leastSquarings(form), triangular);
  const direct = unbalance(job, form, x, exponent);
  const keepsHalfItsBits = 2 * bitsAtRisk <= -Math.log2(epsilonOf(job.precision));
  if (triangular || keepsHalfItsBits) return direct;
  return single ? inDouble(job, forms) : vote(job, forms, direct);
}

export const expm: Operation = {
  name: 'expm',
  options: ['illConditioned', 'info'],
  a: 'square',
  compute(job, a) {
    if (!job.admits({ a }) || a.rows === 0) return spoiled(a);
    return exponentialOf(job, balance(job, a));
  },
  stack: { results: ({ n }) => [{ shape: [n, n] }] },
};
