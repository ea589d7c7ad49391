// A matrix as one precision holds it, with entries from anywhere in the range, and how a solver fares on it.
import { timesPowerOfTwo } from '#lib/blas/scalars';
import { Bench } from '../decompositions/solvers';
import { Matrix } from '../lapack/harness/matrix';
import { createRandom } from '../support/random';
import { sweepsTakenBy } from '../support/sweeps';

/** `least` and `most` are the exponents of the least subnormal and the largest power of two. */
export function formatOf(precision) {
  const [eps, least, most] = 'sc'.includes(precision)
    ? [2 ** -23, -149, 127]
    : [2 ** -52, -1074, 1023];
  return { precision, eps, least, most, complex: 'cz'.includes(precision) };
}

export const exponentOf = (x) => Math.floor(Math.log2(Math.abs(x)));

export function largestPart({ re, im }) {
  return re.reduce((size, x, k) => Math.max(size, Math.abs(x), Math.abs(im[k])), 0);
}

/** Changes each real and imaginary part by `change(part, i, j)`. */
export function mapParts({ rows, cols, re, im }, change) {
  const result = new Matrix(rows, cols);
  for (let k = 0; k < re.length; k++) {
    const [i, j] = [k % rows, Math.floor(k / rows)];
    result.re[k] = change(re[k], i, j);
    result.im[k] = change(im[k], i, j);
  }
  return result;
}

/** The diagonals that each form has. A form is complex in a complex precision, unless it is `real`. */
const FORMS = {
  any: {},
  square: {},
  hermitian: { mirrored: true },
  hessenberg: { below: 1 },
  tridiagonal: { below: 1, above: 1, mirrored: true, real: true },
  bidiagonal: { below: 0, above: 1, real: true },
};

/** Rounds a matrix to the format, and gives it the form that a target takes. */
export function conform(format, takes, given) {
  const { below = Infinity, above = Infinity, mirrored, real } = FORMS[takes];
  const round = format.eps > 1e-10 ? Math.fround : (x) => x;
  const a = mapParts(given, (x, i, j) => (i - j <= below && j - i <= above ? round(x) : 0));
  if (real || !format.complex) a.im.fill(0);
  if (!mirrored) return a;
  return a.map(([re, im], i, j) => {
    if (i >= j) return [re, i === j ? 0 : im];
    const [x, y] = a.get(j, i);
    return [x, -y];
  });
}

/**
 * The judge sees `view`, whose largest entry is near 1. The least entries may have underflowed in
 * it, so the solver is given those of `exact`.
 */
class ExactBench extends Bench {
  constructor(format, seed, exact) {
    const exponent = exponentOf(largestPart(exact) || 1);
    const noise = 2 ** (format.least - exponent);
    super({ ...format, noise, random: createRandom(seed) }, exponent);
    this.exact = exact;
    this.view = mapParts(exact, (x) => timesPowerOfTwo(x, -exponent));
  }

  store(a, exponent) {
    return a === this.view ? super.store(this.exact, 0) : super.store(a, exponent);
  }
}

/** An error that is thrown is the worst of all. Its numbers are dropped, so that like faults get one name. */
function worstOf(target, bench, norm, order) {
  let worst = { measure: 'none', error: 0 };
  try {
    for (const [measure, size] of Object.entries(target.solve(bench, bench.view))) {
      const error = size === 0 ? 0 : size / (target.bound * order * bench.unitOf(measure, norm));
      if (error <= worst.error) continue;
      worst = { measure, error: Number.isNaN(error) ? Infinity : error };
    }
    return worst;
  } catch (error) {
    return { measure: error.message.replaceAll(/\d+/g, '#').slice(0, 80), error: Infinity };
  }
}

/**
 * The worst of a target's measures and the sweeps taken, each as a share of what is allowed. Gives nothing
 * for a matrix whose norm is out of range, since its results may be too.
 */
export function assess(target, format, seed, a) {
  if (!(largestPart(a) < Infinity)) return undefined;
  const bench = new ExactBench(format, seed, a);
  const norm = bench.view.norm();
  if (Math.log2(norm) + bench.exponent > format.most) return undefined;

  const order = Math.max(a.rows, a.cols);
  const { result, sweeps } = sweepsTakenBy(() => worstOf(target, bench, norm, order));
  return { ...result, sweeps: sweeps / (target.sweepsPerRow * order) };
}
