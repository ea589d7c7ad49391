// Indefinite systems, matrix equations and matrix functions, as in solvers.ts. A problem may have no
// answer, so an error that says so counts for nothing here: test/linalg tries when those are thrown.
import * as linalg from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { routineFor } from '#lib/lapack/routine';
import { Matrix, randomMatrix } from '../lapack/harness/recipe';
import { byRows, gap, orthogonality, relative, roomForEigenvalues, twice } from './solvers';

const QUIET = { illConditioned: 'ignore' };

function lone(b, a, exponent = b.exponent) {
  const { data, shape, stride, complex } = twice(
    b,
    a,
    exponent === b.exponent ? undefined : exponent,
  );
  return { data, shape: shape.slice(1), stride: stride.slice(1), complex };
}

const read = (b, x, exponent = 0) => byRows(b, { ...x, shape: [1, ...x.shape] }, exponent);

const unlessRefused = (measure) => (b, a) => {
  try {
    return measure(b, a);
  } catch (error) {
    const hasNoAnswer = ['LinalgError', 'SingularMatrixError', 'NonFiniteError'].includes(
      error.name,
    );
    if (hasNoAnswer) return {};
    throw error;
  }
};

/** The size of a sum that should vanish, beside the sizes of its terms' factors. */
function imbalance(...terms) {
  const sum = terms
    .map((factors) => factors.reduce((x, y) => x.times(y)))
    .reduce((x, y) => x.plus(y));
  const size = terms.reduce(
    (all, factors) => all + factors.reduce((own, x) => own * x.norm(), 1),
    0,
  );
  return size < Infinity && size > 0 ? sum.norm() / size : 0;
}

const minus = (x) => x.scaled(-1);

export const ldl = unlessRefused((b, a) => {
  const factors = linalg.ldl(lone(b, a), { triangle: 'lower' });
  const { permutation: p } = factors;
  const [l, d] = [read(b, factors.l), read(b, factors.d, b.exponent)];
  // A subnormal pivot has lost digits, which a large L magnifies.
  const noise = b.c.noise * l.norm() ** 2;
  const error = gap(
    l.times(d).times(l.adjoint()),
    a.map((_, i, j) => a.get(p[i], p[j])),
  );
  return { residual: noise < Infinity ? relative(Math.max(0, error - noise), a) : 0 };
});

export function sysv(b, a) {
  const n = a.rows;
  const rhs = b.rounded(a.times(randomMatrix(b.c, n, 2)).scaled(1 / n));
  const { name } = routineFor(b.c.complex ? 'hesv' : 'sysv', b.c.precision);
  const x = b.store(rhs);
  const system = [n, 2, b.store(a), n, new Int32Array(n), x, n];
  if (lapack[`${name}_ec`](b.c.random.pick(['U', 'L']), ...system, [1, 0]) !== 0) return {};
  return { residual: imbalance([a, b.load(x, n, 2)], [minus(rhs)]) };
}

/** Both forms are A's own, so the equation is often singular, and its solution must be shrunk. */
export function trsyl(b, a) {
  const n = a.rows;
  const t = b.store(a);
  b.call('gees', 'N', 'N', null, n, t, n, new Int32Array(1), ...roomForEigenvalues(b, n), null, 1);
  const [trana, tranb, sign] = [
    ['N', 'C'],
    ['N', 'C'],
    [1, -1],
  ].map((all) => b.c.random.pick(all));
  const c = b.rounded(randomMatrix(b.c, n).scaled(a.norm() / n));
  const [x, scale] = [b.store(c), b.array(1, 1)];
  const { name } = routineFor('trsyl', b.c.precision);
  const info = lapack[`${name}_ec`](trana, tranb, sign, n, n, t, n, t, n, x, n, scale, [1, 0]);
  if (info !== 0 && info !== 1) throw new Error(`${name} gave INFO ${info}`);
  if (!x.every(Number.isFinite)) throw new Error('the solution has overflowed');
  const largest = x.reduce((most, part) => Math.max(most, Math.abs(part)), 2 ** -100);
  const exponent = Math.floor(Math.log2(largest));
  const [form, y] = [b.load(t, n, n, { exponent: b.exponent }), b.load(x, n, n, { exponent })];
  const right = c.scaled(-scale[0]).scaled(2 ** -exponent);
  return { residual: imbalance([form.op(trana), y], [y, form.op(tranb).scaled(sign)], [right]) };
}

export const solveSylvester = unlessRefused((b, a) => {
  const other = b.rounded(randomMatrix(b.c, 3).scaled(a.norm() / 4));
  const c = b.rounded(randomMatrix(b.c, a.rows, 3).scaled(a.norm() / a.rows));
  const x = read(b, linalg.solveSylvester(lone(b, a), lone(b, other), lone(b, c), QUIET));
  return { residual: imbalance([a, x], [x, other], [minus(c)]) };
});

export const solveLyapunov = unlessRefused((b, a) => {
  const q = b.rounded(randomMatrix(b.c, a.rows).scaled(a.norm() / a.rows));
  const x = read(b, linalg.solveLyapunov(lone(b, a), lone(b, q), QUIET));
  const residual = imbalance([a, x], [x, a.adjoint()], [q]);
  if (b.exponent !== 0) return { residual };
  const y = read(b, linalg.solveLyapunov(lone(b, a), lone(b, q), { ...QUIET, discrete: true }));
  return { residual, 'discrete residual': imbalance([a, y, a.adjoint()], [minus(y)], [q]) };
});

/** With as many inputs as states and with weights that are the identity, there is always a solution. */
export function solveRiccati(b, a) {
  const identity = Matrix.identity(a.rows);
  const weight = b.rounded(identity.scaled(2 ** Math.floor(Math.log2(a.norm() / a.rows || 1))));
  if (weight.norm() === 0) return {};
  const given = [a, weight, weight, weight].map((each) => lone(b, each));
  const x = read(b, linalg.solveRiccati(...given, QUIET));
  return { residual: imbalance([a.adjoint(), x], [x, a], [minus(x), weight, x], [weight]) };
}

export const sqrtm = unlessRefused((b, a) => {
  const half = Math.floor(b.exponent / 2);
  const x = read(b, linalg.sqrtm(lone(b, a), { ...QUIET, complex: true }), half);
  // Each eigenvalue that counts as 0 may be n ε ‖A‖, and the measure adds them up.
  const error = imbalance([x, x], [a.scaled(-(2 ** (b.exponent - 2 * half)))]);
  return { residual: error / Math.sqrt(a.rows) };
});

/**
 * Where an eigenvalue is lost in rounding, it warns, and need only come back. The method's error
 * bound has the factor ‖√A‖² / ‖A‖, which is below n for a matrix that is near to normal.
 */
export const logm = unlessRefused((b, a) => {
  const { onReport, reports } = linalg.createCollector();
  const context = linalg.createContext({ onReport });
  const x = read(b, linalg.logm(lone(b, a), { context, complex: true }));
  if (reports.length > 0) return {};
  const root = linalg.sqrtm(lone(b, a), { ...QUIET, complex: true });
  const growth = read(b, root, b.exponent / 2).norm() ** 2 / a.norm();
  return { residual: imbalance([a, x], [minus(x), a]) / Math.max(1, growth / a.rows) };
});

export function polar(b, a) {
  const result = linalg.polar(lone(b, a));
  const [u, p] = [read(b, result.u), read(b, result.p, b.exponent)];
  return { residual: relative(gap(u.times(p), a), a), orthogonality: orthogonality(u) };
}
