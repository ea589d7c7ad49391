// Whole-matrix arithmetic on column-major working matrices, with no checks.
import { checkpoint } from '../backend/stop';
import { partsOf } from '../catalog/precision';
import { runStep } from '../lapack/call/step';
import { ld, lengthOf, type Dense } from '../matrix/dense';
import type { Job } from './engine/job';
import { step } from './engine/steps';

interface Manner {
  /** For each factor, N as it is and C for its adjoint. */
  as?: `${'N' | 'C'}${'N' | 'C'}`;
  into?: Dense;
}

export function product(job: Job, x: Dense, y: Dense, { as = 'NN', into }: Manner = {}): Dense {
  const [ofX, ofY] = as as unknown as ('N' | 'C')[];
  const [rows, inner] = ofX === 'N' ? [x.rows, x.columns] : [x.columns, x.rows];
  const target = into ?? job.matrix(rows, ofY === 'N' ? y.columns : y.rows);
  job.step('gemm', ofX, ofY, rows, target.columns, inner, 1, x, y, 0, target);
  return target;
}

/** U X Vᴴ. */
export function transformed(job: Job, u: Dense, x: Dense, v = u): Dense {
  return product(job, product(job, u, x), v, { as: 'NC' });
}

export function adjoint(job: Job, a: Dense): Dense {
  const result = job.matrix(a.columns, a.rows);
  job.step('copy_adjoint', a.rows, a.columns, a, result);
  return result;
}

export function addToDiagonal({ rows, data, precision }: Dense, value: number): void {
  for (let k = 0; k < rows; k++) data[k * (rows + 1) * partsOf(precision)] += value;
}

export function addMultiple(target: Dense, factor: number, { data }: Dense): Dense {
  checkpoint();
  const sums = target.data;
  for (let k = 0, length = lengthOf(target); k < length; k++) sums[k] += factor * data[k];
  return target;
}

export function multiplyBy(a: Dense, factor: number): Dense {
  const { data } = a;
  for (let k = 0, length = lengthOf(a); k < length; k++) data[k] *= factor;
  return a;
}

export const frobeniusNorm = (a: Dense) => step(a.precision, 'norm_of', 'F', a.rows, a.columns, a);

/** Whether A equals Aᴴ, or is within this share of its own norm from that. */
export function isHermitian(job: Job, a: Dense, share = 0): boolean {
  const gap = frobeniusNorm(addMultiple(adjoint(job, a), -1, a));
  return gap === 0 || gap <= share * frobeniusNorm(a);
}

/** Replaces A by the mean of A and Aᴴ, which is Hermitian to the bit. */
export function makeHermitian(job: Job, a: Dense): Dense {
  const [own, mirror] = [a.data, adjoint(job, a).data];
  for (let k = 0, length = lengthOf(a); k < length; k++) {
    // Halving first could lose a subnormal entry, and adding first could overflow.
    const sum = own[k] + mirror[k];
    own[k] = Number.isFinite(sum) ? sum / 2 : own[k] / 2 + mirror[k] / 2;
  }
  return a;
}

/** What a function gives for an Inf or NaN that is let through. */
export function spoiled(a: Dense): Dense {
  a.data.fill(NaN, 0, lengthOf(a));
  return a;
}

/** Where a part of a matrix starts, counted from 0. */
export type Corner = readonly [row: number, column: number];

function copyBetween(rows: number, columns: number, ...ends: [Dense, Corner][]): void {
  if (rows === 0 || columns === 0) return;
  checkpoint();
  const [from, to] = ends.map(([a, [i, j]]) => ({
    data: a.data,
    offset: i + j * ld(a),
    ld: ld(a),
  }));
  runStep(ends[0][0].precision, 'copy_part', ['A', rows, columns, from, to]);
}

export function partOf(job: Job, a: Dense, corner: Corner, rows: number, columns: number): Dense {
  const part = job.matrix(rows, columns, a.precision);
  copyBetween(rows, columns, [a, corner], [part, [0, 0]]);
  return part;
}

export function placeIn(whole: Dense, corner: Corner, part: Dense): void {
  copyBetween(part.rows, part.columns, [part, [0, 0]], [whole, corner]);
}
