// What a factorization's factors multiply out to, for the tests of it and of its solves.
import type { Dense } from '../matrix/dense';
import { requireHeapFor } from '../matrix/packed';
import type { Factored } from './condition';
import type { Judge } from './engine/judge';
import { adjointOf, permutationOperator, productOf, type Operator } from './engine/operators';

type Factors = Pick<Factored, 'factors' | 'pivots'>;

/** Row i of L U is row `order[i]` of A. */
export function orderOf({ factors, pivots }: Factors): number[] {
  requireHeapFor([factors.rows], false);
  const order = [...new Array<number>(factors.rows).keys()];
  pivots?.forEach((row, i) => {
    const other = order[row - 1];
    order[row - 1] = order[i];
    order[i] = other;
  });
  return order;
}

/** No entry of L exceeds 1, so U stands for its size. */
export function productOfLu(judge: Judge, state: Factors): Operator {
  const { factors } = state;
  const p = adjointOf(permutationOperator(judge.job, orderOf(state)));
  const l = judge.triangle(factors, 'lower', true);
  const u = judge.triangle(factors, 'upper');
  // Both have the shape of A, and zeros beyond the part that they share.
  const { rows, columns } = factors;
  const shared = rows === columns ? [] : [judge.identity(columns, rows)];
  const product = productOf(p, l, ...shared, u);
  return { ...product, logSize: () => u.logSize() };
}

export function productOfCholesky(judge: Judge, factor: Dense): Operator {
  const l = judge.triangle(factor, 'lower');
  return productOf(l, adjointOf(l));
}

export function verifyCholesky(judge: Judge, factor: Dense, a: Dense): void {
  judge.expectEqual('A = L Lᴴ', judge.hermitian(a), productOfCholesky(judge, factor));
}
