import type { Dense } from '../matrix/dense';
import type { Operation } from './engine/operation';
import { productOf } from './engine/operators';
import { Lane } from './engine/stack-form';

/** A vector on the left of a product is a row. */
const onLeft = (a: Dense): Dense => (a.vector ? { ...a, rows: 1, columns: a.rows } : a);

export const matmul: Operation<Dense> = {
  name: 'matmul',
  options: ['verify', 'info'],
  a: 'matrix or vector',
  b(a, b) {
    const inner = a.vector ? a.rows : a.columns;
    return inner === b.rows ? undefined : `${inner} ${b.vector ? 'entries' : 'rows'}`;
  },
  reads: 'both',
  propagates: true,
  rowMajor: true,
  compute(job, a, b) {
    const left = onLeft(a);
    const [m, n, k] = [left.rows, b.columns, b.rows];
    const c = job.matrix(m, n);
    c.rowMajor = true;
    // Row-major arrays are the transposes of column-major ones, and Cᵀ = Bᵀ Aᵀ.
    job.step('gemm', 'N', 'N', n, m, k, 1, b, left, 0, c);
    if (a.vector && b.vector) return { ...c, vector: true, scalar: true };
    return a.vector || b.vector ? { ...c, rows: m * n, columns: 1, vector: true } : c;
  },
  verify(judge, c, a, b) {
    const product = productOf(judge.matrix(onLeft(a)), judge.matrix(b));
    const result = judge.matrix({ ...c, rows: product.rows, columns: product.columns });
    judge.expectEqual('C = A B', product, result, () =>
      Math.max(product.logSize(), result.logSize()),
    );
  },
  stack: {
    results: ({ m, k, aIsVector, bIsVector }) => [
      { shape: [...(aIsVector ? [] : [m]), ...(bIsVector ? [] : [k])] },
    ],
    planned: true,
    lanes: () => [Lane.Matmul],
  },
};
