// Cholesky factorization, and the solves that use it.
import { isComplex } from '../../catalog/precision';
import type { Place } from '../call/place';
import { PANEL, type Frame } from './frame';
import { plainTree, succeedsFused, type Tree } from './tree';

/** Given the factor of the leading k × k part of an n × n block, brings the rest up to date. */
function eliminate(frame: Frame, uplo: 'U' | 'L', n: number, k: number, a: Place): void {
  if (n === k) return;
  const beside = uplo === 'U' ? a.at(0, k) : a.at(k, 0);
  if (uplo === 'U') frame.run('trsm', 'L', 'U', 'C', 'N', k, n - k, 1, a, beside);
  else frame.run('trsm', 'R', 'L', 'C', 'N', n - k, k, 1, a, beside);
  const update = isComplex(frame.precision) ? 'herk' : 'syrk';
  frame.run(update, uplo, uplo === 'U' ? 'C' : 'N', n - k, k, -1, beside, 1, a.at(k, k));
}

function factorWholly(frame: Frame, uplo: 'U' | 'L', n: number, a: Place): number {
  const failure = frame.run('potrf', uplo, n, a);
  if (failure) frame.showBadPivot(a, (failure - 1) * (a.ld + 1));
  return failure;
}

const potrf2: Tree<'potrf2'> = plainTree('potrf2', (frame, uplo, n, a) => {
  if (!frame.observed || n === 1) return factorWholly(frame, uplo, n, a);
  if (n <= PANEL && !a.exception && succeedsFused(frame, 'potrf2', potrf2, [uplo, n, a])) {
    frame.vouchFor(a);
    return 0;
  }

  const k = Math.floor(n / 2);
  const leading = potrf2(frame.on('leading block'), uplo, k, a.at(0, 0));
  if (leading) return leading;
  eliminate(frame, uplo, n, k, a);
  const trailing = potrf2(frame.on('trailing block'), uplo, n - k, a.at(k, k));
  return trailing && trailing + k;
});

export const potrf = plainTree('potrf', (frame, uplo, n, a): number => {
  if (!frame.observed) return factorWholly(frame, uplo, n, a);
  if (n <= PANEL) return potrf2(frame.on('whole matrix'), uplo, n, a);

  for (let j = 0; j < n; j += PANEL) {
    const width = Math.min(PANEL, n - j);
    const failure = potrf2(frame.on('diagonal block'), uplo, width, a.at(j, j));
    if (failure) return failure + j;
    eliminate(frame, uplo, n - j, width, a.at(j, j));
  }
  return 0;
});

const potrs = plainTree('potrs', (frame, ...args) => frame.run('potrs', ...args));

const posv = plainTree('posv', (frame, uplo, n, nrhs, a, b) =>
  frame.unlessFailed(potrf(frame, uplo, n, a), () => potrs(frame, uplo, n, nrhs, a, b)),
);

export const CHOLESKY_TREES = { posv, potrf, potrf2, potrs };
