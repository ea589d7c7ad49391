import { all, complex, withComplex, type Names } from '../suite';
import { op, solve, update } from './algebra';
import { operations, out, type Draft } from './draft';
import type { Scheme } from './storage';
import { conjugate, ONE, ZERO } from './term';

const gemv = (scheme: Scheme) => (d: Draft) => {
  const trans = d.option('trans', 'NTC');
  const [rows, cols] = [d.dimension('m'), d.dimension('n')];
  const below = scheme === 'band' ? d.bandwidth('kl', rows) : rows;
  const above = scheme === 'band' ? d.bandwidth('ku', cols) : cols;
  const alpha = d.scalar('alpha');
  const a = op(trans, d.stored('a', scheme, { rows, cols, below, above }));
  const x = d.vector('x', a.cols);
  const beta = d.scalar('beta');
  const y = out(d.vector('y', a.rows));
  // Unlike gemm, gemv returns at once when the matrix is empty.
  return () => update(y, a.cols === 0 ? ONE : beta.get(), [alpha.get(), a, x]);
};

const hemv = (scheme: Scheme) => (d: Draft) => {
  const uplo = d.option('uplo', 'UL');
  const n = d.dimension('n');
  const k = scheme === 'band' ? d.bandwidth('k', n) : n;
  const alpha = d.scalar('alpha');
  const a = d.triangle('a', { n, k, uplo, scheme, structure: 'hermitian' });
  const x = d.vector('x', n);
  const beta = d.scalar('beta');
  const y = out(d.vector('y', n));
  return () => update(y, beta.get(), [alpha.get(), a, x]);
};

/** The options that describe op(A) for a triangular A. */
export function triangularOptions(d: Draft, transName: string) {
  const uplo = d.option('uplo', 'UL');
  const trans = d.option(transName, 'NTC');
  const structure = d.option('diag', 'NU') === 'U' ? 'unit' : 'triangular';
  return { uplo, trans, structure, upper: (uplo === 'U') === (trans === 'N') } as const;
}

function triangularSystem(d: Draft, scheme: Scheme) {
  const { uplo, trans, structure, upper } = triangularOptions(d, 'trans');
  const n = d.dimension('n');
  const k = scheme === 'band' ? d.bandwidth('k', n) : n;
  const a = op(trans, d.triangle('a', { n, k, uplo, scheme, structure }));
  return { a, upper, x: out(d.vector('x', n)) };
}

const trmv = (scheme: Scheme) => (d: Draft) => {
  const { a, x } = triangularSystem(d, scheme);
  return () => update(x, ZERO, [ONE, a, x]);
};

const trsv = (scheme: Scheme) => (d: Draft) => {
  const { a, upper, x } = triangularSystem(d, scheme);
  return () => solve('L', a, upper, x);
};

const ger = (trans: string) => (d: Draft) => {
  const [m, n] = [d.dimension('m'), d.dimension('n')];
  const alpha = d.scalar('alpha');
  const [x, y] = [d.vector('x', m), d.vector('y', n)];
  const a = out(d.matrix('a', m, n));
  return () => update(a, ONE, [alpha.get(), x, op(trans, y)]);
};

const her = (scheme: Scheme) => (d: Draft) => {
  const uplo = d.option('uplo', 'UL');
  const n = d.dimension('n');
  const alpha = d.scalar('alpha', 'real');
  const x = d.vector('x', n);
  const a = out(d.triangle('a', { n, uplo, scheme, structure: 'hermitian' }));
  return () => update(a, ONE, [alpha.get(), x, op('C', x)]);
};

const her2 = (scheme: Scheme) => (d: Draft) => {
  const uplo = d.option('uplo', 'UL');
  const n = d.dimension('n');
  const alpha = d.scalar('alpha');
  const [x, y] = [d.vector('x', n), d.vector('y', n)];
  const a = out(d.triangle('a', { n, uplo, scheme, structure: 'hermitian' }));
  return () =>
    update(a, ONE, [alpha.get(), x, op('C', y)], [conjugate(alpha.get()), y, op('C', x)]);
};

/** A symmetric family whose complex members are Hermitian. */
function hermitian(ifReal: string, ifComplex: string): Names {
  return [`${ifReal}, ${ifComplex}`, withComplex(ifReal, `c${ifComplex}`, `z${ifComplex}`)[1]];
}

export const LEVEL_2 = operations('Level 2', [
  [all('gemv'), gemv('full')],
  [all('gbmv'), gemv('band')],
  [hermitian('symv', 'hemv'), hemv('full')],
  [hermitian('sbmv', 'hbmv'), hemv('band')],
  [hermitian('spmv', 'hpmv'), hemv('packed')],
  [all('trmv'), trmv('full')],
  [all('tbmv'), trmv('band')],
  [all('tpmv'), trmv('packed')],
  [all('trsv'), trsv('full')],
  [all('tbsv'), trsv('band')],
  [all('tpsv'), trsv('packed')],
  [withComplex('ger', 'cgeru', 'zgeru'), ger('T')],
  [complex('gerc'), ger('C')],
  [hermitian('syr', 'her'), her('full')],
  [hermitian('spr', 'hpr'), her('packed')],
  [hermitian('syr2', 'her2'), her2('full')],
  [hermitian('spr2', 'hpr2'), her2('packed')],
]);
