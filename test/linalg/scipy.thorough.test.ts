// Our answers beside SciPy's, on problems that are well conditioned and have only one.
import * as ec from 'blas-ec';
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { INSTALL_CONDA, PYTHON } from '../support/conda';
import { describeIf } from '../support/requirements';
import { expectNumbers, random, scaled, TYPES, wellConditioned } from './support';

// prettier-ignore
const CALLS = {
  'sqrtm(s)': ({ s }) => ec.sqrtm(s),
  'logm(s)': ({ s }) => ec.logm(s),
  'sqrtm(a)': ({ a }) => ec.sqrtm(a, { complex: true }),
  'logm(a)': ({ a }) => ec.logm(a, { complex: true }),
  'numpy.linalg.matrix_power(s, -3)': ({ s }) => ec.matrixPower(s, -3),
  'polar(b)[0]': ({ b }) => ec.polar(b).u,
  'polar(b.T)[1]': ({ b }) => ec.polar(ec.transpose(b)).p,
  'solve_sylvester(s, r, b)': ({ s, r, b }) => ec.solveSylvester(s, r, b),
  'solve_continuous_lyapunov(s, -q)': ({ s, q }) => ec.solveLyapunov(s, q),
  'solve_discrete_lyapunov(a, q)': ({ a, q }) => ec.solveLyapunov(a, q, { discrete: true }),
  'solve_continuous_are(a, s, q, q)': ({ a, s, q }) => ec.solveRiccati(a, s, q, q),
  'solve_continuous_are(-s, b, q, r)': ({ s, b, q, r }) => ec.solveRiccati(ec.scale(s, -1), b, q, r),
  'solve_discrete_are(a, b, q, r)': ({ a, b, q, r }) => ec.solveRiccati(a, b, q, r, { discrete: true }),
  'numpy.kron(b, r)': ({ b, r }) => ec.kron(b, r),
  'svdvals(b)[:2]': ({ b }) => ec.svd(b, { count: 2 }).s,
  'eigvalsh(q, subset_by_index=(1, 3))': ({ q }) => ec.eigh(q, { indices: [1, 3] }).values,
  "schur(a, sort='lhp')[2]": ({ a }) => ec.schur(a, { sort: 'left' }).count,
  'ldl(a + a.conj().T)[1]': ({ a }) => ec.ldl(ec.add(a, ec.transpose(a, { conjugate: true }))).d,
  'numpy.sort(abs(eigvals(a, s)))': ({ a, s }) => ec.toRows(ec.eig(a, { b: s }).values).map(({ re, im }) => Math.hypot(re, im)).sort((x, y) => x - y),
};

const PROGRAM = `import json, sys, numpy
from scipy.linalg import *
operands, calls = json.load(sys.stdin)
given = {name: numpy.array(parts).view(complex if is_complex else float).reshape(shape)
         for name, (parts, shape, is_complex) in operands.items()}
results = [numpy.array(eval(call, globals(), given), complex).ravel().view(float) for call in calls]
print(json.dumps([result.tolist() for result in results]))`;

const partsOf = (result) =>
  [result.data ? ec.toRows(result) : result].flat(2).flatMap((x) => [x.re ?? x, x.im ?? 0]);

describeIf(PYTHON, 'SciPy', INSTALL_CONDA, () => {
  it.each([TYPES[1], TYPES[3]].flatMap((type) => [6, 113].map((n) => ({ type, n }))))(
    'agrees at order $n in $type.name',
    ({ type, n }) => {
      const a = scaled(type, random(type, n, n), 0.8 / Math.sqrt(n));
      const [q, r] = [n, 4].map((order) => wellConditioned(type, order, true));
      const given = { a, s: ec.add(a, ec.scale(q, 1 / n)), b: random(type, n, 4), q, r };
      const operands = Object.entries(given).map(([name, { data, shape }]) => [
        name,
        [[...data], shape, type.complex],
      ]);
      const input = JSON.stringify([Object.fromEntries(operands), Object.keys(CALLS)]);
      const expected = JSON.parse(
        `${execFileSync(PYTHON, ['-c', PROGRAM], { input, maxBuffer: 2 ** 26 })}`,
      );
      for (const [k, [title, call]] of Object.entries(CALLS).entries()) {
        expect(() => expectNumbers(partsOf(call(given)), expected[k], 1e-8), title).not.toThrow();
      }
    },
  );
});
