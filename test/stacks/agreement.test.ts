// A stack against a loop over its items. vitest.config.mts runs this at every SIMD level.
import {
  createCollector,
  createContext,
  getNumThreads,
  lstsq,
  setNumThreads,
  solve,
} from 'blas-ec';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { rows, thrownBy } from '../linalg/support';
import { createRandom } from '../support/random';
import { muteLinalgWarnings } from '../support/warnings';
import { IDENTITIES, resultOf } from './identities';
import {
  arraysIn,
  arraysOfItem,
  CALLS,
  codeOf,
  invoke,
  itemOf,
  loop,
  operandsFor,
  picked,
  TYPES,
} from './support';
import { observed } from '../support/observed';

muteLinalgWarnings();

const side = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: 1, max: 5 }) },
  { weight: 2, arbitrary: fc.constantFrom(0, 7, 8, 9, 16, 17) },
);

const problems = fc.record({
  type: fc.constantFrom(...TYPES),
  seed: fc.nat(),
  sizes: fc.tuple(fc.integer({ min: 1, max: 37 }), side, side, side),
});

const titleOf = ({ name, options }) => `${name} ${JSON.stringify(options ?? {})}`;

function withInfo(call, operands, extra) {
  const [count] = operands[0].shape;
  const info = new Int32Array(count).fill(99);
  const arrays = arraysIn(invoke(call, operands, { ...extra, info }));
  return Array.from(info, (code, k) => ({ code, arrays: arraysOfItem(arrays, k, count) }));
}

function expectAgreement(items, alone, Data, compare) {
  items.forEach(({ code, arrays }, k) => {
    const { error, arrays: expected } = alone[k];
    expect(code, `the code of item ${k}`).toBe(error ? codeOf(error) : 0);
    if (error) expect(arrays.flat().every(Number.isNaN)).toBe(true);
    else arrays.forEach((array, i) => compare(Data.from(array), Data.from(expected[i])));
  });
}

function sameBits(actual, expected) {
  if (!actual.every((x, k) => Object.is(x, expected[k])) || actual.length !== expected.length) {
    expect(actual).toEqual(expected);
  }
}

describe.each(CALLS.map((call, index) => [titleOf(call), call, index]))('%s', (_, call, index) => {
  const holds = (numRuns, check) =>
    fc.assert(
      fc.property(problems, ({ type, seed, sizes }) => check(type, createRandom(seed), sizes)),
      { seed: index + 100 * Number(process.env.SEED ?? 1), numRuns },
    );

  it('gives each item the bits, the error and the reports that it gets alone', () => {
    holds(12, (type, random, sizes) => {
      const operands = operandsFor(call, type, random, sizes);
      const [ofLoop, ofStack] = [createCollector(), createCollector()];
      const alone = loop(call, operands, { context: createContext({ onReport: ofLoop.onReport }) });
      const heard = withInfo(call, operands, {
        context: createContext({ onReport: ofStack.onReport }),
      });
      expectAgreement(heard, alone, type.Data, sameBits);
      expect(ofStack.reports.map((r) => r.message)).toEqual(ofLoop.reports.map((r) => r.message));
      expect(ofStack.reports.every((report) => report.index < sizes[0])).toBe(true);

      // With nobody listening, the kernels' verdicts are taken as they are.
      const unheard = loop(call, operands);
      expectAgreement(withInfo(call, operands), unheard, type.Data, sameBits);

      const first = unheard.findIndex(({ error }) => error);
      if (first < 0) return;
      const { error } = unheard[first];
      expect(thrownBy(() => invoke(call, operands))).toMatchObject({
        name: error.name,
        index: first,
        message: error.message.replace(call.name, `${call.name}: item ${first}`),
      });
    });
  });

  it('gives an item the same bits wherever it stands, and beside whatever', () => {
    holds(6, (type, random, sizes) => {
      const operands = operandsFor(call, type, random, sizes);
      const order = Array.from({ length: 1 + random.below(40) }, () => random.below(sizes[0]));
      const [before, after] = [operands, operands.map((x) => x && picked(x, order))].map((x) =>
        withInfo(call, x),
      );
      expect(after).toEqual(order.map((k) => before[k]));
    });
  });

  it("fails for the items that LAPACK's routines fail for", () => {
    holds(4, (type, random, sizes) => {
      const operands = operandsFor(call, type, random, sizes, 2);
      const codes = () => withInfo(call, operands).map(({ code }) => code);
      expect(codes()).toEqual(observed(codes));
    });
  });

  it("solves good items, small and large, as well as LAPACK's routines do", () => {
    for (const [t, type] of TYPES.entries()) {
      const random = createRandom(index);
      for (const sizes of [
        [3, 3, 3, 2],
        [2, 6, 4, 1],
        [2, 3, 7, 5],
        t % 2 ? [2, 35, 20, 3] : [2, 33, 45, 1],
      ]) {
        const operands = operandsFor(call, type, random, sizes, 1e9);
        const whole = invoke(call, operands);
        for (let k = 0; k < sizes[0]; k++) {
          const items = operands.map((x) => x && itemOf(x, k));
          const [ours, theirs] = [resultOf(whole, k), observed(() => invoke(call, items))];
          IDENTITIES[call.name]({ type, options: call.options ?? {}, theirs }, ours, ...items);
          if (type.complex || !/^(solve|inv|cholesky|matmul)$/.test(call.name)) continue;
          sameBits(ours.data, theirs.data);
        }
      }
    }
  });
});

it.each(['solve', 'eigh', 'svd', 'eig'])(
  '%s gives the same bits on any number of threads',
  (name) => {
    const call = CALLS.find((each) => each.name === name);
    const operands = operandsFor(call, TYPES[1], createRandom(1), [3001, 3, 3, 1], 500);
    const before = getNumThreads();
    const [one, several] = [1, 5].map((threads) => {
      setNumThreads(threads);
      return arraysIn(invoke(call, operands, { info: new Int32Array(3001) })).flat();
    });
    setNumThreads(before);
    sameBits(several, one);
  },
);

it('solve refuses an item that is ill conditioned although its pivots are all 1', () => {
  const a = { data: Float64Array.of(1, 1, 0, 1, 1, 1e9, 0, 1), shape: [2, 2, 2] };
  const b = { data: Float64Array.of(1, 1, 1, 1), shape: [2, 2, 1] };
  const info = new Int32Array(2);
  solve(a, b, { illConditioned: 'throw', info });
  expect([...info]).toEqual([0, 1]);
});

it('lstsq fails if its solution is finite but its residual is not', () => {
  const fit = () => lstsq([[1], [0], [0]], [1, 1.5e308, 1.5e308]);
  expect(fit).toThrow(/^lstsq: .*overflowed/);
});

it('solve fails if ordinary operands give an infinite solution', () => {
  const a = rows('1 0; 0 1e-320');
  expect(() => solve(a, [1, 1], { illConditioned: 'ignore' })).toThrow(/^solve: .*overflowed/);
});

it('solve keeps every digit of a system of subnormals', () => {
  const unit = 2 ** -1070;
  const a = rows('3 1; 1 2').map((row) => row.map((entry) => entry * unit));
  const x = solve(a, [unit, 0], { illConditioned: 'ignore' });
  expect(x).toEqual([expect.closeTo(0.4, 15), expect.closeTo(-0.2, 15)]);
});
