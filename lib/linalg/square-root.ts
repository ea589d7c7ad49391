// The principal square root, by the Schur method of Björck and Hammarling. That cannot tell a zero
// eigenvalue from a rounding error, so the null space of a singular matrix is first taken out.
import { epsilonOf, partsOf } from '../catalog/precision';
import { columnsOf, type Dense } from '../matrix/dense';
import type { ComplexNumber } from '../matrix/types';
import {
  addMultiple,
  adjoint,
  frobeniusNorm,
  partOf,
  placeIn,
  product,
  transformed,
} from './arithmetic';
import { productOf } from './engine/operators';
import { scaleByPowerOfTwo, setZero } from './engine/steps';
import {
  growthOf,
  principalOperation,
  roundingOf,
  sizeOf,
  type Principal,
  type Spectral,
} from './principal';
import { eigenvaluesOf } from './schur';
import { decompose } from './svd';
import { expectBalance } from './sylvester';

/** ‖X‖² / ‖A‖ is at most about √n for a matrix that is near to normal. This many times n is not. */
const SURELY_LARGE = 2 ** 10;

function rootOfHermitian(principal: Principal, a: Dense): Dense {
  const n = a.rows;
  return principal.ofHermitian(a, (values) => {
    const rounding = roundingOf(principal.job, n, Math.max(-values[0], values[n - 1]));
    if (values[0] < -rounding) principal.admitNegative(values[0], n);
    return (value) =>
      value < -rounding
        ? { re: 0, im: Math.sqrt(-value) }
        : { re: Math.sqrt(Math.max(value, 0)), im: 0 };
  });
}

function rootOfForm(principal: Principal, form: Spectral): Dense {
  const { job, t, z } = principal.avoidingCut(form);
  job.step('schur_root', t.rows, t);
  return principal.finish(transformed(job, z, t));
}

/** Whether an eigenvalue is this small, and its root would not be safely right of the axis. */
const isDoubtful = (value: ComplexNumber, bound: number) =>
  sizeOf(value) <= bound && value.re <= Math.abs(value.im);

/** Moves the eigenvalues that rounding has left in doubt to the right of it. Tells if any is tiny. */
function liftDoubtful({ t }: Spectral, rounding: number): boolean {
  const values = eigenvaluesOf(t);
  for (const [k, value] of values.entries()) {
    if (isDoubtful(value, rounding)) t.data[k * (t.rows + 1) * partsOf(t.precision)] = rounding / 4;
  }
  return values.some((value) => sizeOf(value) <= rounding);
}

/**
 * In a basis that ends with its null space, A is [M 0; N 0], and its root is [√M 0; N / √M 0]. M is
 * singular only if the eigenvalue 0 is defective. Undefined for an A of full rank.
 */
function rootOfSingular(principal: Principal, a: Dense): Dense | undefined {
  const { job, output } = principal;
  const n = a.rows;
  const { s, vh } = decompose(job, job.copyOf(a));
  const rounding = roundingOf(job, n, s.data[0]);
  const rank = s.data.subarray(0, n).findIndex((value) => value <= rounding);
  if (rank <= 0) return rank < 0 ? undefined : setZero(output.matrix(n, n));

  const basis = adjoint(job, vh);
  const leading = product(job, vh, product(job, a, columnsOf(basis, 0, rank)));
  const form = principal.schurFormOf(partOf(job, leading, [0, 0], rank, rank));
  const isSingular = liftDoubtful(form, 4 * rounding);
  const [root, columns] = [rootOfForm(principal, form), output.copyOf(leading)];
  const quotient = adjoint(output, partOf(output, columns, [rank, 0], n - rank, rank));
  output.lapack('gesv', rank, n - rank, adjoint(output, root), job.integers(rank), quotient);
  placeIn(columns, [0, 0], root);
  placeIn(columns, [rank, 0], adjoint(output, quotient));
  const v = output.copyOf(basis);
  const x = transformed(output, v, columns, columnsOf(v, 0, rank));
  if (isSingular && !(growthOf(x, frobeniusNorm(a)) < SURELY_LARGE * n)) {
    job.failAsSingular('a has no principal square root: its eigenvalue 0 is defective', n);
  }
  return x;
}

function rootOfGeneral(principal: Principal, a: Dense): Dense {
  const { job } = principal;
  const [form, size] = [principal.schurFormOf(a), frobeniusNorm(a)];
  // That is how far rounding moves a defective eigenvalue.
  const bound = Math.sqrt(epsilonOf(job.precision)) * size;
  const mayBeSingular = eigenvaluesOf(form.t).some((value) => isDoubtful(value, bound));
  const x = (mayBeSingular && rootOfSingular(principal, a)) || rootOfForm(principal, form);
  job.judgeCondition(a.rows * growthOf(x, size), a.rows);
  return x;
}

export const sqrtm = principalOperation({
  name: 'sqrtm',
  noun: 'square root',
  ofHermitian: rootOfHermitian,
  ofGeneral: rootOfGeneral,
  scaleBack: (x, exponent) => scaleByPowerOfTwo(x, exponent / 2),
  backwardError: (job, a, x) =>
    frobeniusNorm(addMultiple(product(job, x, x), -1, a)) / frobeniusNorm(x) ** 2,
  verify: (judge, x, a) => expectBalance(judge, 'X² = A', [1, productOf(x, x)], [-1, a]),
});
