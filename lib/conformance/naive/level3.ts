import { all, complex } from '../suite';
import { op, solve, update, type Product } from './algebra';
import { operations, out, type Draft, type Formula } from './draft';
import { triangularOptions } from './level2';
import type { Matrix } from './operand';
import { conjugate, ZERO, type Term } from './term';

type Symmetry = 'symmetric' | 'hermitian';

function sided(side: string, alpha: Term, a: Matrix, b: Matrix): Product {
  return side === 'L' ? [alpha, a, b] : [alpha, b, a];
}

const gemm = (oneTriangle: boolean) => (d: Draft) => {
  const uplo = oneTriangle && d.option('uplo', 'UL');
  const [transa, transb] = [d.option('transa', 'NTC'), d.option('transb', 'NTC')];
  const m = d.dimension(uplo ? 'n' : 'm');
  const [n, k] = [uplo ? m : d.dimension('n'), d.dimension('k')];
  const alpha = d.scalar('alpha');
  const a = op(transa, d.matrix('a', m, k, transa));
  const b = op(transb, d.matrix('b', k, n, transb));
  const beta = d.scalar('beta');
  const c = out(uplo ? d.triangle('c', { n, uplo, structure: 'general' }) : d.matrix('c', m, n));
  return () => update(c, beta.get(), [alpha.get(), a, b]);
};

const symm = (structure: Symmetry) => (d: Draft) => {
  const [side, uplo] = [d.option('side', 'LR'), d.option('uplo', 'UL')];
  const [m, n] = [d.dimension('m'), d.dimension('n')];
  const alpha = d.scalar('alpha');
  const a = d.triangle('a', { n: side === 'L' ? m : n, uplo, structure });
  const b = d.matrix('b', m, n);
  const beta = d.scalar('beta');
  const c = out(d.matrix('c', m, n));
  return () => update(c, beta.get(), sided(side, alpha.get(), a, b));
};

/** syrk and herk, or with two operands syr2k and her2k. */
const rankUpdate = (structure: Symmetry, operands: 1 | 2) => (d: Draft) => {
  const hermitian = structure === 'hermitian';
  const mirror = hermitian ? 'C' : 'T';
  const uplo = d.option('uplo', 'UL');
  const trans = d.option('trans', d.complex ? `N${mirror}` : 'NTC');
  const [n, k] = [d.dimension('n'), d.dimension('k')];
  const alpha = d.scalar('alpha', hermitian && operands === 1 ? 'real' : undefined);
  const a = op(trans, d.matrix('a', n, k, trans));
  const b = operands === 2 ? op(trans, d.matrix('b', n, k, trans)) : a;
  const beta = d.scalar('beta', hermitian ? 'real' : undefined);
  const c = out(d.triangle('c', { n, uplo, structure }));
  return () => {
    const products: Product[] = [
      [alpha.get(), a, op(mirror, b)],
      [hermitian ? conjugate(alpha.get()) : alpha.get(), b, op(mirror, a)],
    ];
    update(c, beta.get(), ...products.slice(0, operands));
  };
};

function triangularSystem(d: Draft) {
  const side = d.option('side', 'LR');
  const { uplo, trans, structure, upper } = triangularOptions(d, 'transa');
  const [m, n] = [d.dimension('m'), d.dimension('n')];
  const alpha = d.scalar('alpha');
  const a = op(trans, d.triangle('a', { n: side === 'L' ? m : n, uplo, structure }));
  return { side, upper, alpha, a, b: out(d.matrix('b', m, n)) };
}

function trmm(d: Draft): Formula {
  const { side, alpha, a, b } = triangularSystem(d);
  return () => update(b, ZERO, sided(side, alpha.get(), a, b));
}

function trsm(d: Draft): Formula {
  const { side, upper, alpha, a, b } = triangularSystem(d);
  return () => solve(side, a, upper, b, alpha.get());
}

export const LEVEL_3 = operations('Level 3', [
  [all('gemm'), gemm(false)],
  [all('gemmtr'), gemm(true)],
  [all('symm'), symm('symmetric')],
  [complex('hemm'), symm('hermitian')],
  [all('syrk'), rankUpdate('symmetric', 1)],
  [complex('herk'), rankUpdate('hermitian', 1)],
  [all('syr2k'), rankUpdate('symmetric', 2)],
  [complex('her2k'), rankUpdate('hermitian', 2)],
  [all('trmm'), trmm],
  [all('trsm'), trsm],
]);
