import type { Dense } from '../matrix/dense';
import type { Operand } from '../matrix/operand';
import type { Judge } from './engine/judge';
import type { Operation } from './engine/operation';
import { adjointOf, productOf, transposeOf } from './engine/operators';
import { Lane } from './engine/stack-form';

type Letter = 'N' | 'T' | 'C';

function letterOf(turn?: boolean | 'conjugate'): Letter {
  if (turn === 'conjugate') return 'C';
  return turn ? 'T' : 'N';
}

/** One side of a product. A vector ends up a row on the left and a column on the right. */
class Side {
  constructor(
    readonly letter: Letter,
    private readonly isLeft: boolean,
  ) {}

  /** The matrix to which the letter applies. */
  stored<Given extends Dense | Operand>(x: Given): Given {
    const isRow = x.vector && this.isLeft === (this.letter === 'N');
    return isRow ? { ...x, rows: 1, columns: x.rows } : x;
  }

  shapeOf(x: Dense | Operand): [rows: number, columns: number] {
    const { rows, columns } = this.stored(x);
    return this.letter === 'N' ? [rows, columns] : [columns, rows];
  }

  operatorOf(judge: Judge, x: Dense) {
    const given = judge.matrix(this.stored(x));
    if (this.letter === 'N') return given;
    return this.letter === 'C' ? adjointOf(given) : transposeOf(judge.job, given);
  }
}

function productWith(ofA: Letter, ofB: Letter): Operation<Dense> {
  const [left, right] = [new Side(ofA, true), new Side(ofB, false)];
  const isPlain = ofA === 'N' && ofB === 'N';
  return {
    name: 'matmul',
    options: ['transposeA', 'transposeB', 'verify', 'info'],
    a: 'matrix or vector',
    b(a, b) {
      const inner = a.vector || ofA !== 'N' ? a.rows : a.columns;
      if (b.vector) return inner === b.rows ? undefined : `${inner} entries`;
      const lines = ofB === 'N' ? 'rows' : 'columns';
      return inner === b[lines] ? undefined : `${inner} ${lines}`;
    },
    reads: 'all',
    propagates: true,
    rowMajor: true,
    compute(job, a, b) {
      const [[m, k], [, n]] = [left.shapeOf(a), right.shapeOf(b)];
      const c = job.matrix(m, n);
      c.rowMajor = true;
      // Row-major arrays are the transposes of column-major ones, and Cᵀ = Bᵀ Aᵀ.
      job.step('gemm', ofB, ofA, n, m, k, 1, right.stored(b), left.stored(a), 0, c);
      if (a.vector && b.vector) return { ...c, vector: true, scalar: true };
      return a.vector || b.vector ? { ...c, rows: m * n, columns: 1, vector: true } : c;
    },
    verify(judge, c, a, b) {
      const product = productOf(left.operatorOf(judge, a), right.operatorOf(judge, b));
      const result = judge.matrix({ ...c, rows: product.rows, columns: product.columns });
      judge.expectEqual('C = A B', product, result, () =>
        Math.max(product.logSize(), result.logSize()),
      );
    },
    stack: {
      results: ({ m, n, k, rowsOfB, aIsVector, bIsVector }) => {
        const [rows, columns] = [ofA === 'N' ? m : n, ofB === 'N' ? k : rowsOfB];
        return [{ shape: [...(aIsVector ? [] : [rows]), ...(bIsVector ? [] : [columns])] }];
      },
      ...(isPlain && { planned: true, lanes: () => [Lane.Matmul] }),
    },
  };
}

export const matmul: Operation<Dense> = {
  ...productWith('N', 'N'),
  variant: ({ transposeA, transposeB }) =>
    transposeA || transposeB ? productWith(letterOf(transposeA), letterOf(transposeB)) : undefined,
};
