// The operations that make the objects of factors.ts.
import { createDense, type Dense } from '../matrix/dense';
import { asOperand, loadRows } from '../matrix/exchange';
import { allocate } from '../matrix/scratch';
import { choleskyOfStack } from './cholesky-stack';
import { eliminate, recallOrDoubt } from './elimination';
import type { Operation } from './engine/operation';
import { oneNorm } from './engine/steps';
import { CholeskyFactors, LuFactors, type Factorization } from './factors';
import { completeTriangle, factorDefinite } from './hermitian';
import { productOfLu, verifyCholesky } from './products';

/** A job's own memory is only lent. */
function lastingCopyOf(a: Dense): Dense {
  const copy = createDense(allocate, a.precision, a.rows, a.columns);
  loadRows(asOperand(a), copy, 0, a.rows);
  return copy;
}

export const lu: Operation<Factorization> = {
  name: 'lu',
  options: ['verify'],
  a: 'matrix',
  recalls: true,
  compute(job, a) {
    const { pivots, norm, failure, growth, hasUnderflowed } = eliminate(job, a);
    const state = { factors: a, norm: norm.data[0], pivots, failure };
    const given = (growth > 0 || hasUnderflowed) && recallOrDoubt(job, a.columns, growth);
    return given ? { ...state, original: lastingCopyOf(given[0]), hasGrown: growth > 0 } : state;
  },
  verify(judge, state, a) {
    judge.expectEqual('A = P L U', judge.matrix(a), productOfLu(judge, state));
  },
  keep: (state, kind, options) => new LuFactors(state, kind, options),
};

export const cholesky: Operation<Factorization> = {
  name: 'cholesky',
  options: ['triangle', 'verify', 'info'],
  a: 'square',
  compute(job, a) {
    const uplo = completeTriangle(job, a);
    const norm = oneNorm(a);
    factorDefinite(job, uplo, a);
    return { factors: a, norm, uplo };
  },
  verify: (judge, { factors }, a) => verifyCholesky(judge, factors, a),
  keep: (state, kind, options) => new CholeskyFactors(state, kind, options),
  forStacks: choleskyOfStack,
};
