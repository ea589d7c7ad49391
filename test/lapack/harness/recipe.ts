// How to write a recipe
//
// A file in ../recipes exports an object. Each key lists families (names without the precision
// letter, or whole names such as dsgesv) and each value says how to test them. `{}` is often enough:
// the harness then tries every combination of letters with small legal sizes, floats at random,
// integer arrays 1, 2, 3…, and compares the results with LAPACKE's.
//
//   export default {
//     'geqrf gelqf': { large: { m: 140, n: 135 } },
//     potrs: {
//       inputs(c) {
//         store(c, 'a', positiveDefinite(c, c.n));
//         run(c, 'potrf');
//       },
//     },
//   };
//
// `c` is a call: the arguments by name (c.n, c.uplo, and c.a, a typed array or null), and c.family,
// c.complex, c.eps and c.random. A recipe may have:
//
//   choices   values to draw from, by argument: a list, a string of letters, or a function of the
//             earlier arguments, as in { kl: [0, 1, 3], norm: '1I', ihi: (c) => c.n }.
//             For an array, [] keeps its `legal` from looking at entries until `inputs` has run
//   when      (c) => whether to keep the options and sizes drawn; illegal ones never are
//   large     sizes (and options) past the blocking thresholds, or a list of such
//   inputs    (c) => fills the arrays, and may set scalars such as c.anorm
//   check     (after, before) => throws unless the mathematics holds. Needed where LAPACKE lacks
//             the routine. `after.returned` is a function's value. Not called for empty problems
//   varies    outputs that are not unique, and so are left to `check`
//   sensitive outputs that magnify rounding errors. They are left to `check`, but for a comparison
//             to ten digits in double precision
//   phases    outputs that are unique only up to the signs or phases of their vectors
//   lapacke   false where LAPACKE's wrapper is wrong or takes other arguments, or (c) => whether
//             it can be trusted with this call
//   rescaled  outputs that may come out otherwise, and as good, when the problem is scaled
//   mayFail   true if valid input may give a positive INFO
//   departs   arguments that we reject where the vendor does not, or under another position
//   builtin   what replaces any of these on the built-in back end. Its results are compared with
//             Netlib's, so more of them vary
//
// To try some: npx tsx test/lapack/harness/cli.ts 'ge(qr|lq)f' [builtin netlib openblas…] [--notes]
// The pattern must match a whole routine name, family or recipe file's name. --notes also lists
// where only the backstop saved an exception, which is how a `reads` that is too large shows.
// --seeds 1,2,3 draws other cases, and --effort 2 more of them. --suites scales,structures runs only
// those of the suites in worker.ts.
import { Storage } from '#lib/catalog/regions';
import { routineNamed } from '#lib/lapack/routine';
import {
  argumentNamed,
  arraysOf,
  createCall,
  describeCall,
  fit,
  forEachElement,
  invoke,
  regionsOf,
} from './call';
import { allocate, drawSettings } from './cases';
import { Matrix } from './matrix';

export { Matrix };

/** Where a region starts in the matrix that it belongs to. */
const originOf = ({ storage, row, col }) => (storage === Storage.Full ? [row, col] : [0, 0]);

/**
 * An argument as a dense matrix (a vector as a column, a strided one as a row): what the routine
 * reads of it or, after the call, what it defines. Other entries are 0, a unit diagonal included;
 * symmetric storage is mirrored.
 */
export function load(call, name) {
  const argument = argumentNamed(call, name);
  const done = call.info !== undefined && argument.intent !== 'in';
  const regions = regionsOf(call, argument, done ? 'defines' : 'reads');
  const matrix = new Matrix(
    Math.max(0, ...regions.map((region) => originOf(region)[0] + region.rows)),
    Math.max(0, ...regions.map((region) => originOf(region)[1] + region.cols)),
  );
  const sign = call.routine.signature.hermitian ? -1 : 1;
  forEachElement(call, argument, regions, (index, parts, i, j, region) => {
    const [re, im] = [call[name][index], parts === 2 ? call[name][index + 1] : 0];
    const [row, col] = originOf(region);
    if (region.symmetric) matrix.set(row + j, col + i, [re, sign * im]);
    matrix.set(row + i, col + j, [re, im]);
  });
  return matrix;
}

/** Sets what the routine reads of an argument from a dense matrix, whatever the storage scheme. */
export function store(call, name, matrix) {
  const argument = argumentNamed(call, name);
  forEachElement(
    call,
    argument,
    regionsOf(call, argument, 'reads'),
    (index, parts, i, j, region) => {
      const [row, col] = originOf(region);
      call[name].set(matrix.get(row + i, col + j).slice(0, parts), index);
    },
  );
}

/**
 * Calls another family (`'getrf'`, or `'orgqr/ungqr'` for real and complex) in the same precision,
 * on the arguments of `call` that have the same names, except as `given`: `{ a: c.af, lda: c.ldaf }`.
 * Those still missing or given as undefined are made up. A Matrix given for an array is stored in a
 * new one. Returns the finished call, whose INFO must be 0.
 */
export function run(call, family, given = {}) {
  const [real, complex = real] = family.split('/');
  const routine = routineNamed(call.routine.precision + (call.complex ? complex : real));
  const inner = createCall(routine, call.random);
  const dense = Object.keys(given).filter((name) => given[name] instanceof Matrix);
  for (const { name } of routine.passed) {
    inner[name] = (name in given ? given[name] : call[name]) ?? undefined;
  }
  for (const name of dense) {
    inner[name] = undefined;
    const ld = routine.passed[argumentNamed(inner, name).ld];
    if (ld && !(ld.name in given)) inner[ld.name] = undefined;
  }
  allocate(drawSettings(inner));
  for (const name of dense) store(inner, name, given[name]);
  // The callee may need more of a shared array than the caller has.
  const shared = arraysOf(inner).map((argument) => [inner[argument.name], fit(inner, argument)]);
  invoke(inner);
  for (const [own, used] of shared) if (own && used) own.set(used.subarray(0, own.length));
  if (inner.info === 0) return inner;
  throw new Error(`${describeCall(inner)} gave INFO ${inner.info}`);
}

/** The order of a Q that multiplies an m by n matrix from the call's side. */
export const orderOf = (c) => (c.side === 'L' ? c.m : c.n);

/** Entries uniform in (-1, 1), complex if the call is. */
export function randomMatrix({ complex, random }, rows, cols = rows) {
  return Matrix.of(rows, cols, () => [random.signed(), complex ? random.signed() : 0]);
}

/** Diagonally dominant, so that any band or triangle of it is well conditioned too. */
export function wellConditioned(call, rows, cols = rows) {
  const shift = Matrix.identity(rows, cols).scaled(2 * Math.max(rows, cols));
  return randomMatrix(call, rows, cols).plus(shift);
}

/** Hermitian and diagonally dominant, so that any band of it is positive definite too. */
export function positiveDefinite(call, n) {
  const half = wellConditioned(call, n).scaled(0.5);
  return half.plus(half.adjoint());
}

/** A random orthogonal or unitary matrix: a product of reflections. */
export function unitary(call, n) {
  let q = Matrix.identity(n);
  for (let k = 0; k < Math.min(n, 10); k++) {
    const v = randomMatrix(call, n, 1);
    q = q.minus(q.times(v).times(v.adjoint().scaled(2 / v.norm() ** 2)));
  }
  return q;
}

export function ensure(condition, message) {
  if (!condition) throw new Error(message);
}

/** In units of n ε. */
const BOUND = 8;

/** Throws unless two matrices, or numbers, agree to `slack` times a rounding error of their size. */
export function expectClose(call, actual, expected, slack = 1) {
  const [x, y] = [actual, expected].map((m) =>
    m instanceof Matrix ? m : Matrix.of(1, 1, () => m),
  );
  const error = x.minus(y).norm();
  const order = Math.max(2, x.rows, x.cols);
  const bound = BOUND * slack * order * call.eps * Math.max(1, y.norm());
  ensure(
    error <= bound,
    `off by ${error.toPrecision(3)}, where ${bound.toPrecision(3)} is allowed`,
  );
}

/** Throws unless the columns, or the rows if there are fewer, are orthonormal. */
export function expectOrthonormal(call, q, slack = 1) {
  const product = q.rows < q.cols ? q.times(q.adjoint()) : q.adjoint().times(q);
  expectClose(call, product, Matrix.identity(product.rows), slack);
}
