import {
  expectClose,
  expectOrthonormal,
  load,
  Matrix,
  orderOf,
  run,
  store,
  unitary,
} from '../harness/recipe';

const BLOCKED = { m: 140, n: 140 };
const BLOCK_SIZES = { mb: [1, 2, 3, 5], nb: [1, 2, 3] };

/** What a multiplier gives, or a generator forms, is what the family `blocked` does. */
function like(blocked, output) {
  return (after, before) => {
    const copies = Object.fromEntries(['a', 'c'].map((name) => [name, before[name]?.slice()]));
    expectClose(after, load(after, output), load(run(before, blocked, copies), output));
  };
}

/** Recipes for the unblocked factorization, and the generators and multipliers, of one kind. */
function kind(letters, unblocked, inColumns) {
  const factor = `ge${letters}f`;
  const shape = (c, order) => (inColumns ? { m: order, n: c.k } : { m: c.k, n: order });
  const generator = {
    inputs(c) {
      const factors = run(c, factor, { ...shape(c, inColumns ? c.m : c.n), a: null, lda: null });
      // QL and RQ keep their reflectors at the far end.
      const [rows, cols] = { ql: [0, c.k - c.n], rq: [c.k - c.m, 0] }[letters] ?? [0, 0];
      store(c, 'a', load(factors, 'a').block(rows, cols, c.m, c.n));
    },
  };
  const multiplier = { inputs: (c) => run(c, factor, shape(c, orderOf(c))) };
  const [generate, multiply] = ['g', 'm'].map(
    (verb) => (name) => `or${verb}${name}/un${verb}${name}`,
  );
  return {
    [factor]: { large: BLOCKED },
    [`ge${letters}2`]: { check: like(factor, 'a') },
    [generate(letters)]: { ...generator, large: { ...BLOCKED, k: 135 } },
    [generate(unblocked)]: { ...generator, check: like(generate(letters), 'a') },
    [multiply(letters)]: { ...multiplier, large: { m: 45, n: 42, k: 40 } },
    [multiply(unblocked)]: { ...multiplier, check: like(multiply(letters), 'c') },
  };
}

/** A = Q R and A = L Q keep Aᴴ A = Rᴴ R and A Aᴴ = L Lᴴ. */
function expectSameGram(call, a, triangle) {
  expectClose(call, triangle.adjoint().times(triangle), a.adjoint().times(a));
}
const upperOf = (matrix) => matrix.where((i, j) => i <= j);
const checkR = (after, before) =>
  expectSameGram(after, load(before, 'a'), upperOf(load(after, 'a')));
const checkL = (after, before) =>
  expectSameGram(after, load(before, 'a').adjoint(), upperOf(load(after, 'a').adjoint()));

/** The Q of an LQ factorization in compact form takes A to [L 0]. */
function checkCompactLq(after, before) {
  const { m, n } = after;
  const k = Math.min(m, n);
  const trans = after.complex ? 'C' : 'T';
  const given = { side: 'R', trans, k, mb: after.mb ?? m, v: after.a, ldv: after.lda };
  const product = run(after, 'gemlqt', { ...given, c: load(before, 'a') });
  expectClose(after, load(product, 'c'), upperOf(load(after, 'a').transpose()).transpose());
}

/** Likewise for a triangle beside a pentagon. */
function checkPentagonalLq(after, before) {
  const { m } = after;
  const trans = after.complex ? 'C' : 'T';
  const given = { side: 'R', trans, k: m, mb: after.mb ?? m, v: after.b, ldv: after.ldb };
  const product = run(after, 'tpmlqt', { ...given, a: load(before, 'a'), b: load(before, 'b') });
  expectClose(after, load(product, 'a'), load(after, 'a'));
  expectClose(after, load(product, 'b').norm(), 0, m * after.n);
}

/** Multiplying by Q, and then by its adjoint, restores the named arrays. */
function undoes(...names) {
  return (after, before) => {
    const adjoint = after.complex ? 'C' : 'T';
    const trans = after.trans === 'N' ? adjoint : 'N';
    const results = Object.fromEntries(names.map((name) => [name, load(after, name)]));
    const back = run(before, after.family, { trans, ...results });
    for (const name of names) expectClose(after, load(back, name), load(before, name));
  };
}

const rzMultiplier = {
  when: (c) => c.k + c.l === orderOf(c),
  inputs: (c) => run(c, 'tzrzf', { m: c.k, n: orderOf(c) }),
};

const tallGenerator = {
  choices: { ...BLOCK_SIZES, mb: (c) => c.n + 1 + c.random.below(3) },
  inputs: (c) => c.n > 0 && run(c, 'latsqr', { nb: Math.min(c.nb, c.n) }),
  check: (after) => expectOrthonormal(after, load(after, 'a')),
};

// LAPACKE's wrappers ask for their workspace with a T that the query overwrites.
const anyShape = {
  choices: { tsize: (c) => 5 + Math.max(c.m, c.n) * c.random.pick([1, 3, 40]) },
  lapacke: false,
  departs: ['tsize'],
};

/** The `large` matrix is long enough to be cut into panels. */
const anyShapeMultiplier = (factor, shapeOf, large?) => ({
  ...anyShape,
  large,
  inputs: (c) => run(c, factor, shapeOf(c)),
  check: undoes('c'),
});

export default {
  ...kind('qr', '2r', true),
  ...kind('lq', 'l2', false),
  ...kind('ql', '2l', true),
  ...kind('rq', 'r2', false),
  geqrfp: { large: BLOCKED },
  geqr2p: { check: like('geqrfp', 'a') },
  'geqp3 geqpf': {
    inputs: (c) => c.jpvt.forEach((_, j) => (c.jpvt[j] = Number(c.random.below(4) === 0))),
    large: BLOCKED,
  },
  'ggqrf ggrqf': {},
  tzrzf: { large: { m: 135, n: 140 } },
  'ormrz/unmrz': { ...rzMultiplier, large: { m: 45, n: 45, k: 40, l: 5 } },
  'ormr3/unmr3': { ...rzMultiplier, check: like('ormrz/unmrz', 'c') },

  'geqrt geqrt2 geqrt3': { choices: BLOCK_SIZES },
  'gelqt gelqt3': { choices: BLOCK_SIZES, check: checkCompactLq },
  gemqrt: {
    choices: BLOCK_SIZES,
    inputs: (c) => run(c, 'geqrt', { m: orderOf(c), n: c.k, a: c.v, lda: c.ldv }),
    // LAPACKE's workspace is too small.
    lapacke: false,
    check: undoes('c'),
  },
  gemlqt: {
    choices: BLOCK_SIZES,
    inputs: (c) => run(c, 'gelqt', { m: c.k, n: orderOf(c), a: c.v, lda: c.ldv }),
    check: undoes('c'),
  },
  'tpqrt tpqrt2': { choices: BLOCK_SIZES },
  'tplqt tplqt2': { choices: BLOCK_SIZES, check: checkPentagonalLq },
  tpmqrt: {
    departs: ['l'],
    choices: BLOCK_SIZES,
    inputs: (c) =>
      run(c, 'tpqrt', { m: orderOf(c), n: c.k, a: null, lda: null, b: c.v, ldb: c.ldv }),
    check: undoes('a', 'b'),
  },
  tpmlqt: {
    departs: ['l'],
    choices: BLOCK_SIZES,
    when: (c) => c.k === 0 || orderOf(c) > 0,
    inputs(c) {
      const factors = run(c, 'tplqt', {
        m: c.k,
        n: orderOf(c),
        a: null,
        lda: null,
        b: null,
        ldb: null,
      });
      store(c, 'v', load(factors, 'b'));
    },
    check: undoes('a', 'b'),
  },

  geqr: { ...anyShape, check: checkR },
  gelq: { ...anyShape, check: checkL },
  gemqr: anyShapeMultiplier('geqr', (c) => ({ m: orderOf(c), n: c.k }), {
    side: 'L',
    m: 9000,
    n: 2,
    k: 16,
    lda: 9000,
    ldc: 9000,
    tsize: 4000,
  }),
  gemlq: anyShapeMultiplier('gelq', (c) => ({ m: c.k, n: orderOf(c) })),
  latsqr: { choices: { nb: BLOCK_SIZES.nb }, check: checkR },
  laswlq: { choices: { mb: BLOCK_SIZES.nb }, check: checkL },
  'orgtsqr/ungtsqr orgtsqr_row/ungtsqr_row': tallGenerator,
  getsqrhrt: { check: checkR },
  'orhr_col/unhr_col': {
    departs: ['ldt', 'nb'],
    when: (c) => c.nb <= Math.max(1, c.n),
    inputs: (c) => store(c, 'a', unitary(c, c.m)),
    check(after, before) {
      const given = { side: 'L', trans: 'N', k: after.n, v: after.a, ldv: after.lda };
      const signs = Matrix.diagonal(load(after, 'd'), after.m, after.n);
      expectClose(
        after,
        load(run(after, 'gemqrt', { ...given, c: signs }), 'c'),
        load(before, 'a'),
      );
    },
  },
};
