import { copyOf } from '../harness/call';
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

function checkEigenvectors(after, before) {
  const [a, b] = [load(before, 'a'), load(before, 'b')];
  expectEigenvectors(after, a, eigenvalues(after), b, load(after, 'beta'));
}

/**
 * Little of our results need match Netlib's. So what a job gives must be what the fullest job does,
 * and that is held to its equations.
 */
function asInFullestJob(fullest, check, ...others) {
  const values = ['alpha', 'alphar', 'alphai', 'beta'];
  return {
    varies: [...values, ...others],
    check(after, before) {
      const whole = run(copyOf(before), after.family, fullest(before));
      check(whole, before);
      const isGiven = (name) => after[name] && (after.job !== 'E' || values.includes(name));
      for (const name of [...values, ...others].filter(isGiven))
        expectClose(after, load(after, name), load(whole, name));
    },
  };
}

const wanting = (...names) =>
  Object.fromEntries(
    names.flatMap((name) => [
      [`job${name}`, 'V'],
      [name, undefined],
      [`ld${name}`, undefined],
    ]),
  );

const bases = ({ n }) => ({ q: Matrix.identity(n), z: Matrix.identity(n) });

/** Each α / β makes its own diagonal block singular. */
function checkSchurForm(names, sides) {
  return (after, before) => {
    checkEquivalent(names, sides)(after, before);
    const [s, t] = names.map((name) => load(after, name));
    const [alpha, beta] = [eigenvalues(after), load(after, 'beta')];
    for (let k = 0, order; k < after.n; k += order) {
      order = after.alphai?.[k] ? 2 : 1;
      const [x, y] = [s.scaled(beta.get(k, 0)), t.scaled(alpha.get(k, 0))].map((whole) =>
        whole.block(k, k, order, order),
      );
      const entry = (i, j) => x.minus(y).block(i, j, 1, 1);
      if (order === 1) expectClose(after, x, y);
      else expectClose(after, entry(0, 0).times(entry(1, 1)), entry(0, 1).times(entry(1, 0)));
    }
  };
}

const eigenvectors = {
  rescaled: ['vl', 'vr'],
  large: { n: 40 },
  check: checkEigenvectors,
  builtin: asInFullestJob(() => wanting('vl', 'vr'), checkEigenvectors, 'vl', 'vr'),
};

/** Without a choice of vectors, they are all there, in order. */
function checkVectorsOfForm(after, before) {
  const [s, p] = [load(before, 's'), load(before, 'p')];
  const sides = { vl: undefined, vr: undefined, ldvl: undefined, ldvr: undefined, m: undefined };
  const all = run(copyOf(before), 'tgevc', { side: 'B', howmny: 'A', ...sides });
  const form = run(fresh(after), 'hgeqz', {
    job: 'E',
    compq: 'N',
    compz: 'N',
    n: s.rows,
    ilo: 1,
    ihi: s.rows,
    h: s,
    t: p,
  });
  expectEigenvectors(all, s, eigenvalues(form), p, load(form, 'beta'));
  const partnerOf = (j) => j + Math.sign(form.alphai?.[j] ?? 0);
  const isWanted = (j) => after.howmny !== 'S' || before.select[j] || before.select[partnerOf(j)];
  const wanted = [...Array(s.rows).keys()].filter(isWanted);
  for (const name of ['vl', 'vr'].filter((side) => after[side] && after.howmny !== 'B')) {
    const whole = load(all, name);
    expectClose(
      after,
      load(after, name),
      Matrix.of(s.rows, wanted.length, (i, j) => whole.get(i, wanted[j])),
    );
  }
}

// The basis of a 2 × 2 block is not unique.
const rescaled = ['a', 'b', 'h', 't', 'q', 'z', 'vsl', 'vsr'];

function checkSorted(after, before) {
  checkSchurForm(['a', 'b'], ['vsl', 'vsr'])(after, before);
  const isOrdered = eigenvalues(after).re.every((re, k) => re > 0 === k < after.sdim[0]);
  ensure(after.sort === 'N' || isOrdered, 'the selected eigenvalues are not the first');
}

const schur = {
  large: { n: 40 },
  rescaled,
  check: checkEquivalent(['a', 'b'], ['vsl', 'vsr']),
  builtin: asInFullestJob(() => wanting('vsl', 'vsr'), checkSorted, 'a', 'b', 'vsl', 'vsr'),
};

const withBases = (c) => ({ wantq: true, wantz: true, ...bases(c) });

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
    builtin: asInFullestJob(
      (c) => ({ job: 'S', compq: 'V', compz: 'V', ...bases(c) }),
      checkSchurForm(['h', 't']),
      ...'htqz',
    ),
  },
  tgevc: {
    choices: { ...columns, s: [], p: [] },
    inputs: (c) => storePencil(c, ['s', 'p'], schurPencil(c, c.n)),
    // A complex vector is unique only up to its phase.
    builtin: {
      lapacke: (c) =>
        c.complex || c.n < 2 || !load(c, 's').re.some((x, k) => x && k % (c.n + 1) === 1),
      check: checkVectorsOfForm,
    },
  },
  // LAPACKE takes the complex routines' ilst by value.
  tgexc: {
    ...reordering,
    choices: moves,
    lapacke: (c) => !c.complex,
    builtin: asInFullestJob(withBases, checkEquivalent(['a', 'b']), ...'abqz'),
  },
  tgsen: {
    ...reordering,
    choices: { ijob: [0, 1, 2, 3, 4, 5] },
    // LAPACKE passes too little workspace, or none.
    lapacke: false,
    builtin: {
      choices: { ijob: [0] },
      ...asInFullestJob(withBases, checkSchurForm(['a', 'b']), ...'abqz'),
    },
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
