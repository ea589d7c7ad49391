// A routine's plan against the same call with every inner call observed.
import { MAX_INFO_ARRAY, markChecked, setBackend } from 'blas-ec';
import * as lapack from 'blas-ec/lapack';
import { describe, expect, it } from 'vitest';
import { fusedFormOf } from '#lib/lapack/own/index';
import { routineNamed } from '#lib/lapack/routine';
import { arraysOf, copyOf, describeCall } from '../lapack/harness/call';
import { smallCases, typicalCases } from '../lapack/harness/cases';
import { loadRecipes } from '../lapack/harness/recipes';
import { observed } from '../support/observed';

setBackend('builtin');
const fusible = (await loadRecipes()).filter(({ routine }) => fusedFormOf(routine));
const argumentsOf = (call) => call.routine.passed.map(({ name }) => call[name]);

function outcomeOf(given, infoArray) {
  const call = copyOf(given);
  const info = lapack[`${call.routine.name}_ec`](...argumentsOf(call), [1, 1], infoArray);
  return { info, infoArray, arrays: arraysOf(call).map(({ name }) => call[name]) };
}

it.each(fusible.map((each) => [each.routine.name, each]))(
  '%s gives the same bits as a plan, step by step, and observed',
  (_, { routine, recipe }) => {
    for (const call of smallCases(routine, recipe, 0.5)) {
      if (routine.signature.vendorOnly?.(argumentsOf(call))) continue;
      const fresh = () => new Int32Array(MAX_INFO_ARRAY).fill(-1);
      const planned = outcomeOf(call, fresh());
      // A marked infoArray, even with nothing known, is never given to a plan.
      expect(outcomeOf(call, markChecked(fresh())), describeCall(call)).toEqual(planned);
      expect(
        observed(() => outcomeOf(call, fresh())),
        describeCall(call),
      ).toEqual(planned);
    }
  },
);

// Were a plan to fail, the results would still be right, and only the benchmark would show it.
const DRIVERS = 'gesv getrf getrs posv geqrf geqp3 orgqr ormqr gels syev syevd gesvd gesdd geev';

it.each(
  fusible
    .filter(({ routine }) => DRIVERS.split(' ').includes(routine.signature.realFamily))
    .map((each) => [each.routine.name, each]),
)("%s's plan does an ordinary problem", (_, { routine, recipe }) => {
  const calls = [...typicalCases(routine, recipe, 6, 'plans')];
  const done = calls.filter((call) => fusedFormOf(routine).attempt(argumentsOf(call)));
  // Some of geev's matrices are made so that balancing isolates eigenvalues.
  expect(done.length).toBeGreaterThanOrEqual(
    routine.signature.family === 'geev' ? 1 : calls.length,
  );
});

describe('a plan that fails', () => {
  it.each([
    ['a singular A', [1, 2, 2, 4], [1, 1]],
    ['a NaN in B', [2, 1, 1, 3], [1, NaN]],
    ['a huge A', [2e300, 1, 1, 3], [1, 1]],
    ['a solution that overflows', [1, 0, 0, 1e-300], [1, 1e70]],
    ['a short B', [2, 1, 1, 3], [1]],
  ])('writes nothing, for %s', (_, a, b) => {
    const arrays = () => [Float64Array.from(a), new Int32Array(2), Float64Array.from(b)];
    const [left, ipiv, right] = arrays();
    expect(fusedFormOf(routineNamed('dgesv')).attempt([2, 1, left, 2, ipiv, right, 2])).toBe(false);
    expect([left, ipiv, right]).toEqual(arrays());
  });
});

it('keeps apart the plans of more shapes than it remembers', () => {
  for (let round = 0; round < 2; round++) {
    for (let lda = 2; lda < 1500; lda++) {
      const a = new Float64Array(lda + 2);
      a.set([2, 1]);
      a.set([1, 3], lda);
      const b = Float64Array.of(3, 4);
      lapack.dgesv(2, 1, a, lda, new Int32Array(2), b, 2);
      expect([...b, a[lda + 1]]).toEqual([1, 1, 2.5]);
    }
  }
});

it('takes null for the integers of an empty problem', () => {
  expect(lapack.dgeqp3(0, 0, null, 1, null, null)).toBe(0);
  expect(lapack.sgbsv(0, 0, 0, 0, null, 1, null, null, 1)).toBe(0);
});
