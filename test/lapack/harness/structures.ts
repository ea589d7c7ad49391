// Ties, exact zeros, rank one, split blocks and grading over the whole range. Every routine must
// return; those that take any matrix must be right, or say that they are not.
import { getBackend } from 'blas-ec';
import { arraysOf, copyOf, forEachElement, isFloat, regionsOf } from './call';
import { largeCases, typicalCases } from './cases';
import { even, isSingle, rangeOf, scaled, sizesOf } from './powers';
import { ensure } from './recipe';
import { has } from './spectra';
import { survive } from './sweep';

/** The families whose recipes check their mathematics on whatever matrix they are given. */
const TAKES_ANY_MATRIX =
  /^([sh].[eg]v[dxr]?(_2stage)?|ste(v.?|qr|rf|dc|mr|gr|bz)|ges(vd[xq]?|dd|vj)|gejsv|bds(qr|dc|vdx)|ge(ev|es)x?|[sh].trd|gebrd|ge(qr|lq))$/;

/** A vendor's routines that an underflow can make inaccurate, on entries that span the whole range. */
const MAY_UNDERFLOW = /^([sh][pb].*|.*_2stage|gejsv|gesvj)$/;
const WIDEST = /^(graded (down|up|at random)|scattered sizes)$/;

// Their eigenvalues are all ±√2.
const TIED_BLOCKS = [
  [-1, 1, 1],
  [1, 1, -1],
  [1, -1, -1],
];

/** Each makes, for a matrix of order n, the function that gives entry (i, j). */
function patternsOf(call, n) {
  const { random } = call;
  const [top, , bottom] = rangeOf(call);
  const list = (entry) => Array.from({ length: n + 1 }, (_, k) => entry(k));
  const small = () => random.pick([-1, 0, 0, 1, 1, 2]);
  const graded = (exponents) => (i, j) =>
    random.signed() * 2 ** ((exponents[i] + exponents[j]) / 2);
  const falling = () => list((k) => top - ((top - bottom) * k) / Math.max(1, n - 1));
  return {
    zeros: () => () => 0,
    identity: () => (i, j) => Number(i === j),
    'one entry':
      (k = random.below(n)) =>
      (i, j) =>
        Number(i + j === k + Math.min(k + 1, n - 1) && Math.abs(i - j) <= 1),
    'small integers': () => small,
    'rank one':
      (u = list(small)) =>
      (i, j) =>
        u[i] * u[j],
    'tied blocks':
      (blocks = list(() => random.pick(TIED_BLOCKS))) =>
      (i, j) =>
        i >> 1 === j >> 1 ? blocks[i >> 1][(i & 1) + (j & 1)] : 0,
    'split blocks':
      (k = random.below(n)) =>
      (i, j) =>
        i < k === j < k ? small() : 0,
    'nearly split': () => (i, j) => (i === j ? small() : call.eps ** random.pick([0.5, 1, 2, 4])),
    'graded mildly': () => graded(list(() => random.below(top / 5))),
    'graded down': () => graded(falling()),
    'graded up': () => graded([...falling().slice(0, n).reverse(), 0]),
    'graded at random': () => graded(list(() => bottom + random.below(top - bottom))),
    'one huge diagonal entry': (k = random.below(n)) => graded(list((i) => (i === k ? top : 0))),
    'scattered sizes': () => () => small() * 2 ** (bottom + random.below(top - bottom)),
  };
}

/** A vector stands for the diagonal that its name says. */
function fill(call, argument, entry) {
  const offset = /^(e|dl|du)/.test(argument.name) ? 1 : 0;
  forEachElement(
    call,
    argument,
    regionsOf(call, argument, 'reads'),
    (index, parts, i, j, region) => {
      const value = region.cols === 1 && argument.rank === 1 ? entry(i, i + offset) : entry(i, j);
      const isImaginary = parts === 2 && i !== j && call.random.below(2) === 0;
      call[argument.name].fill(0, index, index + parts)[index + Number(isImaginary)] = value;
    },
  );
}

const inputsOf = (call) =>
  arraysOf(call).filter(
    (argument) => isFloat(argument) && regionsOf(call, argument, 'reads').length > 0,
  );

/** The arrays of the one matrix that a routine decomposes. */
const matrixOf = (call) => inputsOf(call).filter(({ name }) => /^(a[pb]?|d|e)$/.test(name));

const countOf = (call) => (has(call, 'ns') ? call.ns : call.m)[0];
const spectrumOf = (call) =>
  [...(call.w ?? call.s).subarray(0, countOf(call))].sort((x, y) => x - y);

/** A selection holds what the whole spectrum has there, give or take rounding at an interval's ends. */
function expectSelection(after, before) {
  const whole = { ...copyOf(before), range: 'A', jobz: 'N', jobu: 'N', jobvt: 'N' };
  const all = spectrumOf(survive(whole));
  const found = spectrumOf(after);
  const size = Math.max(...all.map(Math.abs), isSingle(after) ? 2 ** -126 : 2 ** -1022);
  const error = 100 * after.eps * size;
  const isNear = (first) => found.every((x, k) => Math.abs(x - all[first + k]) <= error);
  const says = `it found ${found} among ${all}`;
  if (after.range === 'I') {
    const first = after.s ? all.length - after.iu : after.il - 1;
    return ensure(found.length === after.iu - after.il + 1 && isNear(first), says);
  }
  const within = (margin) =>
    all.filter((x) => x > after.vl + margin && x <= after.vu - margin).length;
  const isCounted = found.length >= within(error) && found.length <= within(-error);
  ensure(isCounted && (found.length === 0 || all.some((_, first) => isNear(first))), says);
}

function judge(call, recipe) {
  const after = survive(copyOf(call), [1, 1]);
  if (after?.returned !== 0) return ensure(after?.incident !== 'xerbla', 'it called XERBLA');
  if (has(call, 'range') && call.range !== 'A') {
    expectSelection(after, call);
    if (call.jobz === 'N') return;
  }
  const [size = 0] = sizesOf(call);
  const exponents = [-even(size), 0];
  // Scaling for the check would round subnormal results, and could change what a predicate selects.
  if (
    size > rangeOf(call)[1] + 30 &&
    call.sort !== 'S' &&
    (call.routine.scaledInputs.length > 0 || size === 0)
  )
    recipe.check?.(scaled(after, 'exit', exponents), scaled(call, 'entry', exponents));
}

function tryPatterns(call, recipe, { attempt, backend }, count) {
  const order = Math.max(
    ...inputsOf(call).flatMap((argument) =>
      regionsOf(call, argument, 'reads').flatMap(({ rows, cols }) => [rows, cols]),
    ),
    1,
  );
  const patterns = call.random.shuffled(Object.entries(patternsOf(call, order)));
  for (const [label, pattern] of patterns.slice(0, count)) {
    const filled = (inputs) => {
      const copy = copyOf(call);
      const entry = pattern();
      for (const argument of inputs) fill(copy, argument, entry);
      return copy;
    };
    const isExcused =
      backend !== 'builtin' && MAY_UNDERFLOW.test(call.family) && WIDEST.test(label);
    // MKL's XERBLA is heard on every platform, and the call's outputs are then NaN.
    const mayGiveUp = isExcused && call.family === 'gesvj' && getBackend().name === 'mkl';
    const isJudged =
      TAKES_ANY_MATRIX.test(call.family) && !/[LU]/.test(call.joba ?? '') && !isExcused;
    if (isJudged) attempt(call, label, () => judge(filled(matrixOf(call)), recipe));
    if (isJudged && inputsOf(call).length === matrixOf(call).length) continue;
    const some = inputsOf(call).filter(() => call.random.below(3) > 0);
    attempt(call, `${label} in ${some.map(({ name }) => name)}`, () => {
      const after = survive(filled(some));
      ensure(after?.incident !== 'xerbla' || mayGiveUp, 'it called XERBLA');
    });
  }
}

export function testStructures(routine, recipe, session) {
  const { effort } = session;
  const isJudged = TAKES_ANY_MATRIX.test(routine.signature.family);
  const takesRange = routine.passed.some(({ name }) => name === 'range');
  for (const range of takesRange ? 'AVI' : [undefined]) {
    const narrowed = range ? { ...recipe, choices: { ...recipe.choices, range } } : recipe;
    for (const call of typicalCases(
      routine,
      narrowed,
      Math.ceil(2 * effort),
      `structures ${range}`,
    ))
      tryPatterns(call, recipe, session, isJudged ? Infinity : Math.ceil(6 * effort));
    const [large] =
      effort < 1 || !routine.signature.illPosed ? [] : largeCases(routine, narrowed, 1);
    if (large) tryPatterns(large, { ...recipe, check: undefined }, session, Math.ceil(2 * effort));
  }
}
