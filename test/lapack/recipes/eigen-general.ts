import { copyOf } from '../harness/call';
import {
  ensure,
  expectClose,
  load,
  Matrix,
  orderOf,
  randomMatrix,
  run,
  store,
  unitary,
} from '../harness/recipe';
import {
  activeBlock,
  balancedMatrix,
  columns,
  eigenvalues,
  expectEigenvectors,
  expectEquivalent,
  fresh,
  moves,
  schurForm,
} from '../harness/spectra';

const choices = activeBlock();

/** The order of the eigenvalues is not unique, nor is anything that follows from it. */
const unordered = (...others) => ({ varies: ['w', 'wr', 'wi', ...others] });

/** The eigenvalues of A add up to its trace, and their squares to that of A². */
function expectSpectrum(after, a) {
  const traceOf = (x) =>
    Matrix.of(1, x.rows, (_, i) => x.get(i, i)).times(Matrix.of(x.rows, 1, () => 1));
  const values = Matrix.diagonal(eigenvalues(after));
  expectClose(after, traceOf(values), traceOf(a), a.rows);
  expectClose(after, traceOf(values.times(values)), traceOf(a.times(a)), a.rows ** 2);
}

/** Past the order at which the QR iteration takes many shifts at once. */
const large = { n: 80 };

/** A random matrix from which balancing can split a row and a column, and which it has to scale. */
function unbalanced(c) {
  const isKept = (i, j) => i === j || (i !== 1 && j !== 2);
  return randomMatrix(c, c.n).map((value, i, j) =>
    isKept(i, j) ? value.map((x) => x * 2 ** (i - j)) : 0,
  );
}

const reduction = {
  choices,
  inputs: (c) => store(c, 'a', balancedMatrix(c)),
  check(after, before) {
    const h = load(after, 'a').where((i, j) => i <= j + 1);
    expectEquivalent(after, load(before, 'a'), load(run(after, 'orghr/unghr'), 'a'), h);
  },
};

/** For other jobs LAPACKE passes no integer workspace, to which the real routines still write. */
const hasIntegerWork = (c, job) => c.complex || job === 'V' || job === 'B';

function storeSchur(c) {
  store(c, 't', schurForm(c, c.n));
  if (c.compq === 'V') store(c, 'q', Matrix.identity(c.n));
}

/** Without Q, T must be what it is with Q. */
function checkReordered(after, before) {
  const q = Matrix.identity(after.n);
  const whole = after.q ? after : run(copyOf(before), after.family, { compq: 'V', q });
  expectEquivalent(after, load(before, 't'), load(whole, 'q'), load(after, 't'));
}

/** The eigenvalues' new order is unique, but not the signs of their vectors, nor a pair's basis. */
const anyBasis = { varies: ['t', 'q', 'sep'] };

/** SEP estimates 1 / ‖S⁻¹‖₁ for the map S X = T₁₁ X - X T₂₂, whose inverse is found here by columns. */
function checkSeparation(after) {
  const [t, m, n] = [load(after, 't'), after.m[0], after.n - after.m[0]];
  if (m * n === 0) return;
  const forms = {
    trana: 'N',
    tranb: 'N',
    isgn: -1,
    m,
    n,
    a: t.block(0, 0, m, m),
    b: t.block(m, m, n, n),
  };
  const sums = Array.from({ length: m * n }, (_, k) => {
    const c = Matrix.of(m, n, (i, j) => Number(i + j * m === k));
    const { re, im } = load(run(fresh(after), 'trsyl', { ...forms, c }), 'c');
    return re.reduce((sum, part, at) => sum + Math.hypot(part, im[at]), 0);
  });
  const ratio = after.sep[0] * Math.max(...sums);
  ensure(ratio > 0.99 && ratio < 10, `SEP is ${ratio} times the true one`);
}

const eigenvectors = {
  choices: columns,
  inputs(c) {
    storeSchur(c);
    if (c.howmny !== 'B') return;
    const q = unitary(c, c.n);
    for (const name of ['vl', 'vr'].filter((side) => c[side])) store(c, name, q);
  },
};

export default {
  'geev geevx': {
    large,
    check(after, before) {
      expectSpectrum(after, load(before, 'a'));
      expectEigenvectors(after, load(before, 'a'), eigenvalues(after));
    },
    builtin: unordered('a', 'vl', 'vr'),
  },
  'gees geesx': {
    large: [large, { n: 20, sort: 'S' }],
    lapacke: (c) => c.family === 'gees' || (c.n > 1 && hasIntegerWork(c, c.sense)),
    builtin: unordered('a', 'vs'),
    check(after, before) {
      expectSpectrum(after, load(before, 'a'));
      if (after.vs) expectEquivalent(after, load(before, 'a'), load(after, 'vs'), load(after, 'a'));
      if (after.sort === 'N') return;
      const isOrdered = eigenvalues(after).re.every((re, k) => re > 0 === k < after.sdim[0]);
      ensure(isOrdered, 'the selected eigenvalues are not the first');
    },
  },
  gebal: { rescaled: ['a', 'scale'], inputs: (c) => store(c, 'a', unbalanced(c)) },
  gebak: {
    choices,
    inputs(c) {
      const gebal = run(c, 'gebal', { a: unbalanced(c), job: 'B', ilo: undefined, ihi: undefined });
      [c.ilo, c.ihi] = [gebal.ilo[0], gebal.ihi[0]];
    },
  },
  gehrd: { ...reduction, large: { n: 140 } },
  gehd2: reduction,
  'orghr/unghr': { choices, large: { n: 140 }, inputs: (c) => run(c, 'gehrd') },
  'ormhr/unmhr': {
    choices: activeBlock(orderOf),
    large: { m: 70, n: 66 },
    inputs: (c) => run(c, 'gehrd', { n: orderOf(c) }),
  },
  hseqr: {
    choices,
    large,
    inputs(c) {
      store(c, 'h', balancedMatrix(c, 1));
      if (c.compz === 'V') store(c, 'z', Matrix.identity(c.n));
    },
    builtin: unordered('h', 'z'),
    check(after, before) {
      expectSpectrum(after, load(before, 'h'));
      if (after.job === 'E' || !after.z) return;
      expectEquivalent(after, load(before, 'h'), load(after, 'z'), load(after, 'h'));
    },
  },
  hsein: {
    choices: columns,
    inputs(c) {
      const { n, w, wr, wi } = c;
      run(fresh(c), 'hseqr', {
        job: 'E',
        compz: 'N',
        n,
        ilo: 1,
        ihi: n,
        h: load(c, 'h'),
        w,
        wr,
        wi,
      });
    },
  },

  trevc: eigenvectors,
  trevc3: {
    ...eigenvectors,
    large: { n: 40 },
    check(after, before) {
      const trevc = run({ ...before, m: undefined }, 'trevc');
      for (const name of ['vl', 'vr'].filter((side) => after[side])) {
        expectClose(after, load(after, name), load(trevc, name));
      }
    },
  },
  trexc: { choices: moves, inputs: storeSchur, check: checkReordered, builtin: anyBasis },
  trsen: {
    inputs: storeSchur,
    lapacke: (c) => hasIntegerWork(c, c.job),
    builtin: anyBasis,
    check(after, before) {
      checkReordered(after, before);
      const both = run(copyOf(before), 'trsen', { job: 'B' });
      expectClose(after, eigenvalues(after), eigenvalues(both));
      if (after.s) expectClose(after, after.s[0], both.s[0]);
      if (after.sep) checkSeparation(after);
    },
  },
  trsna: {
    choices: columns,
    inputs(c) {
      storeSchur(c);
      if (c.job !== 'V') run(c, 'trevc', { side: 'B', select: c.select?.slice(), m: undefined });
    },
  },
  'trsyl trsyl3': {
    large: { m: 130, n: 60 },
    choices: { isgn: [1, -1] },
    inputs(c) {
      store(c, 'a', schurForm(c, c.m).plus(Matrix.identity(c.m).scaled(8)));
      store(c, 'b', schurForm(c, c.n));
    },
    check(after, before) {
      const [a, b, x] = [
        load(before, 'a').op(after.trana),
        load(before, 'b').op(after.tranb),
        load(after, 'c'),
      ];
      const sum = a.times(x).plus(x.times(b).scaled(after.isgn));
      expectClose(after, sum, load(before, 'c').scaled(after.scale[0]));
    },
  },
};
