// In nblas, rotg and rotmg write their scalars to arrays of length 1.
import { checkArray, checkLength } from '../../blas/validate';
import type { FloatArray } from '../../catalog/precision';
import * as cblas from '../../generated/cblas';

/** Checks arrays that hold one scalar each, so that none is written unless all can be. */
function checkCells(routine: string, cells: Record<string, FloatArray>): void {
  for (const [name, cell] of Object.entries(cells)) {
    checkArray(routine, name, cell, routine.startsWith('d') ? 'Float64Array' : 'Float32Array');
    checkLength(routine, name, cell, 1);
  }
}

function rotgOf<Cell extends FloatArray>(name: 'drotg' | 'srotg') {
  return (a: Cell, b: Cell, c: Cell, s: Cell): void => {
    checkCells(name, { a, b, c, s });
    ({ r: a[0], z: b[0], c: c[0], s: s[0] } = cblas[name](a[0], b[0]));
  };
}

function rotmgOf<Cell extends FloatArray>(name: 'drotmg' | 'srotmg') {
  // nblas reads y1 as a number but declares it an array, so programs pass either.
  return (d1: Cell, d2: Cell, x1: Cell, y1: number | Cell, param: Cell): void => {
    checkCells(name, typeof y1 === 'number' ? { d1, d2, x1 } : { d1, d2, x1, y1 });
    const y = typeof y1 === 'number' ? y1 : y1[0];
    ({ d1: d1[0], d2: d2[0], x1: x1[0] } = cblas[name](d1[0], d2[0], x1[0], y, param as never));
  };
}

export const drotg = rotgOf<Float64Array>('drotg');
export const srotg = rotgOf<Float32Array>('srotg');
export const drotmg = rotmgOf<Float64Array>('drotmg');
export const srotmg = rotmgOf<Float32Array>('srotmg');
