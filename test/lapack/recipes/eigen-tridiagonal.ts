import { copyOf } from '../harness/call';
import {
  expectClose,
  expectOrthonormal,
  load,
  Matrix,
  run,
  store,
  unitary,
} from '../harness/recipe';
import { expectEquivalent, has, loadAny, ranges, tridiagonal } from '../harness/spectra';

const large = { n: 70 };
const orderOf = (c) => (c.side === 'R' || !has(c, 'm') ? c.n : c.m);

/** Each reflector is made of what the earlier ones left, so the last can be far from another run's. */
const sensitive = ['a', 'ap', 'd', 'e', 'tau'];

function checkReduction(family) {
  return (after, before) => {
    const q = loadAny(run(after, family), 'q', 'a');
    expectEquivalent(after, loadAny(before, 'a', 'ap'), q, tridiagonal(after));
  };
}

const reflectorsFrom = (family) => (c) => run(c, family, { n: orderOf(c) });

function checkVectors(after, before) {
  if (!after.z) return;
  const z = load(after, 'z');
  const y = after.compz === 'V' ? load(before, 'z').adjoint().times(z) : z;
  const w = has(after, 'w')
    ? load(after.family === 'stein' ? before : after, 'w')
    : load(after, 'd');
  expectOrthonormal(after, z, 10);
  expectClose(after, tridiagonal(before).times(y), y.times(Matrix.diagonal(w)), 3);
}

function storeBasis(c) {
  if (c.compz === 'V') store(c, 'z', unitary(c, c.n));
}

const solver = { choices: ranges, large, varies: ['z'], check: checkVectors };

/** The real routine of the same width, for the steps that have no complex form. */
const asReal = (c) => ({
  ...c,
  complex: false,
  routine: { precision: c.eps > 1e-10 ? 's' : 'd' },
});

/** At order 2, Netlib's stemr ranks the eigenvalues by their magnitudes. */
const notPickedFromTwo = (c) => c.n !== 2;

export default {
  'sytrd/hetrd': { large, sensitive, check: checkReduction('orgtr/ungtr') },
  'sytd2/hetd2': { check: checkReduction('orgtr/ungtr') },
  'sptrd/hptrd': { sensitive, check: checkReduction('opgtr/upgtr') },
  'sbtrd/hbtrd': {
    choices: { kd: [0, 1, 2, 4] },
    large: { n: 40, kd: 12 },
    check(after, before) {
      if (after.vect !== 'V') return;
      expectEquivalent(after, load(before, 'ab'), load(after, 'q'), tridiagonal(after));
    },
  },
  'orgtr/ungtr': { large: { n: 140 }, inputs: reflectorsFrom('sytrd/hetrd') },
  'ormtr/unmtr': { large: { m: 70, n: 66 }, inputs: reflectorsFrom('sytrd/hetrd') },
  'opgtr/upgtr opmtr/upmtr': { inputs: reflectorsFrom('sptrd/hptrd') },

  'stev stevd stevx': solver,
  stevr: {
    ...solver,
    varies: ['z', 'isuppz'],
    check(after, before) {
      checkVectors(after, before);
      if (!after.z || after.range !== 'A' || after.n === 1) return;
      const isOutside = (i, j) => i + 1 < after.isuppz[2 * j] || i + 1 > after.isuppz[2 * j + 1];
      expectClose(after, load(after, 'z').where(isOutside).norm(), 0);
    },
  },
  sterf: { large },
  steqr: { ...solver, inputs: storeBasis },
  stedc: { ...solver, inputs: storeBasis, lapacke: (c) => c.n > 1 },
  pteqr: {
    ...solver,
    inputs(c) {
      c.d.set(c.d.map((x) => x + 3));
      storeBasis(c);
    },
    // LAPACKE passes too little workspace for the eigenvalues alone.
    lapacke: (c) => c.compz !== 'N',
    check(after, before) {
      checkVectors(after, before);
      const { d } = run(asReal(copyOf(before)), 'sterf');
      expectClose(
        after,
        load(after, 'd'),
        Matrix.of(after.n, 1, (i) => d.at(-1 - i)),
      );
    },
  },
  stemr: {
    ...solver,
    lapacke: notPickedFromTwo,
    choices: { ...ranges, nzc: (c) => c.n },
    departs: ['nzc'],
  },
  // It passes its arguments on unchecked, so the vendor gives stemr's positions.
  stegr: { ...solver, lapacke: notPickedFromTwo, departs: ['ldz'] },
  stebz: { choices: ranges, large },
  stein: {
    ...solver,
    large: { n: 70, m: 9 },
    // Rounded to subnormals, W no longer holds the eigenvalues of D and E.
    rescaled: ['info'],
    inputs(c) {
      if (c.n > 3) c.e[1] = 0;
      if (c.m === 0) return;
      run(asReal(c), 'stebz', { range: 'I', order: 'B', il: 1, iu: c.m, abstol: 0, m: undefined });
    },
  },
  disna: {
    inputs(c) {
      c.d.set(c.d.map(Math.abs).sort());
      if (c.random.below(2)) c.d.reverse();
    },
  },
};
