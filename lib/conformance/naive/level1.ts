import { all, complex, real, withComplex } from '../suite';
import { inner, op, sample } from './algebra';
import { operations, out, type Draft, type Formula } from './draft';
import type { Operand } from './operand';
import { isZero, negated, ONE, plus, term, times, ZERO, type Term } from './term';

function twoVectors(d: Draft): [Operand, Operand] {
  const n = d.dimension('n');
  return [d.vector('x', n), d.vector('y', n)];
}

/** Elements are stored one by one and in order, which shows when an increment is 0. */
function assign(x: Operand, element: (i: number) => Term): Formula {
  out(x);
  return () => sample(x, 0).forEach((i) => x.set(i, 0, element(i)));
}

function assignPairs(x: Operand, y: Operand, map: (x: Term, y: Term) => Term[]): Formula {
  out(x);
  out(y);
  return () => {
    for (const i of sample(x, 0)) {
      const [newX, newY] = map(x.get(i), y.get(i));
      y.set(i, 0, newY);
      x.set(i, 0, newX);
    }
  };
}

/** (x, y) ← H·(x, y), with H by rows. */
function rotate(x: Term, y: Term, [h11, h12, h21, h22]: Term[]): Term[] {
  return [plus(times(h11, x), times(h12, y)), plus(times(h21, x), times(h22, y))];
}

/** factor·x(i), where a factor of 0 leaves x unread. */
function multiple(factor: Operand, x: Operand, i: number): Term {
  return isZero(factor.get()) ? ZERO : times(factor.get(), x.get(i));
}

function swap(d: Draft): Formula {
  return assignPairs(...twoVectors(d), (x, y) => [y, x]);
}

function copy(d: Draft): Formula {
  const [x, y] = twoVectors(d);
  return assign(y, (i) => x.get(i));
}

const scal = (kind?: 'real') => (d: Draft) => {
  const n = d.dimension('n');
  const factor = d.scalar('factor', kind);
  const x = d.vector('x', n, 'positive');
  return assign(x, (i) => (x.storage.step > 0 ? times(factor.get(), x.get(i)) : x.get(i)));
};

const axpby = (hasBeta: boolean) => (d: Draft) => {
  const n = d.dimension('n');
  const alpha = d.scalar('alpha');
  const x = d.vector('x', n);
  const beta = hasBeta && d.scalar('beta');
  const y = d.vector('y', n);
  return assign(y, (i) => plus(multiple(alpha, x, i), beta ? multiple(beta, y, i) : y.get(i)));
};

const dot = (trans: string) => (d: Draft) => {
  const [x, y] = twoVectors(d);
  d.returns = d.complex ? 'complex' : 'real';
  return () => inner(op(trans, x), y);
};

function dsdot(d: Draft): Formula {
  d.resultPrecision = 'd';
  return dot('T')(d);
}

function sdsdot(d: Draft): Formula {
  const n = d.dimension('n');
  const sb = d.scalar('sb');
  const [x, y] = [d.vector('x', n), d.vector('y', n)];
  d.returns = 'real';
  return () => plus(sb.get(), inner(op('T', x), y));
}

function asum(d: Draft): Formula {
  const x = d.vector('x', d.dimension('n'), 'positive');
  d.returns = 'real';
  return () => {
    let sum = 0;
    if (x.storage.step > 0) x.forEachStored((i) => (sum += x.get(i).size));
    return term(sum);
  };
}

function rot(d: Draft): Formula {
  const vectors = twoVectors(d);
  const [c, s] = [d.scalar('c', 'real'), d.scalar('s', 'real')];
  return assignPairs(...vectors, (x, y) =>
    rotate(x, y, [c.get(), s.get(), negated(s.get()), c.get()]),
  );
}

/** For each flag, the entries of param that hold h11, h12, h21 and h22, or their implied values. */
const MODIFIED_ROTATIONS = new Map<number, (number | Term)[]>([
  [-1, [1, 3, 2, 4]],
  [0, [ONE, 3, 2, ONE]],
  [1, [1, ONE, negated(ONE), 4]],
  [-2, []],
]);

function rotm(d: Draft): Formula {
  const vectors = twoVectors(d);
  const [flag, entries] = d.choose([...MODIFIED_ROTATIONS]);
  const param = d.array('param', 5);
  param.header = flag;
  param.stores = (i) => entries.includes(i);
  const h = () => entries.map((entry) => (typeof entry === 'number' ? param.get(entry) : entry));
  return assignPairs(...vectors, (x, y) => (flag === -2 ? [x, y] : rotate(x, y, h())));
}

export const LEVEL_1 = operations('Level 1', [
  [all('swap'), swap],
  [all('copy'), copy],
  [all('scal'), scal()],
  [['scal by real', { c: 'csscal', z: 'zdscal' }], scal('real')],
  [all('axpy'), axpby(false)],
  [all('axpby'), axpby(true)],
  [withComplex('dot', 'cdotu', 'zdotu'), dot('T')],
  [complex('dotc'), dot('C')],
  [['sdsdot', { s: 'sdsdot' }], sdsdot],
  [['dsdot', { s: 'dsdot' }], dsdot],
  [withComplex('asum', 'scasum', 'dzasum'), asum],
  [withComplex('rot', 'csrot', 'zdrot'), rot],
  [real('rotm'), rotm],
]);
