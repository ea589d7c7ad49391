// Recipes for linear systems that serve every storage scheme. A family's first letter says what
// kind of matrix it takes, and its arguments' names say how that is stored.
import {
  ensure,
  expectClose,
  load,
  Matrix,
  positiveDefinite,
  randomMatrix,
  run,
  store,
  wellConditioned,
} from './recipe';
import { has } from './spectra';

const nameAmong = (c, names) => names.find((name) => has(c, name));

/** The numbers of subdiagonals and superdiagonals. */
function widths(c) {
  if (has(c, 'd')) return [1, 1];
  const width = c.kd ?? Infinity;
  if (c.family[0] === 't' || c.family.startsWith('lat')) {
    return c.uplo === 'U' ? [0, width] : [width, 0];
  }
  return [c.kl ?? width, c.ku ?? width];
}

/** Well conditioned, but only with interchanges and 2 × 2 pivots: its large entries come in pairs. */
function needingPivots(c, rows, width) {
  const order = Math.min(rows, c.n);
  const large = 2 * Math.max(rows, c.n);
  const matrix = randomMatrix(c, rows, c.n);
  const taken = new Set();
  for (let i = 0; i < order; i++) {
    if (taken.has(i)) continue;
    const wanted = i + c.random.below(Math.min(width + 1, order - i));
    const j = taken.has(wanted) ? i : wanted;
    taken.add(j);
    const entry = large * (1 + c.random.signed() / 8) * c.random.pick([1, -1]);
    matrix.set(j, j, c.random.pick([0.25, 1.5 * large]));
    matrix.set(i, j, entry);
    matrix.set(j, i, entry);
  }
  return matrix;
}

/** A well-conditioned matrix of the kind that the call takes. */
export function matrixFor(c) {
  const [below, above] = widths(c);
  const inBand = (matrix) => matrix.where((i, j) => i - j <= below && j - i <= above);
  const kind = c.family.replace(/^(ds|zc)/, '')[0];
  if (kind === 'p') return inBand(positiveDefinite(c, c.n));
  if (kind === 't' || kind === 'l') {
    const matrix = inBand(wellConditioned(c, c.n).scaled(0.5 / c.n));
    return matrix.map((value, i, j) => (i === j && c.diag === 'U' ? 1 : value));
  }
  const matrix = inBand(needingPivots(c, c.m ?? c.n, Math.min(below, above)));
  if (kind === 'g') return matrix;
  return matrix.plus(kind === 'h' ? matrix.adjoint() : matrix.transpose());
}

/** The names of the arrays for a matrix, each with the diagonal that it holds if it is a vector. */
function arraysFor(c) {
  if (has(c, 'dl')) return { dl: -1, d: 0, du: 1 };
  if (has(c, 'd')) return { d: 0, e: c.uplo === 'U' ? 1 : -1 };
  return { [nameAmong(c, ['a', 'ap', 'ab'])]: undefined };
}

const FACTOR_OF = { a: 'af', ap: 'afp', ab: 'afb', dl: 'dlf', d: 'df', du: 'duf', e: 'ef' };

function put(c, matrix, rename = (name) => name) {
  for (const [name, offset] of Object.entries(arraysFor(c))) {
    const entry = (k) => matrix.get(k + Math.max(0, -offset), k + Math.max(0, offset));
    store(c, rename(name), offset === undefined ? matrix : Matrix.of(c.n, 1, entry));
  }
}

/** The family for the same storage and pivoting that does another job, such as `trf`. */
function sibling(c, job) {
  const variant = /_(?!growth)\w+$/.exec(c.family)?.[0] ?? '';
  const rk = job === 'trf' ? '_rk' : '_3';
  return c.family.slice(0, 2) + job + (variant === '_3' || variant === '_rk' ? rk : variant);
}

/** Gives the call a matrix, which stays known to checks as `c.matrix`. */
export function setMatrix(c, matrix = matrixFor(c)) {
  put(c, (c.matrix = matrix));
}

/** Gives the call a matrix's factors in place of the matrix. */
export function setFactors(c) {
  setMatrix(c);
  if (c.family[0] !== 't') run(c, sibling(c, 'trf'), { m: c.n });
}

/** Gives the call the factors of its matrix in arrays of their own. */
function addFactors(c) {
  put(c, c.matrix, (name) => FACTOR_OF[name]);
  const factors = Object.keys(arraysFor(c)).map((name) => [name, c[FACTOR_OF[name]]]);
  run(c, sibling(c, 'trf'), { ...Object.fromEntries(factors), m: c.n, lda: c.ldaf, ldab: c.ldafb });
}

function solveDense(c, a, b) {
  return load(run(c, 'gesv', { n: a.rows, nrhs: b.cols, a, b, ipiv: undefined }), 'b');
}

const operator = (c) => c.matrix.op(c.trans ?? 'N');

function expectSolved(after, before) {
  if (after.nrhs === 0) return;
  const x = load(after, nameAmong(after, ['x', 'b']));
  expectClose(after, operator(after).times(x), load(before, 'b'));
}

export const oneNorm = (matrix) =>
  Math.max(
    0,
    ...Array.from({ length: matrix.cols }, (_, j) => {
      let sum = 0;
      for (let i = 0; i < matrix.rows; i++) sum += Math.hypot(...matrix.get(i, j));
      return sum;
    }),
  );

const asOneNorm = (c) => (c.norm === 'I' ? c.matrix.transpose() : c.matrix);

export const driver = { inputs: (c) => setMatrix(c), check: expectSolved };

export const solver = { inputs: setFactors, check: expectSolved };

export const factorization = {
  inputs: (c) => setMatrix(c),
  check(c) {
    if ((c.m ?? c.n) !== c.n) return;
    const b = randomMatrix(c, c.n, 2);
    const solved = run(c, sibling(c, 'trs'), { trans: 'N', uplo: c.uplo ?? 'L', nrhs: 2, b });
    expectClose(c, c.matrix.times(load(solved, 'b')), b);
  },
};

export const inversion = {
  inputs: setFactors,
  check(c) {
    const isHeld = (i, j) => (i === j ? c.diag !== 'U' : !c.uplo || i < j === (c.uplo === 'U'));
    const expected = solveDense(c, c.matrix, Matrix.identity(c.n)).where(isHeld);
    const actual = load(c, nameAmong(c, ['a', 'ap'])).where(isHeld);
    expectClose(c, actual.scaled(c.n), expected.scaled(c.n));
  },
};

export const condition = {
  inputs(c) {
    setFactors(c);
    c.anorm = oneNorm(asOneNorm(c));
  },
  check(c) {
    const inverse = solveDense(c, asOneNorm(c), Matrix.identity(c.n));
    const ratio = c.rcond[0] * c.anorm * oneNorm(inverse);
    ensure(ratio > 0.999 && ratio < 10, `rcond is ${ratio} times the true one`);
  },
};

/** Starts from a solution with three good digits, which triangular routines only judge. */
export const refinement = {
  inputs(c) {
    setMatrix(c);
    if (c.family[0] !== 't') addFactors(c);
    c.solution = randomMatrix(c, c.n, c.nrhs);
    store(c, 'b', operator(c).times(c.solution));
    store(c, 'x', c.solution.scaled(1.001));
  },
  check(after, before) {
    if (after.family[0] !== 't') return expectSolved(after, before);
    ensure(after.ferr[0] > 5e-4 && after.ferr[0] < 1e-2, `ferr is ${after.ferr[0]}`);
  },
};

/** Rows, columns or both far apart in size, so that equilibration has something to do. */
function badlyScaled(c) {
  const [rows, cols] = c.family[0] === 'g' ? [c.random.below(2), c.random.below(2)] : [1, 1];
  return matrixFor(c).map((value, i, j) =>
    value.map((part) => part * 16 ** (rows * (i % 2) + cols * (j % 2))),
  );
}

export const equilibration = { inputs: (c) => setMatrix(c, badlyScaled(c)) };

export const expertDriver = {
  sensitive: ['ferr'],
  inputs(c) {
    setMatrix(c, c.fact === 'E' ? badlyScaled(c) : matrixFor(c));
    if (c.fact !== 'F') return;
    addFactors(c);
    for (const scales of [c.r, c.c, c.s]) scales?.forEach((x, k) => (scales[k] = 1 + x / 2));
  },
  check(after, before) {
    const plain = !after.equed || after.equed[0] === 'N'.charCodeAt(0);
    if (plain && after.fact !== 'E') expectSolved(after, before);
  },
};
