// Random valid calls of nlapack's routines, with row-major storage written out independently.
import * as lapack from 'blas-ec/lapack';
import { arrayTypeOf } from '#lib/catalog/precision';
import { routineNamed } from '#lib/lapack/routine';

const code = (letter) => letter.charCodeAt(0);

/** The arguments of a routine, in order, from an object that has them by name. */
const argumentsOf = (name, values) =>
  routineNamed(name).passed.map((argument) => values[argument.name]);

/**
 * A well-conditioned matrix. Where the routine pivots, its large entries are beside the diagonal,
 * so that it has to.
 */
function entriesOf(random, kind, n) {
  const pivots = ['ge', 'gb', 'gt', 'sy', 'sp'].includes(kind);
  const partner = (i) => (pivots && (i ^ 1) < n ? i ^ 1 : i);
  const rows = Array.from({ length: n + 2 }, (_, i) =>
    Array.from({ length: n }, (_, j) => random.signed() + (j === partner(i) ? 2 * n : 0)),
  );
  return /^[sp]/.test(kind) ? (i, j) => rows[Math.min(i, j)][Math.max(i, j)] : (i, j) => rows[i][j];
}

/** Every array that a routine on this kind of matrix may take, before any factorization. */
function problemOf(random, name) {
  const Type = arrayTypeOf(name[0]);
  const kind = name.slice(1, 3);
  const n = 1 + random.below(6);
  const m = /trf|equ/.test(name) && /^g[eb]/.test(kind) ? Math.max(1, n + random.below(5) - 2) : n;
  const [kl, ku, kd, nrhs] = [0, 0, 0, 0].map(() => 1 + random.below(3));
  const [uplo, transr] = [random.pick('UL'), random.pick('NT')];
  const plain = entriesOf(random, kind, n);
  // Eigenvalues far apart, two of them complex, come out in an order that rounding cannot change.
  const entry = name.endsWith('geev') ? (i, j) => (2 * i - 1) * plain(i, j) : plain;
  const vector = (length, at = () => random.signed()) => Type.from({ length }, (_, k) => at(k));
  const matrix = (rows, ld, at) => vector(rows * ld, (k) => at(Math.floor(k / ld), k % ld));
  const inside = (i, j) => (i >= 0 && i < m && j < n ? entry(i, j) : random.signed());
  const [ld, ldb] = [n + random.below(2), nrhs + random.below(2)];
  const band = (above, below) => matrix(above + below + 1, ld, (r, j) => inside(r - above + j, j));
  const inTriangle = (i, j) => (uplo === 'U' ? i <= j : i >= j);

  // By rows, one rectangular form is the other by columns.
  const rectangular = vector((n * (n + 1)) / 2);
  const byColumns = matrix(n, n, (j, i) => inside(i, j));
  lapack[`${name[0]}trttf`](transr === 'N' ? 'T' : 'N', uplo, n, byColumns, n, rectangular);

  const oneSided = uplo === 'U' ? band(kd, 0) : band(0, kd);
  const letters = { uplo, transr, trans: random.pick('NTC'), diag: random.pick('NU') };
  Object.assign(letters, {
    norm: random.pick('1I'),
    jobvl: random.pick('NV'),
    jobvr: random.pick('NV'),
  });
  const outputs = 'du2 r c s wr wi ferr berr rcond scond rowcnd colcnd amax'.split(' ');
  return {
    ...{ Type, entry, m, n, kl, ku, kd, nrhs, anorm: 3 * n, tol: -1, nb: 2 },
    ...Object.fromEntries(Object.entries(letters).map(([key, letter]) => [key, code(letter)])),
    ...Object.fromEntries(outputs.map((key) => [key, vector(n + 2)])),
    ...{ lda: ld, ldaf: ld, ldab: ld, ldafb: ld, ldvl: ld, ldvr: ld, ldb, ldx: ldb },
    ...{ ipiv: new Int32Array(n), piv: new Int32Array(n), rank: new Int32Array(1) },
    ...{ b: vector(n * ldb), x: vector(n * ldb), vl: vector(n * ld), vr: vector(n * ld) },
    a: kind.endsWith('f') ? rectangular : matrix(m, ld, inside),
    ap: matrix(n, n, inside).filter((_, k) => inTriangle(Math.floor(k / n), k % n)),
    ab: kind === 'gb' ? band(ku, kl) : oneSided,
    withFillIn: band(kl + ku, kl),
    d: vector(n, (i) => inside(i, i)),
    dl: vector(n - 1, (i) => inside(i + 1, i)),
    du: vector(n - 1, (i) => inside(i, i + 1)),
    e: vector(n - 1, (i) => inside(i, i + 1)),
  };
}

const FACTORED = { a: 'af', ab: 'afb', ap: 'afp', d: 'df', dl: 'dlf', du: 'duf', e: 'ef' };

/** A call of a routine, after `library` has made the factors that it takes. */
export function lapackCase(random, name, library) {
  const problem = problemOf(random, name);
  const [, stem, task, variant = ''] = name.match(/^(...)(...?)[^_]*(_.*)?$/);
  const factors = { ...problem, ab: stem.endsWith('gb') ? problem.withFillIn : problem.ab };
  if (task === 'trf') Object.assign(problem, factors);
  if (['trs', 'con', 'tri', 'rfs'].includes(task) && stem[1] !== 't') {
    for (const key of Object.keys(FACTORED)) factors[key] = factors[key].slice();
    const factor = `${stem}trf${variant}`;
    if (library[factor](...argumentsOf(factor, factors)) !== 0) throw new Error(`${factor} failed`);
    for (const [key, renamed] of Object.entries(FACTORED)) {
      problem[task === 'rfs' ? renamed : key] = factors[key];
    }
  }
  return { ...problem, args: argumentsOf(name, problem) };
}
