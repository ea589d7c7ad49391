import { expectClose, load, Matrix, randomMatrix, run, store } from '../harness/recipe';
import {
  activeBlock,
  balancedMatrix,
  columns,
  eigenvalues,
  expectEigenvectors,
  expectEquivalent,
  moves,
  randomTriangle,
  schurPencil,
} from '../harness/spectra';

const choices = activeBlock();

/** Past the order at which the QZ iteration takes many shifts at once. */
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
  large: { n: 40 },
  check(after, before) {
    const [a, b] = [load(before, 'a'), load(before, 'b')];
    expectEigenvectors(after, a, eigenvalues(after), b, load(after, 'beta'));
  },
};

const schur = { large: { n: 40 }, check: checkEquivalent(['a', 'b'], ['vsl', 'vsr']) };

const reduction = {
  choices,
  inputs: (c) => storePencil(c, ['a', 'b'], [balancedMatrix(c), randomTriangle(c, c.n)]),
  check: checkEquivalent(['a', 'b']),
};

const reordering = {
  inputs: (c) => storePencil(c, ['a', 'b'], schurPencil(c, c.n)),
  check: checkEquivalent(['a', 'b']),
};

export default {
  'ggev ggevx': eigenvectors,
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
    choices,
    inputs: (c) => storePencil(c, ['h', 't'], [balancedMatrix(c, 1), randomTriangle(c, c.n)]),
    check: checkEquivalent(['h', 't']),
  },
  tgevc: { choices: columns, inputs: (c) => storePencil(c, ['s', 'p'], schurPencil(c, c.n)) },
  tgexc: { ...reordering, choices: moves },
  tgsen: { ...reordering, choices: { ijob: [0, 1, 2, 3, 4, 5] } },
  tgsna: {
    choices: columns,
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
