import { ensure, expectClose, load, Matrix, randomMatrix, run, store } from '../harness/recipe';
import {
  activeBlock,
  balancedMatrix,
  columns,
  eigenvalues,
  expectEigenvectors,
  expectEquivalent,
  fresh,
  moves,
  randomTriangle,
  schurPencil,
} from '../harness/spectra';

const choices = activeBlock();

/** From order 75 the QZ iteration takes many shifts at once. */
const large = { n: 80 };

/** A random matrix from which balancing can split a row and a column. */
const reducible = (c) => randomMatrix(c, c.n).where((i, j) => i === j || (i !== 1 && j !== 2));

function storePencil(c, names, pencil) {
  names.forEach((name, k) => store(c, name, pencil[k]));
  for (const name of ['q', 'z'].filter((basis) => c[basis])) store(c, name, Matrix.identity(c.n));
}

function checkEquivalent(names, [left, right] = ['q', 'z']) {
  return (after, before) => {
    if (!after[left] || !after[right] || after.job === 'E') return;
    const [q, z] = [load(after, left), load(after, right)];
    for (const name of names) expectEquivalent(after, load(before, name), q, load(after, name), z);
  };
}

const eigenvectors = {
  rescaled: ['vl', 'vr'],
  large: { n: 40 },
  check(after, before) {
    const [a, b] = [load(before, 'a'), load(before, 'b')];
    expectEigenvectors(after, a, eigenvalues(after), b, load(after, 'beta'));
  },
};

// The basis of a 2 × 2 block is not unique.
const rescaled = ['a', 'b', 'h', 't', 'q', 'z', 'vsl', 'vsr'];

const schur = { large: { n: 40 }, rescaled, check: checkEquivalent(['a', 'b'], ['vsl', 'vsr']) };

const reduction = {
  sensitive: ['a', 'b', 'q', 'z'],
  choices,
  inputs: (c) => storePencil(c, ['a', 'b'], [balancedMatrix(c), randomTriangle(c, c.n)]),
  check: checkEquivalent(['a', 'b']),
};

const reordering = {
  rescaled,
  inputs: (c) => storePencil(c, ['a', 'b'], schurPencil(c, c.n)),
  check: checkEquivalent(['a', 'b']),
};

/** PL is 1 / √(1 + ‖R‖²), where (R, L) separates the two diagonal blocks; Dif estimates a norm. */
function checkConditions(after) {
  const [m, n] = [after.m[0], after.n - after.m[0]];
  if (m === 0 || n === 0) return;
  const [[a, c, b], [d, f, e]] = [load(after, 'a'), load(after, 'b')].map((whole) => [
    whole.block(0, 0, m, m),
    whole.block(0, m, m, n),
    whole.block(m, m, n, n),
  ]);
  const solved = run(fresh(after), 'tgsyl', { trans: 'N', ijob: 1, m, n, a, b, c, d, e, f });
  const projection = (name) => 1 / Math.hypot(1, load(solved, name).norm());
  if (after.pl) expectClose(after, after.pl[0], projection('c'), 10);
  if (after.pr) expectClose(after, after.pr[0], projection('f'), 10);
  const ratio = after.dif ? after.dif[0] / solved.dif[0] : 1;
  ensure(Math.abs(Math.log(ratio)) < Math.log(20 * m * n), `Dif is ${ratio} times tgsyl's`);
}

export default {
  ggev: eigenvectors,
  ggevx: {
    ...eigenvectors,
    sensitive: ['a', 'b', 'vl', 'vr', 'rconde', 'rcondv'],
    rescaled: 'a b beta vl vr lscale rscale abnrm bbnrm rconde rcondv'.split(' '),
  },
  ggev3: { ...eigenvectors, large },
  gges: schur,
  gges3: { ...schur, large },
  ggesx: schur,
  ggbal: { inputs: (c) => storePencil(c, ['a', 'b'], [reducible(c), reducible(c)]) },
  ggbak: {
    choices,
    inputs(c) {
      const pencil = { a: reducible(c), b: reducible(c) };
      const ggbal = run(c, 'ggbal', { ...pencil, job: 'B', ilo: undefined, ihi: undefined });
      [c.ilo, c.ihi] = [ggbal.ilo[0], ggbal.ihi[0]];
    },
  },
  gghrd: reduction,
  gghd3: { ...reduction, large: { n: 140 } },
  hgeqz: {
    rescaled,
    choices,
    inputs: (c) => storePencil(c, ['h', 't'], [balancedMatrix(c, 1), randomTriangle(c, c.n)]),
    check: checkEquivalent(['h', 't']),
  },
  tgevc: {
    choices: { ...columns, s: [], p: [] },
    inputs: (c) => storePencil(c, ['s', 'p'], schurPencil(c, c.n)),
  },
  // LAPACKE takes the complex routines' ilst by value.
  tgexc: { ...reordering, choices: moves, lapacke: (c) => !c.complex },
  tgsen: {
    ...reordering,
    choices: { ijob: [0, 1, 2, 3, 4, 5] },
    // LAPACKE passes too little workspace, or none.
    lapacke: false,
    check(after, before) {
      reordering.check(after, before);
      checkConditions(after);
    },
  },
  tgsna: {
    // For a complex pair, the real routines take the lesser of two bounds, one of which does not scale.
    rescaled: ['dif'],
    choices: columns,
    // LAPACKE passes no workspace for the eigenvalues alone.
    lapacke: (c) => c.job !== 'E',
    check(after, before) {
      if (after.job !== 'E') return;
      const both = run({ ...before, s: undefined }, 'tgsna', { job: 'B' });
      expectClose(after, load(after, 's'), load(both, 's'));
    },
    inputs(c) {
      reordering.inputs(c);
      if (c.job === 'V') return;
      run(c, 'tgevc', { side: 'B', s: c.a, lds: c.lda, p: c.b, ldp: c.ldb, m: undefined });
    },
  },
  tgsyl: {
    choices: { ijob: [0, 1, 2, 3, 4] },
    inputs(c) {
      storePencil(c, ['a', 'd'], schurPencil(c, c.m));
      storePencil(c, ['b', 'e'], schurPencil(c, c.n));
    },
    check(after, before) {
      if (after.trans !== 'N' || after.ijob > 2) return;
      const [r, l] = [load(after, 'c'), load(after, 'f')];
      for (const names of ['abc', 'def']) {
        const [left, right, given] = [...names].map((name) => load(before, name));
        expectClose(after, left.times(r), l.times(right).plus(given.scaled(after.scale[0])));
      }
    },
  },
};
