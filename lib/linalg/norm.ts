import type { Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import type { Operation } from './engine/operation';
import type { NormOrder } from './engine/options';
import { Lane } from './engine/stack-form';
import { copyCorner, step } from './engine/steps';
import { bringNearOne } from './magnitudes';
import { invert } from './solve';
import { singularValuesOf } from './svd';

type Letter = '1' | 'I' | 'M' | 'F' | '2' | 'N';

const LETTERS: Record<NormOrder, Letter> = {
  fro: 'F',
  1: '1',
  [Infinity]: 'I',
  max: 'M',
  2: '2',
  nuclear: 'N',
};

function letterOf(order: NormOrder, m: number, n: number): Letter {
  // A single row or column has one singular value, which is its length.
  const isLength = (order === 2 || order === 'nuclear') && Math.min(m, n) <= 1;
  return isLength ? 'F' : LETTERS[order];
}

/** The arguments of the step that finds a norm: of A's entries, or of its singular values. */
function measureOf(job: Job, a: Dense, order: NormOrder) {
  const letter = letterOf(order, a.rows, a.columns);
  if (letter !== '2' && letter !== 'N') return [letter, a.rows, a.columns, a] as const;
  const s = singularValuesOf(job, copyCorner(a, job.matrix(a.rows, a.columns)));
  return ['1', letter === '2' ? 1 : s.rows, 1, s] as const;
}

export const norm: Operation = {
  name: 'norm',
  options: ['order', 'info'],
  positional: ['order'],
  a: 'matrix or vector',
  reads: 'a',
  propagates: true,
  compute(job, a) {
    const result = job.scalar(job.realPrecision);
    const [letter, m, n, entries] = measureOf(job, a, job.options.order ?? 'fro');
    step(entries.precision, 'store_norm', letter, m, n, entries, result);
    return result;
  },
  stack: {
    results: () => [{ shape: [], complex: false }],
    planned: true,
    lanes: ({ m, n }, { order = 'fro' }) => [Lane.Norm, letterOf(order, m, n)],
  },
};

function normOf(job: Job, a: Dense, order: NormOrder): number {
  const [letter, m, n, entries] = measureOf(job, a, order);
  return step(entries.precision, 'norm_of', letter, m, n, entries);
}

export const cond: Operation = {
  name: 'cond',
  options: ['order'],
  positional: ['order'],
  a: 'matrix',
  compute(job, a) {
    const { order = 2 } = job.options;
    const { rows, columns } = a;
    if (order !== 2 && rows !== columns) {
      throw new RangeError(
        `cond: a is ${rows}×${columns}, so it has no inverse and order must be 2`,
      );
    }
    if (rows * columns === 0) return 1;
    bringNearOne(a);
    if (order === 2) {
      const { data: s, rows: k } = singularValuesOf(job, a);
      return s[k - 1] === 0 ? Infinity : s[0] / s[k - 1];
    }
    job.checkOperand(a);
    const size = normOf(job, a, order);
    const scaled = job.copyOf(a);
    job.recall = () => [scaled, scaled];
    const { x: inverse, failure } = invert(job, a);
    // Added, so that an unchecked NaN still shows.
    return failure ? size + Infinity : size * normOf(job, inverse, order);
  },
};
